function remove_folder(folder)
% Delete a temporary folder of ours with all that it holds, without a question.
if gkls_internal.is_octave()
    confirm_recursive_rmdir(false, 'local');
end
[~] = rmdir(folder, 's');
end

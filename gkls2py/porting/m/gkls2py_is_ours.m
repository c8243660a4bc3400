function answer = gkls2py_is_ours(files)
% Say of each file whether it belongs to the toolbox or to the code that runs a script.
answer = false;
for folder = {getenv('GKLS2PY_TOOLBOX'), getenv('GKLS2PY_PORTING')}
    answer = answer | strncmp(files, [folder{1}, filesep()], numel(folder{1}) + 1);
end
end

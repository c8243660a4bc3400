function open_workbench(flags)
% Serve the workbench with these further flags until Ctrl-C, or say why it does not start and how to install it.
[failed, output] = system('gkls2py gui --check 2>&1');
if failed
    fprintf('The workbench did not start: %s\n', strtrim(output));
    disp('It needs Python 3.11 or later. In your copy of gkls2py, run:  pip install ".[gui,octave]"');
    disp('Then see that the command gkls2py is on the PATH, and try again.');
else
    system(['gkls2py gui --port 0 --plugins . --m-files-only ' flags]);
end
end

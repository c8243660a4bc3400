function open_workbench(problem)
% Serve the workbench until Ctrl-C, or say how to install it.
[failed, ~] = system('gkls2py gui --check 2>&1');
if failed
    disp('The workbench needs Python 3.11 or later. In your copy of gkls2py, run:  pip install ".[gui,octave]"');
    disp('Then see that the command gkls2py is on the PATH, and try again.');
else
    system(['gkls2py gui --port 0 --plugins . --m-files-only --problem ' problem]);
end
end

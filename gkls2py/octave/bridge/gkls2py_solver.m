function done = gkls2py_solver(name, rules, note, home, varargin)
% Run a user's solver on a GKLS function. Its outcome goes to the file note as soon as it is known.
%
% Where it can, the run is made in a copy of this Octave, so that it leaves nothing behind for the next one.
[fun, info] = gkls_function(varargin{:});
rules.report = @(outcome) write_note(outcome, note);
done = true;
if ~isunix()
    run_from(home, name, fun, info, rules);
    return
end
child = fork();
if child == 0
    unwind_protect
        run_from(home, name, fun, info, rules);
    unwind_protect_cleanup
        kill(getpid(), 9);
    end_unwind_protect
end
waitpid(child);
end

function run_from(home, name, fun, info, rules)
if isfolder(home) && ~strcmp(home, pwd())  % a copy of the solver is running, and needs its helpers
    addpath(home);
end
gkls_internal.counted_run(str2func(name), fun, info, rules);
end

function write_note(outcome, note)
folders = [{pwd()}, strsplit(path(), pathsep())];
outcome.folders = strjoin(folders(cellfun('isempty', strfind(folders, [filesep() version() filesep()]))), pathsep());  % not Octave's own
outcome = gkls2py_each_text(outcome, @gkls2py_escape);
save('-v6', [note '.part'], '-struct', 'outcome');
rename([note '.part'], note);
end

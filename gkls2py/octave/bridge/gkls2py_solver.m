function done = gkls2py_solver(name, rules, note, varargin)
% Run a user's solver on a GKLS function. Its outcome goes to the file note as soon as it is known.
[fun, info] = gkls_function(varargin{:});
home = pwd();
rules.report = @(outcome) write_note(outcome, note, home);
gkls_internal.counted_run(str2func(name), fun, info, rules);
done = true;
end

function write_note(outcome, note, home)
% Write the outcome under another name first, so that Python never reads half a file.
[outcome.names, outcome.folders] = gkls2py_looked_up(home);
outcome = gkls2py_each_text(outcome, @gkls2py_escape);
save('-v6', [note '.part'], '-struct', 'outcome');
rename([note '.part'], note);
end

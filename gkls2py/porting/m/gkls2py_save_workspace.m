function gkls2py_save_workspace(~)
% Save the variables of the base workspace for Python. With an argument, only note the state of the random generators.
persistent first_states
states = {rand('state'), randn('state')};
if nargin > 0
    mlock();
    first_states = states;
    crash_dumps_octave_core(false);  % A killed Octave would otherwise leave a file in the user's folder.
    sighup_dumps_octave_core(false);
    sigterm_dumps_octave_core(false);
    return
end
variables = struct();
for name = reshape(setdiff(evalin('base', 'who()'), {'ans'}), 1, [])
    variables.(name{1}) = saveable(evalin('base', name{1}));
end
is_random = ~isequal(states, first_states);
in_optimizers = gkls2py_traced();
save('-v6', fullfile(getenv('GKLS2PY_SCRATCH'), 'variables'), 'variables', 'is_random', 'in_optimizers');
end

function value = saveable(value)
% Return a value with its text escaped, and with a marker in place of each function handle and object.
if ischar(value) && size(value, 1) > 1
    value = saveable(cellstr(value));
elseif ischar(value)
    value = gkls2py_escape(value);
elseif isnumeric(value) || islogical(value)
    value = full(double(value));
elseif iscell(value)
    value = cellfun(@saveable, value, 'UniformOutput', false);
elseif isstruct(value)
    for name = reshape(fieldnames(value), 1, [])
        for k = 1:numel(value)
            value(k).(name{1}) = saveable(value(k).(name{1}));
        end
    end
else
    value = struct('gkls2py_opaque', class(value));
end
end

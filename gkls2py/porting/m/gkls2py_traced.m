function res = gkls2py_traced(on_mesh, args)
% Answer a legacy call, and add it to the log that calls.py describes. Calls by an optimizer are only counted.
%
% Without arguments it closes the log and returns that count.
persistent log log_name in_optimizers
if isempty(log)
    mlock();
    log_name = fullfile(getenv('GKLS2PY_SCRATCH'), 'calls');
    log = fopen(log_name, 'a');
    in_optimizers = 0;
elseif ~strcmp(fopen(log), log_name)  % The script has closed all files.
    log = fopen(log_name, 'a');
end
if nargin == 0
    fclose(log);
    res = in_optimizers;
    return
end

names = {'gkls2matlab', 'gkls2matlab2'};
res = gkls_plain(names{1 + on_mesh}, 1, args{:});
stack = dbstack('-completenames');
stack = stack(3:end - 1);  % The two innermost frames and the outermost one are ours.
if numel(stack) > 1
    if ~isempty(regexp([stack(1).file, ''], '[/\\]@gklsProblem[/\\]', 'once'))
        return  % Python's gklsProblem makes no legacy call.
    end
    optimizers = '^(fmin\w+|fzero|fsolve|sqp|optim_\w+|nm|hooke_jeeves|problemQuantity)\>';
    if ~all(cellfun('isempty', regexp({stack.name}, optimizers, 'once')))
        in_optimizers = in_optimizers + 1;
        return
    end
end
caller = stack(find(~cellfun('isempty', {stack.file}), 1));
items = [args, {caller.file}];
sizes = cellfun('prodofsize', items);
head = [3 + 3 * numel(items) + sum(sizes), on_mesh, caller.line, numel(items), cellfun('size', items, 1), sizes, ...
        cellfun('isclass', items, 'char')];
fwrite(log, head, 'double');
for item = items
    fwrite(log, full(double(item{1})), 'double');
end
end

function [codes, stochastic] = bench_observe(solver, options)
% Whether the solver's first points differ under two seeds, and for each class a code that changes with the solver.
%
% The code covers its text and its first points, so it also notices most changes in helpers and captured values.
options.budget = min(options.budget, 200);
options.kept_points = options.budget;
codes = cell(1, 8);
stochastic = false;
source = source_of(solver);
for class = options.classes
    observe = @(repeat) bench_run(solver, options, struct('class', class, 'number', 1, 'repeat', repeat), @(~) []);
    first = observe(1);
    if strcmp(first.status, 'error') && first.trials == 0
        refuse('solver', 'The solver failed before its first trial. It is called as solver(f, bounds). %s', ...
               first.message);
    end
    again = observe(1);
    other = observe(2);
    follows_its_seed = isequaln(first.points, again.points);
    stochastic = stochastic || ~follows_its_seed || ~isequaln(first.points, other.points);
    text = source;
    if follows_its_seed
        text = [source, sprintf('%.6f', first.points)];
    end
    codes{class} = checksum(text);
end
if stochastic && isequal(options.stochastic, false)
    warning('gkls2matlab:solver', '%s is declared deterministic, but its points differ between runs.', options.name);
end
end

function text = source_of(solver)
text = func2str(solver);
details = functions(solver);
if ~strcmp(details.type, 'anonymous') && exist(text, 'file') == 2
    text = fileread(which(text));
end
text = text(double(text) > 32);
end

function code = checksum(text)
weights = mod((1:numel(text)) * 40503, 65521) + 1;
code = sprintf('x%08x', mod(sum(double(text) .* weights), 2 ^ 32));
end

function bench_table(made, options, stochastic)
% Print the figures that papers give, one line for each class.
layout = '%-7s  %9s  %9s  %16s  %19s  %14s\n';
kinds = {'deterministic', sprintf('stochastic, %d repeats', options.repeats)};
fprintf('Trials to the first hit of %s (%s)\n', options.name, kinds{stochastic + 1});
fprintf(layout, 'class', 'solved', 'half', 'most (function)', 'mean of all', 'mean of solved');
cut_off = ismember({made.status}, {'timeout', 'error'});
for class = options.classes
    own = [made.class] == class;
    cells = figures_of(made(own), cut_off(own), options.budget);
    fprintf(layout, sprintf('class %d', class), cells{:});
end
fprintf('  The rule is %s, and trials count %s. Half: the trials that solve half of the runs. In the mean\n', ...
        options.rule, options.count);
fprintf('  of all, a failure counts as the budget of %d: a lower bound, written >mean (failures).\n', options.budget);
gave_up = strcmp({made.status}, 'gave up');
if any(gave_up)
    fprintf('  In %d runs the solver returned before a hit, with trials left.\n', sum(gave_up));
end
if any(cut_off)
    fprintf('  %d runs were cut off by time or by an error, so the figures that depend on them are left open.\n', ...
            sum(cut_off));
end
end

function cells = figures_of(runs, cut_off, budget)
solved = strcmp({runs.status}, 'solved');
counts = [runs.trials];
at_worst = counts;
at_worst(~solved) = Inf;
at_best = at_worst;
at_best(cut_off) = counts(cut_off) + 1;  % such a run might have hit at its next trial
middle = ceil(numel(runs) / 2);
halves = sort([at_best; at_worst], 2);

cells = {sprintf('%d/%d', sum(solved), numel(runs)), '?', '?', 'cut off', '-'};
if halves(1, middle) == halves(2, middle)
    cells{2} = shown(halves(1, middle), budget);
end
if ~any(cut_off)
    cells{3} = sprintf('%s (%d)', shown(max(at_worst), budget), min([runs(at_worst == max(at_worst)).number]));
    cells{4} = sprintf('%.2f', mean(min(at_worst, budget)));
    if ~all(solved)
        cells{4} = sprintf('>%s (%d)', cells{4}, sum(~solved));
    end
end
if any(solved)
    cells{5} = sprintf('%.2f', mean(counts(solved)));
end
end

function text = shown(trials, budget)
text = sprintf('%d', trials);
if isinf(trials)
    text = sprintf('>%d', budget);
end
end

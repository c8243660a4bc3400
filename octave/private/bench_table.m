function bench_table(made, options, stochastic)
% Print the figures that papers give, one line for each class.
kinds = {'deterministic', sprintf('stochastic, %d repeats', options.repeats)};
cut_off = ismember({made.status}, {'timeout', 'error'});
if options.until_stop
    title = 'Trials until the stop';
    layout = '%-7s  %9s  %12s  %9s\n';
    header = {'class', 'solved', 'mean trials', 'success'};
    figures = @figures_until_stop;
    note = 'A run goes on after a hit, and its best point decides whether it is solved.';
else
    title = 'Trials to the first hit';
    layout = '%-7s  %8s  %8s  %15s  %18s  %14s\n';
    header = {'class', 'solved', 'half', 'most (function)', 'mean of all', 'mean of solved'};
    figures = @figures_of;
    note = ['Half: the trials that solve half of the runs. In the mean of all, a failure counts as the budget. ', ...
            'That makes it a lower bound, written >mean (failures).'];
end
fprintf('%s of %s (%s)\n', title, options.name, kinds{stochastic + 1});
fprintf(layout, header{:});
for class = options.classes
    own = [made.class] == class;
    cells = figures(made(own), cut_off(own), options.budget);
    label = strrep(sprintf('class %d', class), 'class 0', 'custom');
    fprintf(layout, label, cells{:});
end
if any(options.classes == 0)
    print_note('The custom class is %s.', options.custom.text);
end
if numel(options.functions) < 100
    print_note('The figures rest on %d of the 100 functions of a class.', numel(options.functions));
end
print_note('The rule is %s, trials count %s, and the budget is %d.', options.rule, options.count, options.budget);
print_note(note);
left_box = sum(~cellfun('isempty', strfind({made.code}, '-left')));
if ~strcmp(options.outside, 'penalty')
    print_note('Outside the box, the function follows the rule %s.', options.outside);
end
if left_box > 0
    print_note('%d of %d runs left the box. A point outside it is a trial, and never a hit.', left_box, numel(made));
end
if left_box > 0 && strcmp(options.outside, 'penalty')
    print_note(['The function is 1e100 there, which misleads a solver that takes differences across its bounds. ', ...
                'With ''outside'', ''extend'' it goes on smoothly.']);
end
gave_up = strcmp({made.status}, 'gave up');
if any(gave_up) && ~options.until_stop
    print_note('In %d runs the solver returned before a hit, with trials left.', sum(gave_up));
end
if any(cut_off)
    print_note('%d runs were cut off by time or by an error, so the figures that depend on them are left open.', ...
               sum(cut_off));
end
end

function cells = figures_of(runs, cut_off, budget)
% Return one class's cells. The half is given only if it is the same however the cut-off runs would have ended.
solved = strcmp({runs.status}, 'solved');
counts = [runs.trials];
at_worst = counts;
at_worst(~solved) = Inf;
at_best = at_worst;
at_best(cut_off) = counts(cut_off) + 1;  % Such a run might have hit at its next trial.
middle = ceil(numel(runs) / 2);
halves = sort([at_best; at_worst], 2);

cells = {sprintf('%d/%d', sum(solved), numel(runs)), '?', '?', ...
         mean_trials(counts, solved, cut_off, budget, false), '-'};
if halves(1, middle) == halves(2, middle)
    cells{2} = shown(halves(1, middle), budget);
end
if ~any(cut_off)
    cells{3} = sprintf('%s (%d)', shown(max(at_worst), budget), min([runs(at_worst == max(at_worst)).number]));
end
if any(solved)
    cells{5} = sprintf('%.2f', mean(counts(solved)));
end
end

function cells = figures_until_stop(runs, cut_off, budget)
solved = strcmp({runs.status}, 'solved');
cells = {sprintf('%d/%d', sum(solved), numel(runs)), mean_trials([runs.trials], solved, cut_off, budget, true), '?'};
if ~any(cut_off)
    cells{3} = sprintf('%.1f%%', 100 * mean(solved));
end
end

function text = shown(trials, budget)
text = sprintf('%d', trials);
if isinf(trials)
    text = sprintf('>%d', budget);
end
end

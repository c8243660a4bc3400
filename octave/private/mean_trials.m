function text = mean_trials(trials, is_solved, is_cut_off, budget, until_stop)
% Return the mean of some runs as text, for gkls_bench and gkls_report.
%
% A failure counts as the budget, unless the runs went on until their own stop. A run that was cut off leaves it open.
if any(is_cut_off)
    text = 'cut off';
elseif until_stop
    text = mean_text(mean(trials), 0, 2);
else
    trials(~is_solved) = budget;
    text = mean_text(mean(trials), sum(~is_solved), 2);
end
end

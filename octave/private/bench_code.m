function code = bench_code(options, outcome)
% Return the last cell of a run's line: a letter, a checksum of the solver's text, and one of its best values.
%
% The letter is the version of the line's format. The first has an x, and a checksum that is not compared. The second
% has a y. The third has a z, and is written only where it is needed: for a custom class, for another outside rule, and
% for a run that left the box, whose code ends in -left.
%
% The values are rounded, and taken at 1, 2, 5, 10, 20, ... trials, so that the accelerator's rounding changes nothing.
history = [0, Inf; outcome.best];
checkpoints = [reshape([1; 2; 5] * 10 .^ (0:8), 1, []), Inf];
values = history(sum(history(:, 1) <= checkpoints, 1), 2);
code = ['y', checksum(options.source(double(options.source) > 32)), checksum(sprintf('%.5f', values))];
if outcome.left_box || any(options.classes == 0) || ~strcmp(options.outside, 'penalty')
    code(1) = 'z';
end
if outcome.left_box
    code = [code, '-left'];
end
end

function digits = checksum(text)
% Return eight hexadecimal digits. Each character has a weight by its position, so that their order counts too.
weights = mod((1:numel(text)) * 40503, 65521) + 1;
digits = sprintf('%08x', mod(sum(double(text) .* weights), 2 ^ 32));
end

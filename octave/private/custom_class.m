function custom = custom_class(pairs, accuracy)
% Return a custom class of gkls_bench, from the name-value pairs of gkls_function and an accuracy, which may be [].
%
% Its fields are those pairs, the share of each side that a hit may be away, and the text that names it in a file. As in
% a Python campaign, the accuracy is by default that of the standard classes. Where this would allow hits outside the
% global basin, it is the largest power of ten that does not.
p = check_parameters(function_options(pairs));
safe_share = p.global_radius / norm(p.bounds(:, 2) - p.bounds(:, 1));
if isempty(accuracy)
    standard = standard_classes();
    accuracy = standard(find(standard(:, 1) == min(p.dim, 5), 1), 4);
    if accuracy ^ (1 / p.dim) > safe_share
        exponent = floor(p.dim * log10(safe_share));
        accuracy = (exponent > -300) * str2double(sprintf('1e%d', exponent));  % With 0 it is too small for a double.
    end
elseif ~(real_scalar(accuracy) > 0 && accuracy < 1)
    refuse('option', 'accuracy is a share of the box''s volume, between 0 and 1; got %s.', describe(accuracy));
elseif accuracy ^ (1 / p.dim) > safe_share * (1 + 1e-12)
    warning('gkls2matlab:option', 'With an accuracy above %.1e, points outside the global basin count as hits.', ...
            safe_share ^ p.dim);
end

text = sprintf('dim=%d num_minima=%d global_value=%s global_dist=%s global_radius=%s bounds=%s', p.dim, ...
               p.num_minima, exactly(p.global_value), exactly(p.global_dist), exactly(p.global_radius), box(p.bounds));
custom = struct('pairs', {pairs}, 'side_share', safe_share, 'text', text);
if accuracy > 0
    custom.side_share = double(accuracy) ^ (1 / p.dim);
    custom.text = [text, ' accuracy=', exactly(double(accuracy))];
end
end

function text = box(bounds)
if size(unique(bounds, 'rows'), 1) == 1
    bounds = bounds(1, :);
end
sides = arrayfun(@(j) [exactly(bounds(j, 1)), ':', exactly(bounds(j, 2))], 1:size(bounds, 1), 'UniformOutput', false);
text = strjoin(sides, '/');
end

function text = exactly(number)
% Return a short text that reads back as this very number.
text = sprintf('%.15g', number);
if str2double(text) ~= number
    text = sprintf('%.17g', number);
end
end

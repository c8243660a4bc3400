function [text, name, limit] = rule_of(given)
% Return a rule such as 'distance:0.01' in its usual spelling, with its name and its number. That is NaN for 'box'.
names = {'box', 'distance', 'error', 'percent'};
if ~ischar(given) || ~isrow(given)
    choice('rule', given, names);
end
[name, rest] = strtok(given, ':');
name = names{choice('rule', strtrim(name), names)};
limit = str2double(strrep(rest(2:end), ',', '.'));
if strcmp(name, 'box') && isempty(rest)
    text = 'box';
elseif real_scalar(limit) > 0
    text = sprintf('%s:%.15g', name, limit);
else
    refuse('option', 'The rule %s needs a positive number, as in ''%s:0.01''; got %s.', name, name, describe(given));
end
end

function row = check_action(action, names)
% Return the position among the names of an action that is given by its name or by its number.
action = as_characters(action);
if ischar(action) && (isrow(action) || isempty(action))
    row = find(strcmp(action, names));
    if isempty(row)
        refuse('actionString', 'Wrong action string: got ''%s''. Did you mean ''%s''? The actions are %s.', ...
               action, nearest_action(action, names), strjoin(names, ', '));
    end
else
    row = floor(real_scalar(action)) + 1;
    if ~(row >= 1 && row <= 10)
        refuse('actionNumber', 'Wrong action number: got %s. Give a number from 0 to 9 or an action name.', ...
               describe(action));
    end
end
end

function name = nearest_action(text, names)
% Return the name that shares most pairs of letters with the text.
merit = -abs(cellfun('length', names) - numel(text)) / 100;
for i = 1:numel(text) - 1
    merit = merit + ~cellfun('isempty', strfind(lower(names), lower(text(i:i + 1))));
end
[~, best] = max(merit);
name = names{best};
end

function [options, given] = named_options(options, args, example)
% Put name-value pairs in place of the defaults in options, and say which of them were given.
names = fieldnames(options)';
if mod(numel(args), 2)
    refuse('option', 'Options come in pairs, such as %s.', example);
end
given = false(size(names));
for i = 1:2:numel(args)
    position = choice('option', as_characters(args{i}), names);
    options.(names{position}) = as_characters(args{i + 1});
    given(position) = true;
end
end

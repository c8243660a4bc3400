function print_note(template, varargin)
% Print a note below a table, indented and in lines of at most 80 columns. The arguments are those of sprintf.
lines = regexp(sprintf(template, varargin{:}), '\S.{0,77}(?=\s|$)|\S+', 'match');
fprintf('  %s\n', lines{:});
end

function res = gkls2py_ask(pipes, code, x, shape)
% Send Python a request, which is a code and a point, and read its answer as an array of this shape.
fwrite(pipes(1), [code; x(:)], 'double');
fflush(pipes(1));
is_over = fread(pipes(2), 1, 'double');
if is_over
    error('gkls2py:finished', 'The run is over.');
end
res = fread(pipes(2), shape, 'double');
end

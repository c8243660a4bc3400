function res = gkls2py_ask(pipes, code, x, shape)
% Send a request to Python and read its answer.
fwrite(pipes(1), [code; x(:)], 'double');
fflush(pipes(1));
res = fread(pipes(2), shape, 'double');
end

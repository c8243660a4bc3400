function res = problemQuantity(p, purpose, x)
% The purpose goes along, so that Python counts and records what this side does.
if numel(x) ~= p.dim
    error('The problem has %d variables; got a point with %d.', p.dim, numel(x));
end
fwrite(p.pipes(1), [purpose; x(:)], 'double');
fflush(p.pipes(1));
shapes = [1 1; p.dim 1; p.dim p.dim; 1 1];
res = fread(p.pipes(2), shapes(mod(purpose, 10) + 1, :), 'double');
end

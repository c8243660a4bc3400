function p = check_parameters(p, preface)
% Fill in the defaults and refuse a class that breaks a rule, quoting the broken inequality.
if nargin < 2
    preface = '';
end
p.dim = whole_number(preface, 'dim', p.dim, 2, 1008);
p.num_minima = whole_number(preface, 'num_minima', p.num_minima, 2, Inf);
most = 1e5;  % This keeps the making of a function to seconds with the accelerator, and to minutes without.
if p.dim > 6
    most = floor(sqrt(1e10 / p.dim));
end
if p.num_minima > most
    refuse('class', '%snum_minima must be at most %d in dimension %d; got %.10g.', preface, most, p.dim, p.num_minima);
end
p.number = whole_number(preface, 'number', p.number, 1, 100);
p.bounds = check_box(p.bounds, p.dim);
side = min(p.bounds(:, 2) - p.bounds(:, 1));

value = real_scalar(p.global_value);
if ~(value >= -1e100 && value < -1e-10)
    refuse('class', '%sglobal_value must satisfy -1e100 <= global_value < -1e-10; got %s.', ...
           preface, describe(p.global_value));
end
if isempty(p.global_dist)
    p.global_dist = side / 3;
end
dist = real_scalar(p.global_dist);
if ~(dist > 1e-10 && dist < side / 2 - 1e-10)
    refuse('class', ['%sglobal_dist must satisfy 1e-10 < global_dist < %.10g (half the shortest side of the box); ' ...
                     'got %s.'], preface, side / 2, describe(p.global_dist));
end
if isempty(p.global_radius)
    p.global_radius = dist / 2;
end
radius = real_scalar(p.global_radius);
% In a large box, adding 1e-10 changes nothing, so the last test is needed.
if ~(radius > 1e-10 && (radius < dist / 2 + 1e-10 || radius <= dist / 2))
    refuse('class', '%sglobal_radius must satisfy 1e-10 < global_radius <= %.10g (half of global_dist); got %s.', ...
           preface, dist / 2, describe(p.global_radius));
end
p.global_value = value;
p.global_dist = dist;
p.global_radius = radius;
end

function box = check_box(bounds, dim)
% Return a row [lo hi] for each variable. Within 1e50, squared distances stay far from overflow.
if ~isnumeric(bounds) || ~isreal(bounds) || ~ismatrix(bounds) || size(bounds, 2) ~= 2 || all(size(bounds, 1) ~= [1 dim])
    refuse('class', 'bounds must be one row [lo hi] or %d of them; got %s.', dim, describe(bounds));
end
box = full(double(bounds)) + zeros(dim, 2);
bad = find(~(box(:, 1) < box(:, 2) - 1e-10 & all(abs(box) <= 1e50, 2)), 1);
if bad
    refuse('class', 'bounds must have lo < hi, both between -1e50 and 1e50; got [%g %g].', box(bad, 1), box(bad, 2));
end
end

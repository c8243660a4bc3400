function [x, fmax, nf, temps, details] = nm(fun, x, ev, fv, stopit, savit)
%NM Nelder and Mead's simplex method.
%
%   [x, fmax, nf, temps] = nm(fun, x, ev, fv, stopit, savit)
%
%   The outputs are the point, MINUS the minimum that it found, the number of values and the seconds.
%   A fifth output has the fields status, iter, nfev and path. ev and fv are grids, as for sd.
%
%   stopit holds the first few of: the size tolerance (1e-3), the most values (Inf), a target for
%   -f (Inf), the first simplex (0 for regular, or else right-angled), and whether to print (1).
%   savit names a file, to which each improvement saves x, fmax and nf.
%
%   Example:
%      [x, fmax] = nm('test1', [10 10]);    % x is about [-3 -1]
%
%   See also sd, gc, nr, hj.

shape = size(x);
[f, start] = optim_objective(fun, x);
settings = [1e-3, Inf, Inf, 0, 1];
if nargin >= 5
    if ~isnumeric(stopit) || ~isreal(stopit) || numel(stopit) > 5 || any(isnan(stopit(:)))
        error('optim:stopit', 'stopit must hold at most 5 real numbers.');
    end
    settings(1:numel(stopit)) = stopit;
end
file = '';
if nargin == 6
    file = mat_file(char(savit));
end
prints = settings(5) ~= 0;
started = tic;

[vertices, values] = first_simplex(f, start, settings(4) == 0);
nf = numel(values);
lowest = values(1);
operation = 'initial';
details = struct('status', '', 'iter', 0, 'nfev', 0, 'path', start');
if prints
    fprintf('f(x0) = %.4e\n', lowest);
end
while true
    % Among equal values, the vertex that stood later goes first.
    [values, order] = sort(fliplr(values));
    vertices = vertices(:, numel(values) + 1 - order);
    x = reshape(vertices(:, 1), shape);
    fmax = -values(1);
    if details.iter > 0
        details.path(end + 1, :) = vertices(:, 1)';
    end
    if values(1) < lowest
        gain = 100 * (lowest - values(1)) / (abs(lowest) + (lowest == 0));
        lowest = values(1);
        if prints
            fprintf('pass %3d  %-8s  nf = %4d  f = %11.4e  (%.1f%%)\n', details.iter + 1, operation, nf, lowest, gain);
        end
        if ~isempty(file)
            save(file, 'x', 'fmax', 'nf', '-v7');
        end
    end
    details.status = reason_to_stop(vertices, fmax, nf, details.iter, settings);
    if ~isempty(details.status)
        break
    end
    [vertices, values, operation, count] = advance(f, vertices, values);
    nf = nf + count;
    details.iter = details.iter + 1;
end
details.nfev = nf;
temps = toc(started);
if prints
    fprintf('status = %s\n', details.status);
end
if nargin >= 4
    optim_draw('nm', f, details.path, ev, fv);
end
end

function file = mat_file(file)
[~, ~, suffix] = fileparts(file);
if ~isempty(file) && isempty(suffix)
    file = [file '.mat'];
end
if strncmp(file, '-', 1)  % The command save would take such a name for an option.
    file = fullfile('.', file);
end
end

function [vertices, values] = first_simplex(f, x, regular)
% Return a simplex at x, one vertex a column. The regular one has the offsets of Spendley, Hext and Himsworth.
n = numel(x);
edge = max([1; abs(x)]);
own = edge;
other = 0;
if regular
    own = edge * (sqrt(n + 1) - 1 + n) / (n * sqrt(2));
    other = edge * (sqrt(n + 1) - 1) / (n * sqrt(2));
end
offsets = repmat(other, n, n);
offsets(1:n + 1:end) = own;
vertices = x + [zeros(n, 1), offsets];
values = arrayfun(@(j) optim_value_or_inf(f, vertices(:, j)), 1:n + 1);
end

function status = reason_to_stop(vertices, fmax, nf, steps, settings)
% Return the status if a limit is reached or the simplex is small, and otherwise ''.
best = vertices(:, 1);
status = '';
if fmax >= settings(3)
    status = 'target';
elseif nf >= settings(2)
    status = 'maxeval';
elseif max(sum(abs(vertices - best), 1)) / max(1, sum(abs(best))) <= settings(1)
    status = 'small simplex';
elseif steps >= 5000 * numel(best)
    status = 'maxiter';
end
end

function [vertices, values, operation, count] = advance(f, vertices, values)
% Make one step, with the usual factors: 1 to reflect, 2 to expand, and 1/2 to contract or shrink.
n = size(vertices, 1);
centre = sum(vertices(:, 1:n), 2) / n;
new = 2 * centre - vertices(:, end);
value = optim_value_or_inf(f, new);
operation = 'reflect';
count = 1;
if value < values(1)
    far = 2 * new - centre;
    further = optim_value_or_inf(f, far);
    count = 2;
    if further < values(1)
        new = far;
        value = further;
        operation = 'expand';
    end
elseif ~(value < values(n))
    if ~(value < values(end))
        new = vertices(:, end);
    end
    new = (new + centre) / 2;
    value = optim_value_or_inf(f, new);
    operation = 'contract';
    count = 2;
    if ~(value < values(n))
        vertices(:, 2:end) = (vertices(:, 1) + vertices(:, 2:end)) / 2;
        values(2:end) = arrayfun(@(j) optim_value_or_inf(f, vertices(:, j)), 2:n + 1);
        operation = 'shrink';
        count = 2 + n;
        return
    end
end
vertices(:, end) = new;
values(end) = value;
end

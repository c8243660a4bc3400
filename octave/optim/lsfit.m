function coefficients = lsfit(x, y, z, degree_x, degree_y)
%LSFIT Fit a polynomial in x and y to z by least squares, and print its coefficients.
%
%   coefficients = lsfit(x, y, z, degree_x, degree_y)
%
%   Entry (i + 1, j + 1) multiplies x^i y^j. degree_x is 2 by default, and degree_y is degree_x.
%
%   Example:
%      [x, y] = meshgrid(-1:.5:1);
%      coefficients = lsfit(x, y, 1 + 2 * x .* y, 1);    % [1 0; 0 2]
%
%   See also polyfit.

if nargin < 4
    degree_x = 2;
end
if nargin < 5
    degree_y = degree_x;
end
is_degree = @(degree) isnumeric(degree) && isscalar(degree) && any(degree == 0:20);
if ~(is_degree(degree_x) && is_degree(degree_y))
    error('optim:degree', 'A degree must be a whole number from 0 to 20.');
end
count = numel(z);
powers_x = optim_vector('x', x(:), count) .^ (0:double(degree_x));
powers_y = optim_vector('y', y(:), count) .^ (0:double(degree_y));
design = repmat(powers_x, 1, degree_y + 1) .* kron(powers_y, ones(1, degree_x + 1));
% Columns of equal length keep high powers from spoiling the test of the rank.
scale = max(sqrt(sum(design .^ 2, 1)), 1e-300);
design = design ./ scale;
if rank(design) < numel(scale)
    error('optim:rank', 'The points fix only %d of %d coefficients. Add points, or lower the degrees.', ...
          rank(design), numel(scale));
end
coefficients = reshape((design \ optim_vector('z', z(:), count)) ./ scale', degree_x + 1, []);
disp(coefficients);
end

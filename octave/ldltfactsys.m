function [d, A] = ldltfactsys(A, b)
%LDLTFACTSYS Solve A d = b for a symmetric A, by L D L' without pivoting.
%
%   [d, factor] = ldltfactsys(A, b). Unless every pivot is positive, d is all zeros and A comes back
%   as it was. Otherwise the factor holds D on its diagonal and L below it.

d = zeros(numel(b), 1);
[R, failed] = chol(A.');
% The square roots can turn a pivot of exactly zero into a rounding error.
if ~failed && all(diag(R) .^ 2 > 2 * eps * diag(A))
    d = linsolve(R, linsolve(R', b(:), struct('LT', true)), struct('UT', true));
    A = tril(R' ./ diag(R)', -1) + diag(diag(R) .^ 2);
end
end

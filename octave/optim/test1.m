function value = test1(x)
%TEST1 The worked example (x1 + x2 + 4)^2 + (x1 - 2 x2 + 1)^2, which is 0 at [-3 -1].
%
%   Example:
%      value = test1([0 0])    % 17
%
%   See also sd.

if numel(x) ~= 2
    error('optim:vector', 'test1 has two variables; got %d.', numel(x));
end
first = x(1) + x(2) + 4;
second = x(1) - 2 * x(2) + 1;
value = first * first + second * second;
end

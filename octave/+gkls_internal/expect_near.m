function expect_near(found, expected, tolerance)
% Fail a check of gkls_test unless the two have one size, and differ by at most the tolerance. By default that is 0.
if nargin < 3
    tolerance = 0;
end
if ~isequal(size(found), size(expected))
    error('The size is %s, and should be %s.', mat2str(size(found)), mat2str(size(expected)));
end
wrong = find(~(found == expected | abs(found - expected) <= tolerance | (isnan(found) & isnan(expected))), 1);
if ~isempty(wrong)
    error('Entry %d is %.15g, and should be %.15g.', wrong, found(wrong), expected(wrong));
end
end

function key = check_class(given)
% Return the key [dim, num_minima, global_value, global_dist, global_radius, test_number], with counts rounded down.
%
% The first branch takes six doubles in one step, because in Octave a call for each would cost more than a value does.
if cellfun('isclass', given, 'double') & cellfun('isreal', given) & cellfun('prodofsize', given) == 1
    key = full([given{:}]);
    key(~isfinite(key)) = NaN;
else
    key = cellfun(@real_scalar, given);
end
broken = find(~[key(1:2) >= 2, ~isnan(key(3)), key(4:5) > 0, key(6) >= 1 && key(6) < 101], 1);
if broken
    rules = {
             'dimension',   'Wrong dimension: must be a scalar >= 2'
             'minima',      'Wrong minima number: must be a scalar >=2'
             'globalValue', 'Wrong global minimizer value: must be a scalar'
             'distance',    'Wrong distance: must be a scalar > 0'
             'radius',      'Wrong radius: must be a scalar > 0'
             'testNumber',  'Wrong test number: must be an integer 0 < i <= 100'
            };
    refuse(rules{broken, 1}, '%s, real and finite; got %s.', rules{broken, 2}, describe(given{broken}));
end
key([1 2 6]) = floor(key([1 2 6]));
end

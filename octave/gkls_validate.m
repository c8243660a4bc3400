function gkls_validate()
%GKLS_VALIDATE Prove the installation: recompute the documented tables and some reference values.
%
%   It prints what it finds, and raises the error 'gkls2matlab:mismatch' if a figure differs.
%   The tables are those of the 2006 thesis. The reference values come from the original C library.
%
%   Example:
%      gkls_validate
%
%   See also gkls2matlab, gkls2matlab2.

documented_mesh = [6.4140 4.9841 3.8743 3.0844 2.6104 0.7154
                   5.3181 3.8882 2.7784 1.9885 1.5187 1.2923
                   4.5421 2.0365 1.2440 1.2126 -0.8692 0.5212
                   4.0862 2.6564 1.5465 0.7567 0.2834 0.1370
                   3.9503 2.5205 1.4106 0.6208 0.1509 0.0011
                   4.1344 2.7046 1.5947 0.8049 0.3350 0.1852];
documented_info = [0.0000 0.3960 0.9873 0.5699
                   -1.0000 0.4000 0.6752 -0.1667
                   1.0808 0.2050 -0.1700 -0.2560
                   1.9987 0.2050 -0.5771 -0.1804
                   0.5520 0.4060 0.9717 -0.9206];
half_a_digit = 0.5e-4;
[a, b] = meshgrid(-1:.4:1);
agree = [check('gkls2matlab2(5, -1, .8, .4, ''D2_func'', 38, a, b) on meshgrid(-1:.4:1)', ...
               gkls2matlab2(5, -1, .8, .4, 'D2_func', 38, a, b), documented_mesh, half_a_digit), ...
         check('gkls2matlab(2, 5, -1, .8, .4, ''D2_func'', 38, [a(:) b(:)]), reshaped', ...
               reshape(gkls2matlab(2, 5, -1, .8, .4, 'D2_func', 38, [a(:) b(:)]), 6, 6), ...
               documented_mesh, half_a_digit), ...
         check('gkls2matlab(2, 5, -1, .8, .4, ''info'', 38)', ...
               gkls2matlab(2, 5, -1, .8, .4, 'info', 38), documented_info, half_a_digit)];

agree(4) = check_point({3, 10, -1, .9, .2}, 35, [0.13468413373453134, 0.1047143615253115, -0.045764797267969316], ...
                       [-0.6874334753952274, -0.3348469418971688, -0.4177227833573778, ...
                        5.355751946655442, 211.7238615057776]);
agree(5) = check_point({5, 10, -1, .66, .2}, 74, ...
                       [-0.6600562549610532, -0.7239208236447643, 0.1258937676839829, ...
                        0.2367132033786437, 0.2846724964794912], ...
                       [-0.7464989618042632, -0.4620344300929756, -0.5212423949813532, ...
                        2.6790139576756493, 165.12296688237433]);
agree(6) = check_point({2, 50, -1, .66, .33}, 7, [-0.3935881659165391, -0.26205964396646736], ...
                       [0.3180001259798746, 0.5639644322671016, 0.5937168903823493, ...
                        -2.3032738819615424, -21.585935602207012]);
if ~all(agree)
    refuse('mismatch', '%d of %d checks do not agree. Do not use this installation; copy its files anew.', ...
           sum(~agree), numel(agree));
end
fprintf('All %d checks agree.\n', numel(agree));
end

function agrees = check_point(class, number, x, reference)
% Compare three values and two derivatives at one point with those of the original library.
computed = [gkls2matlab(class{:}, 'ND_func', number, x), gkls2matlab(class{:}, 'D_func', number, x), ...
            gkls2matlab(class{:}, 'D2_func', number, x), gkls2matlab(class{:}, 'D2_deriv1', number, x, 1), ...
            gkls2matlab(class{:}, 'D2_deriv2', number, x, 1, 1)];
heading = sprintf('Function %d with %d variables and %d minima: the three kinds and two derivatives at a point', ...
                  number, class{1:2});
agrees = check(heading, computed, reference, 1e-10 * (1 + abs(reference)));
end

function agrees = check(heading, computed, expected, tolerance)
% Print the computed figures, and say whether all are within the tolerance of the expected ones.
differences = abs(computed - expected);
within = differences <= tolerance;
agrees = all(within(:));
verdicts = {'MISMATCH', 'agrees'};
disp(heading);
fprintf([repmat('%10.4f', 1, size(computed, 2)), '\n'], computed');
fprintf('largest difference %.1e: %s\n\n', max(differences(:)), verdicts{agrees + 1});
end

function checks = optim_program()
% Return the checks that gkls_test makes of the program optim.
checks = {@the_worked_example, @the_helpers, @the_usual_gradient_keeps_working, @bad_calls};
end

function the_worked_example(~)
[~, by_sd, ~, details] = sd('test1', [10 10], 1e-5);
[~, by_gc] = gc('test1', [10 10], 1e-3);
[~, by_nr] = nr(@test1, [10 10], 1e-3);
[~, by_hj] = hooke_jeeves('test1', [0 0]);
by_nm = nm('test1', [10 10]);
gkls_internal.expect_near([by_sd; by_gc; by_nr; by_hj; by_nm], repmat([-3 -1], 5, 1), 5e-3);
gkls_internal.expect_near(details.iter, 21);
end

function the_helpers(~)
near = @gkls_internal.expect_near;
near(gradient('test1', [0 0], 1e-3), [10; 4], 1e-8);
near(hessian('test1', [0 0], 1e-3), [4 -2; -2 10], 1e-6);
near([opt_1_s('test1', [0 0], [-1 0], 1e-6), gss('test1', [0 0], [-1 0], 0, 4, 1e-6)], [2.5 2.5], 1e-5);
[left, ~, right] = ini_brac('test1', [0 0], [-1 0], 1e-3);
assert(left < 2.5 && 2.5 < right);
[new, old] = ch('test1', [0 0], [1 .5]);
near([new, old], [7.25 17]);
[x, y] = meshgrid(-1:.5:1);
near(lsfit(x, y, 1 + 2 * x .* y, 1), [1 0; 0 2], 1e-12);
end

function the_usual_gradient_keeps_working(~)
near = @gkls_internal.expect_near;
near(gradient([1 4 9]), [3 4 5]);
[~, down] = gradient(magic(3), 1, 2);
near(down(1), -2.5);
if gkls_internal.is_octave()  % Only Octave's own gradient takes a function.
    near([gradient(@sin, [0 pi], 1e-4), gradient('sin', 0, 1e-4)], [1 -1 1], 1e-6);
    [across, down] = gradient(@(x, y) x .* y, [2 3; 4 5], 1e-3);
    near([across, down], [3 2; 5 4], 1e-9);
end
end

function bad_calls(~)
gkls_internal.expect_error(@() sd('@(x) system(x)', [1 1], 1), 'give a handle');
gkls_internal.expect_error(@() gc('test1', [1 NaN], 1), 'finite');
gkls_internal.expect_error(@() nr('test1', [1 1], 0), 'positive');
gkls_internal.expect_error(@() nm(@(x) x, [1 1]), 'one real number');
gkls_internal.expect_error(@() opt_1_s(@(x) x(1), [0 0], [-1 0], 1), 'unbounded');
gkls_internal.expect_error(@() lsfit(1:3, 1:3, 1:3), 'Add points');
gkls_internal.expect_error(@script_without_its_variables, 'reads the variables');
end

function script_without_its_variables()
hj;
end

function alpha = gss(fun, v_x, v_d, init_a, init_b, err)
%GSS A golden-section search along the direction v_d from v_x.
%
%   alpha = gss(fun, v_x, v_d, init_a, init_b, err)
%
%   alpha is the best multiple of v_d between init_a and init_b, to within err.
%
%   Example:
%      alpha = gss('test1', [0 0], [-1 0], 0, 4, 1e-6)    % 2.5
%
%   See also ini_brac, opt_1_s.

[f, x] = optim_objective(fun, v_x);
a = optim_vector('init_a', init_a, 1);
b = optim_vector('init_b', init_b, 1);
alpha = optim_section(optim_line(f, x, v_d), a, b, optim_positive('err', err));
end

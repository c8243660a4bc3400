function [pr, sec, tr] = ini_brac(fun, v_x, v_d, err)
%INI_BRAC A bracket around a minimum along the direction v_d from v_x.
%
%   [pr, sec, tr] = ini_brac(fun, v_x, v_d, err)
%
%   The outputs are the left, the inner and the right multiple of v_d. The first try is 2 err.
%
%   Example:
%      [pr, sec, tr] = ini_brac('test1', [0 0], [-1 0], 1e-3)
%
%   See also gss, opt_1_s.

[f, x] = optim_objective(fun, v_x);
bracket = optim_bounded(optim_bracket(optim_line(f, x, v_d), optim_positive('err', err)));
pr = bracket(1);
sec = bracket(2);
tr = bracket(3);
end

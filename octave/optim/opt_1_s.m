function alpha = opt_1_s(fun, v_x, v_d, err)
%OPT_1_S The line search of sd, gc and nr: ini_brac, and then gss.
%
%   alpha = opt_1_s(fun, v_x, v_d, err)
%
%   alpha is the best multiple of v_d from v_x, or 0 if no step leads down.
%
%   Example:
%      alpha = opt_1_s('test1', [0 0], [-1 0], 1e-6)    % 2.5
%
%   See also ini_brac, gss.

[f, x] = optim_objective(fun, v_x);
along = optim_line(f, x, v_d);
alpha = optim_bounded(optim_step(along, norm(double(v_d)), optim_positive('err', err)));
end

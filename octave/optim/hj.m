%HJ Hooke and Jeeves's pattern search, as a script.
%
%   It reads the variables fun and v_x and, if they exist, err, dist, ev and fv. It sets solution,
%   n_x and temps. hooke_jeeves is the same as a function, and explains them.
%
%   Example:
%      fun = 'test1';
%      v_x = [0 0];
%      hj    % n_x is about [-3 -1]
%
%   See also hooke_jeeves.

if ~exist('fun', 'var') || ~exist('v_x', 'var')
    error('optim:script', 'hj is a script that reads the variables fun and v_x. Set them, or call hooke_jeeves.');
end
hj_given = {[], [], [], []};
if exist('err', 'var')
    hj_given{1} = err;
end
if exist('dist', 'var')
    hj_given{2} = dist;
end
if exist('ev', 'var') && exist('fv', 'var')
    hj_given(3:4) = {ev, fv};
end
[solution, n_x, temps] = hooke_jeeves(fun, v_x, hj_given{:});
clear('hj_given');

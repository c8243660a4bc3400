function [names, traits] = actions()
% Return the names of the ten actions, and a row of three numbers for each.
%
% These are the kind's smoothness, the order of the derivative (-1 for 'info'), and how many indices the action takes.
list = {
        'info',        [2 -1 0]
        'ND_func',     [0 0 0]
        'D_func',      [1 0 0]
        'D2_func',     [2 0 0]
        'D_deriv',     [1 1 1]
        'D2_deriv1',   [2 1 1]
        'D2_deriv2',   [2 2 2]
        'D_gradient',  [1 1 0]
        'D2_gradient', [2 1 0]
        'D2_hessian',  [2 2 0]
       };
names = list(:, 1)';
traits = vertcat(list{:, 2});
end

function done = gkls2py_forget(home)
% Clear what a solver's earlier runs have left in global and persistent variables.
%
% Where a copy of the solver is running, its own folder joins the path, so that its helpers are found.
clear('-global');
clear('functions');
if isfolder(home) && ~strcmp(home, pwd())
    addpath(home);
end
done = true;
end

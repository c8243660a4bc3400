function status = gkls2py_algorithm(name, requests, answers, start, tol, maxiter, minima)
% Run a user's algorithm on a problem that Python serves through two named pipes.
pipes = [fopen(requests, 'w'), fopen(answers, 'r')];
closer = onCleanup(@() arrayfun(@fclose, pipes));
p = gkls2py_problem(tol, maxiter, pipes, numel(start), minima);
nextPoint(p, start);
try
    [~] = feval(name, p);
catch failure
    if ~strcmp(failure.identifier, 'gklsgui:ended')
        rethrow(failure);
    end
end
status = getStatus(p);
end

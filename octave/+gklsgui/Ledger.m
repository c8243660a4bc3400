classdef Ledger < handle
    % A ledger holds what a problem remembers. It is a handle, so that every copy of the problem shares it.
    properties
        tol
        maxiter
        counts = [0 0 0]
        trail = []      % This has a column for each point of the path, with its coordinates and then its value.
        status = ''
        failures = 0    % So many line searches in a row have found no step.
    end
end

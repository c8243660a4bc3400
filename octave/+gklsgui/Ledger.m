classdef Ledger < handle
    % What a problem remembers. Being a handle, it is shared by every copy of the problem.
    properties
        tol
        maxiter
        counts = [0 0 0]
        trail = []      % one column for each point of the path: its coordinates, then its value
        status = ''
        failures = 0    % line searches in a row that found no step
    end
end

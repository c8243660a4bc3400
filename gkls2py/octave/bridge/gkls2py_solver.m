function done = gkls2py_solver(name, reach, budget, seed, note, varargin)
% Run a user's solver on a GKLS function, counting its trials. The verdict goes to the file note as soon as it is known.
[fun, info] = gkls_function(varargin{:});
target = info.x_min;
dim = info.dim;
count = 0;
over = false;
for generator = {@rand, @randn, @rande, @randg, @randp}
    generator{1}('state', seed);
end
given = {@objective, info.bounds, seed};
try
    feval(name, given{1:2 + (nargin(name) == 3)});
catch failure
    if ~over
        rethrow(failure);
    end
end
conclude('gave up', count);
done = true;

    function varargout = objective(x)
        if ~over
            cost = max(nargout, 1);  % the value, the gradient and the Hessian are a trial each
            [varargout{1:cost}] = fun(x);
            points = reshape(x, [], dim);
            hit = count + find(all(abs(points - target) <= reach, 2), 1);
            count = count + cost * size(points, 1);
            if hit <= budget
                conclude('solved', hit);
            elseif count >= budget
                conclude('budget', budget);
            end
        end
        if over
            error('gkls2py:finished', 'The run is over.');
        end
    end

    function conclude(status, trials)
        if ~over
            over = true;
            file = fopen(note, 'w');
            fprintf(file, '%s,%d\n', status, trials);
            fclose(file);
        end
    end
end

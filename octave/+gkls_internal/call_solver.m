function call_solver(solver, f, bounds, seed)
% Seed every generator, and call solver(f, bounds) or solver(f, bounds, seed).
if exist('OCTAVE_VERSION', 'builtin')
    for generator = {'rand', 'randn', 'rande', 'randg', 'randp'}
        feval(generator{1}, 'state', seed);
    end
else
    rng(seed, 'twister');
end
if nargin(solver) == 3
    solver(f, bounds, seed);
else
    solver(f, bounds);
end
end

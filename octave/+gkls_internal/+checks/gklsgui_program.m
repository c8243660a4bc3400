function checks = gklsgui_program()
% Return the checks that gkls_test makes of the problems and algorithms of GklsGUI.
checks = {@every_algorithm_descends, @the_counts_of_the_original, @the_problem_calls, @the_building_blocks, ...
          @a_file_of_the_same_name};
end

function every_algorithm_descends(~)
algorithms = {@SteepestDescent, @NewtonDamped, @LevMarq, @DFP, @DFPScaling, @TrustRegionCauchy, @TrustRegionDogleg};
if gkls_internal.is_octave() || license('test', 'Optimization_Toolbox') && exist('fminunc', 'file')
    algorithms = [algorithms, {@FMinGrad, @FMinValue}];
end
for algorithm = algorithms
    p = gklsProblem(1e-6, 200, 5, -1, .8, .4, 38);
    nextPoint(p, [.65 -.15]);
    algorithm{1}(p);
    [x, y, z] = getPath(p);
    gkls_internal.expect_near([x(end), y(end), z(end)], [0.6752, -0.1667, -1], 1e-3);
end
end

function the_counts_of_the_original(~)
% These are from a run of the thesis's own listing of DFP.
p = gklsProblem(1e-6, 200, 5, -1, .8, .4, 38);
nextPoint(p, [.5 -.3]);
DFP(p);
[values, gradients, hessians] = getOpsDone(p);
gkls_internal.expect_near([values, gradients, hessians, numel(getPath(p))], [84 16 0 16]);
gkls_internal.expect_words(getStatus(p), 'converged');
end

function the_problem_calls(engine)
near = @gkls_internal.expect_near;
p = gklsProblem(1e-6, 200, 5, -1, .8, .4, 38);
copy = p;
banana = bananaProblem(1, 2);
[a, b] = meshgrid(-1:.4:1);
near(evalMesh(p, a, b, 32), engine.two(5, -1, .8, .4, 6, 38, a, b, 1, 2));
near(evalMesh(banana, [1 2], [0 0], 33), [200 200]);
info = engine.two(5, -1, .8, .4, 0, 38);
near(getMinInfo(p), info(:, [1 3 4]));
near([getValue(p, [1 -.92]), getValue(p, [1 + 1e-9; -.92])], [.559 2.220], 5e-4);
setTol(copy, 0.5);
setMaxiter(copy, 3);
near([getTol(p), getMaxiter(p), getOpsDone(copy), getOpsDone(banana), nextPoint(copy, [1 2])], [.5 3 2 0 1]);
near(getStart(p), [1; 2]);
near(getGrad(functionProblem(1e-6, 200, @(x) x(1) ^ 2 + 3 * x(2)), [1 0]), [2; 3], 1e-8);
end

function the_building_blocks(~)
near = @gkls_internal.expect_near;
[d, factor] = ldltfactsys([4 2; 2 3], [6; 5]);
near([d, factor], [1 4 0; 1 .5 2], 1e-14);
near([ldltfactsys([2 2; 2 2], [1; 1]), ldltfactsys([NaN 0; 0 1], [1; 1])], zeros(2));
p = bananaProblem(1, 2);
assert(isequal(armijo(p, [0 0], [-1 0], [-2; 0]), {[0 0], 1}));
gkls_internal.expect_words(getStatus(p), 'stalled');
nextPoint(p, [0 0]);
setMaxiter(p, 0);
setTol(p, 0);
SteepestDescent(p);
FMinGrad(p);
gkls_internal.expect_words(getStatus(p), 'maxiter');
near(getPath(p), 0);
end

function a_file_of_the_same_name(~)
gkls_internal.expect_error(@() problem([1 2]), 'problem.m of your own');
end

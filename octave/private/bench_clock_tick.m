function seconds = bench_clock_tick()
% Return how long to wait until a solver that seeds itself from the clock's whole seconds gets another seed.
seconds = 1.1;
end

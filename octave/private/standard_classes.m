function classes = standard_classes()
% Return a row for each standard class: its dimension, its distance, its radius, and its accuracy.
classes = [2 0.90 0.2 1e-4
           2 0.90 0.1 1e-4
           3 0.66 0.2 1e-6
           3 0.90 0.2 1e-6
           4 0.66 0.2 1e-6
           4 0.90 0.2 1e-6
           5 0.66 0.3 1e-7
           5 0.66 0.2 1e-7];
end

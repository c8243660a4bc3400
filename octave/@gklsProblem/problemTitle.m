function text = problemTitle(p)
text = sprintf('gklsProblem: function %d with %d minima, global value %g, distance %g and radius %g', ...
               p.info.number, p.info.num_minima, p.info.global_value, p.info.global_dist, p.info.global_radius);
end

function text = problemTitle(p)
% Describe the function. In the old program's folder the constructor gives p other fields, and the class's name serves.
text = class(p);
if isfield(struct(p), 'info')
    text = sprintf('gklsProblem: function %d with %d minima, global value %g, distance %g and radius %g', ...
                   p.info.number, p.info.num_minima, p.info.global_value, p.info.global_dist, p.info.global_radius);
end
end

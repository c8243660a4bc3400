function hessian = problemHess(p, x, y)
hessian = p.info.hessian([x; y]);
end

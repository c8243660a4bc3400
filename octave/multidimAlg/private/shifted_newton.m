function [B, step, shift] = shifted_newton(H, g, shift)
% Add a multiple of the identity to H until it is positive definite, and return Newton's step for that matrix.
%
% The largest row sum of H bounds its eigenvalues, so a few increments of its size always suffice. If the shift
% overflows, the step is NaN.
increment = norm(H, Inf) / numel(g);
increment = increment + (increment == 0);
shift = max(0, shift - increment);
B = H;
step = ldltfactsys(B, -g);
while all(step == 0)
    shift = shift + increment;
    if ~isfinite(shift)
        step(:) = NaN;
        return
    end
    B = H + shift * eye(numel(g));
    step = ldltfactsys(B, -g);
end
end

function p = TrustRegionDogleg(p)
%TRUSTREGIONDOGLEG A trust region whose steps bend from the gradient towards Newton's step.
%
%   p = TrustRegionDogleg(p) runs from getStart(p); getPath, getOpsDone and getStatus tell the rest.
%
%   See also problem.

trust_region(p, true);
end

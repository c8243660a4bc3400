function p = TrustRegionCauchy(p)
%TRUSTREGIONCAUCHY A trust region whose steps follow the gradient.
%
%   p = TrustRegionCauchy(p) runs from getStart(p); getPath, getOpsDone and getStatus tell the rest.
%
%   See also problem.

trust_region(p, false);
end

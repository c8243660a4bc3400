function p = DFPScaling(p)
%DFPSCALING DFP with a matrix that is rescaled at each update.
%
%   p = DFPScaling(p) runs from getStart(p); getPath, getOpsDone and getStatus tell the rest.
%
%   See also problem.

descend(p, 'scaled dfp');
end

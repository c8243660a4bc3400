function p = DFP(p)
%DFP The quasi-Newton method of Davidon, Fletcher and Powell, restarted every three steps.
%
%   p = DFP(p) runs from getStart(p); getPath, getOpsDone and getStatus tell the rest.
%
%   See also problem.

descend(p, 'dfp');
end

function saveas(varargin)
% This does nothing, because a comparison draws no figure.
end

function __gnuplot_drawnow__(varargin)
% This does nothing, because a comparison draws no figure.
end

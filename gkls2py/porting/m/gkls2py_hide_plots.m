function gkls2py_hide_plots()
% Let a script's plots be made but never drawn, also where Octave has no graphics toolkit, and let it never wait.
%
% An invisible figure does not start gnuplot, but the toolkit only loads if its program exists. Where it does not, a
% stand-in that only prints a version serves.
warning('off', 'Octave:gnuplot-graphics');
warning('off', 'Octave:shadowed-function');
addpath(fullfile(fileparts(mfilename('fullpath')), 'no_drawing'));
if ~any(strcmp(available_graphics_toolkits(), 'gnuplot'))
    gnuplot_binary(fullfile(getenv('GKLS2PY_SCRATCH'), 'gnuplot'));
    register_graphics_toolkit('gnuplot');
end
try
    graphics_toolkit('gnuplot');
catch
    % The script fails with Octave's own message if it does plot.
end
set(0, 'DefaultFigureVisible', 'off');
pause('off');
end

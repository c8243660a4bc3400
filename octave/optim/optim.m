function optim()
%OPTIM Open the workbench on test1, with its five methods chosen and the current folder's .m files in reach.
%
%   The workbench is a page that the Python package serves, and Ctrl-C ends it. Without Python, call
%   sd, gc, nr, nm or hj with the grids ev and fv, and they draw what the old menu showed.
%
%   See also sd, gc, nr, nm, hj, GklsGUI.

if ~exist('gkls2matlab', 'file')
    addpath(fileparts(fileparts(mfilename('fullpath'))));
end
gkls_internal.open_workbench('--problem test1 --methods optim-sd,optim-gc,optim-nr,optim-nm,optim-hj');
end

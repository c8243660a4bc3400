function GklsGUI()
%GKLSGUI Open the workbench on the documented GKLS function, with your own files in reach.
%
%   The workbench is a page that the Python package serves, and Ctrl-C ends it. It lists the .m
%   files and the problem classes of the current folder, and the algorithms in its folder multidimAlg.
%
%   See also problem, gklsProblem.

gkls_internal.open_workbench('--problem gkls');
end

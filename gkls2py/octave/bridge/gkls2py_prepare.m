function gkls2py_prepare(folder)
% Make a new Octave ready for calls from Python.
addpath(gkls2py_unescape(folder));
cd(fileparts(mfilename('fullpath')));  % The user may delete the folder in which Octave was started.
crash_dumps_octave_core(false);  % A killed Octave would otherwise leave a file in the user's folder.
sighup_dumps_octave_core(false);
sigterm_dumps_octave_core(false);
end

% Run the user's script in the base workspace, log its legacy calls, and save its variables when Octave exits.
%
% The two legacy calls are defined here and not on the path, so that they come before any folder that the script adds.
% A first call without arguments locks each of them, so that it survives the script's clear all.
1;

function res = gkls2matlab(varargin)
if mislocked()
    res = gkls2py_traced(0, varargin);
else
    mlock();
end
end

function res = gkls2matlab2(varargin)
if mislocked()
    res = gkls2py_traced(1, varargin);
else
    mlock();
end
end

gkls2matlab();
gkls2matlab2();
addpath(getenv('GKLS2PY_PORTING'), getenv('GKLS2PY_BRIDGE'));
gkls2py_hide_plots();
gkls2py_save_workspace('start');
atexit('gkls2py_save_workspace');
try
    source(getenv('GKLS2PY_SCRIPT'));
catch gkls2py_failure
    gkls2py_report_failure(gkls2py_failure);
    exit(1);
end

function interruptible(request, given)
% End a solver that catches every error of f and goes on calling it.
%
% interruptible('run', args) is call_solver(args{:}). From inside that, interruptible('end', late_calls) ends it.
%
% No try catches an interrupt, and Octave can send itself one, except on Windows. An error in the clean-up of an
% unwind_protect then takes the interrupt's place, so that the benchmark goes on. MATLAB has no such means. There a
% solver gets a million calls to return by itself, and is then held at the debugger's prompt.
persistent is_ending
can_interrupt = gkls_internal.is_octave() && isunix();
if strcmp(request, 'run')
    is_ending = false;
    if can_interrupt
        % This is text because MATLAB could not parse it.
        eval(['unwind_protect, gkls_internal.call_solver(given{:}); unwind_protect_cleanup, ', ...
              'if is_ending, error(''gkls2py:finished'', ''The run is over.''); end, end_unwind_protect']);
    else
        gkls_internal.call_solver(given{:});
    end
elseif can_interrupt
    is_ending = true;
    feval('kill', feval('getpid'), 2);  % Signal 2 is that of Ctrl-C.
    pause(10);  % The interrupt arrives here.
elseif given >= 1e6
    fprintf(2, '%s\nType dbquit to end it. The finished runs are stored.\n', gkls_internal.swallowed_error_advice());
    try
        keyboard();
    catch
        exit(1);  % There is no prompt in a batch job.
    end
end
end

function text = swallowed_error_advice()
% Return the advice for the author of a solver that does not let f end its run.
text = ['The solver catches the error with which f ends a run, and goes on calling f. Remove the try around f, ', ...
        'or start its catch with: catch e, if strcmp(e.identifier, ''gkls2py:finished''), rethrow(e); end'];
end

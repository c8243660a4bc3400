function handle = process_id()
% Return a function that gives the number of the process which calls it.
if gkls_internal.is_octave()
    handle = @getpid;
else
    handle = @() feval('feature', 'getpid');
end
end

function compiled = choose_engine(allowed)
% Use the accelerator if it is allowed and there, and forget the functions that the other engine made.
compiled = is_compiled(allowed);
cached_function();
legacy_call({2, -1, .5, .2, 'info', 1}, 1, 1);  % This replaces the call that legacy_call remembers.
end

function answer = is_compiled(allowed)
% Say whether the accelerator is built from this version's source, and loads here.
%
% With an argument it looks again, or with false it sets the accelerator aside until the next look.
persistent verdict
if nargin > 0 && ~allowed
    verdict = false;
elseif isempty(verdict) || nargin > 0
    try
        verdict = compiled_gkls();
    catch failure
        verdict = false;
        warning('gkls2matlab:staleBuild', ['The accelerator does not load, perhaps because another version of ' ...
                                           'Octave or MATLAB built it. Run gkls_compile again, or ' ...
                                           'gkls_compile remove. The error was: %s'], failure.message);
    end
end
answer = verdict;
end

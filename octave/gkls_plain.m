function res = gkls_plain(request, number, varargin)
% The accelerator's way back into the .m code; not for users.
%
% A build from an earlier version calls it too, so these requests must keep their meaning. With no request it does
% nothing, which lets the interpreter see Ctrl-C.
if nargin == 0
    return
elseif strcmp(request, 'is_current')
    res = number == source_stamp();
    if ~res
        warning('gkls2matlab:staleBuild', ['The accelerator was built for another version of gkls2py, so it is ' ...
                                           'not used. Run gkls_compile again.']);
    end
else
    res = legacy_call(varargin, number, double(strcmp(request, 'gkls2matlab2')));
end
end

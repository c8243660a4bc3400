function varargout = compiled_gkls(~, ~, x, plain, others)
% This stands in for the accelerator's MEX file of the same name, where that is not built. It is not for users.
%
% A handle that was made with the accelerator thus still works without it. With no arguments, this says that it is not
% the accelerator.
if nargin == 0
    varargout = {false};
elseif nargin == 5
    [varargout{1:max(nargout, 1)}] = plain(x, others{:});
else
    [varargout{1:max(nargout, 1)}] = plain(x);
end
end

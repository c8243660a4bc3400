function varargout = compiled_gkls(~, ~, x, plain)
% Stands in for the accelerator's MEX file of this name where that is not built; not for users.
%
% A handle that was made with the accelerator thus still works without it. With no arguments, this says that it is not
% the accelerator.
if nargin == 0
    varargout = {false};
else
    [varargout{1:max(nargout, 1)}] = plain(x);
end
end

function refuse(what, template, varargin)
% Raise an error. A user's text only ever arrives through varargin, never as the template.
error(['gkls2matlab:' what], template, varargin{:});
end

function answer = is_compiled(~)
% Whether the accelerator is built, and from this version's source. With an argument, it looks again.
persistent verdict
if isempty(verdict) || nargin > 0
    verdict = false;
    if exist(fullfile(fileparts(mfilename('fullpath')), ['compiled_gkls.', mexext()]), 'file')
        verdict = compiled_gkls();
    end
end
answer = verdict;
end

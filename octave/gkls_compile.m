function gkls_compile(request)
%GKLS_COMPILE Build the optional accelerator, which makes every GKLS call much faster.
%
%   gkls_compile
%   gkls_compile remove
%
%   It needs a C compiler that mex can use, and writes three MEX files into this folder.
%   gkls2matlab, gkls2matlab2, gkls_function and gkls_bench then use them by themselves.
%   The minima are the same bits as without it, and values agree to rounding.
%
%   After an upgrade, run it again: a build from another version is not used. Handles
%   that gkls_function made with the accelerator need it for as long as they are used.
%
%   See also gkls2matlab, gkls_function.

folder = fileparts(mfilename('fullpath'));
names = strcat({'gkls2matlab', 'gkls2matlab2', 'compiled_gkls'}, ['.', mexext()]);
targets = fullfile({folder, folder, fullfile(folder, 'private')}, names);
if nargin > 0
    choice('request', as_characters(request), {'remove'});
    remove(targets);
    disp('The accelerator is removed.');
    return
end

scratch = tempname();
mkdir(scratch);
before = pwd();
leaving = onCleanup(@() leave(scratch, before));
build(folder, scratch, names);
cd(before);
remove(targets);
for i = 1:numel(names)
    copy_bytes(fullfile(scratch, names{i}), targets{i});
end
notice_change();
if abs(feval('gkls2matlab2', 5, -1, .8, .4, 'D2_func', 38, -1, -1) - 6.4140) > 5e-5
    remove(targets);
    refuse('compile', 'The accelerator gave a wrong value and was removed. Try another compiler.');
end
fprintf('The accelerator is built in %s.\n', folder);
end

function build(folder, scratch, names)
% In a folder of its own and by bare file names, because mex stumbles over some characters in a path.
shared = {'sequence.c', 'grid.c', 'generator.c', 'evaluate.c', 'cache.c', 'host.c', 'legacy.c'};
entries = regexprep(names, '\.\w+$', '.c');
for name = [shared, entries, {'gkls.h'}]
    copy_bytes(fullfile(folder, 'c', name{1}), fullfile(scratch, name{1}));
end
write_text(fullfile(scratch, 'stamp.h'), 'w', sprintf('#define STAMP %d.0\n', source_stamp()));
cd(scratch);
for i = 1:numel(entries)
    reason = 'see the messages above';
    try
        mex(entries{i}, shared{:});
    catch failure
        reason = failure.message;
    end
    if ~exist(fullfile(scratch, names{i}), 'file')
        refuse('compile', ['mex could not build the accelerator (%s). Install a C compiler and, for Octave, its ' ...
                           'development package, such as octave-dev. Everything works without it too.'], reason);
    end
end
end

function copy_bytes(source, target)
input = fopen(source, 'r');
bytes = fread(input, Inf, '*uint8');
fclose(input);
output = fopen(target, 'w');
if output < 0
    refuse('compile', 'Cannot write %s. Copy the folder to a place of your own, and run gkls_compile there.', target);
end
fwrite(output, bytes);
fclose(output);
end

function remove(targets)
clear('gkls2matlab', 'gkls2matlab2', 'compiled_gkls');
for i = 1:numel(targets)
    if exist(targets{i}, 'file')
        delete(targets{i});
    end
end
notice_change();
end

function notice_change()
% Functions that were made before belong to the other engine.
rehash();
is_compiled('again');
cached_function();
legacy_call({2, -1, .5, .2, 'info', 1}, 1, 1);  % replaces the call that it remembers
end

function leave(scratch, before)
cd(before);
delete(fullfile(scratch, '*'));
rmdir(scratch);
end

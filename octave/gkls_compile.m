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
%   Run it again after you upgrade gkls2py or Octave. A warning tells you when that is needed.
%
%   See also gkls2matlab, gkls_function, gkls_test.
folder = fileparts(mfilename('fullpath'));
names = {'gkls2matlab', 'gkls2matlab2', 'compiled_gkls'};
if nargin > 0
    choice('request', as_characters(request), {'remove'});
    remove(folder, names);
    choose_engine(true);
    disp('The accelerator is removed.');
    return
end
scratch = tempname();
mkdir(scratch);
tidy = onCleanup(@() remove_folder(scratch));
build(folder, scratch, names);
remove(folder, names);
for name = strcat(names, ['.', mexext()])
    copy_bytes(fullfile(scratch, name{1}), fullfile(folder, name{1}));
end
rehash();
if ~choose_engine(true)
    fprintf('The accelerator is built in %s, but an older one is still loaded. Restart to use it.\n', folder);
    return
end
if abs(feval('gkls2matlab2', 5, -1, .8, .4, 'D2_func', 38, -1, -1) - 6.4140) > 5e-5
    remove(folder, names);
    choose_engine(true);
    refuse('compile', 'The accelerator gave a wrong value and was removed. Try another compiler.');
end
fprintf('The accelerator is built in %s.\n', folder);
end

function build(folder, scratch, names)
% Compile the MEX files in a temporary folder, because mex stumbles over some characters in a path.
%
% The current folder stays as it is, because Octave drops the relative folders of its path when that changes.
shared = {'sequence.c', 'grid.c', 'generator.c', 'evaluate.c', 'cache.c', 'host.c', 'legacy.c'};
for name = [shared, strcat(names, '.c'), {'gkls.h'}]
    copy_bytes(fullfile(folder, 'c', name{1}), fullfile(scratch, name{1}));
end
write_text(fullfile(scratch, 'stamp.h'), 'w', sprintf('#define STAMP %d.0\n', source_stamp()));
for name = names
    target = fullfile(scratch, [name{1}, '.', mexext()]);
    if gkls_internal.is_octave()
        flags = {'--output', target};
    elseif isunix()
        flags = {'-outdir', scratch, 'CFLAGS=$CFLAGS -std=c99'};  % Older releases of MATLAB compile C90 otherwise.
    else
        flags = {'-outdir', scratch};
    end
    sources = fullfile(scratch, [{[name{1}, '.c']}, shared]);
    reason = 'see the messages above';
    try
        mex(flags{:}, sources{:});
    catch failure
        reason = failure.message;
    end
    if ~isfile(target)
        refuse('compile', ['mex could not build the accelerator (%s). Install a C compiler. Octave on Linux also ' ...
                           'needs its development package, octave-dev or octave-devel. Everything works without ' ...
                           'it too.'], reason);
    end
end
end

function copy_bytes(source, target)
% Copy a file. Octave's copyfile would pass the names to a shell.
bytes = gkls_internal.read_bytes(source);
output = fopen(target, 'w');
if output < 0
    refuse('compile', ['Cannot write %s. If another Octave or MATLAB uses it, close that. Otherwise copy the ' ...
                       'folder to a place of your own, and run gkls_compile there.'], target);
end
fwrite(output, bytes);
fclose(output);
end

function remove(folder, names)
% Delete the MEX files. A build of version 0.2.0 has one in the folder private, where it would hide a new one.
clear(names{:});
for name = strcat([names, {fullfile('private', 'compiled_gkls')}], ['.', mexext()])
    if isfile(fullfile(folder, name{1}))
        delete_file(fullfile(folder, name{1}));
    end
end
rehash();
end

function bench_lock(request, options)
% Keep a second writer away from gkls_bench's file. The request is 'take', 'renew' or 'release'.
%
% The lock is a folder beside the file, because making a folder succeeds for only one of two that try. It holds an empty
% folder whose name gives the owner's process, a deadline and its computer. A lock is taken over if that process has
% ended, or if the deadline has passed, which the owner moves on with each run.
if isempty(options.out)
    return
end
lock = [options.out, '.lock'];
process_id = gkls_internal.process_id();
own = struct('process', double(process_id()), 'computer', computer_name());
[entry, owner] = owner_of(lock);
is_own = ~isempty(owner) && owner.process == own.process && strcmp(owner.computer, own.computer);
% The margin of three hours allows for a slow start, and for a change of the clocks.
deadline = ceil(24 * now() + options.time_limit / 3600 + 3);
new_entry = fullfile(lock, sprintf('%d-%.0f-%s', own.process, min(deadline, 1e15), own.computer));

if strcmp(request, 'release')
    if is_own
        [~] = rmdir(entry);
        [~] = rmdir(lock);
    end
elseif strcmp(request, 'renew')
    if ~is_own
        refuse('file', 'Another session has taken over %s. Let it finish, and then make this call again.', options.out);
    elseif ~strcmp(entry, new_entry) && is_made(new_entry)
        [~] = rmdir(entry);
    end
else
    if ~isfolder(fileparts(lock))
        refuse('file', 'Cannot write %s: there is no such folder. Create it.', options.out);
    elseif ~is_made(lock)
        take_over(lock, own, options.out);
    end
    if ~is_made(new_entry)
        refuse('file', 'Cannot write %s. Check that its folder can be changed, and that there is room.', options.out);
    elseif numel(entries_of(lock)) > 1
        [~] = rmdir(new_entry);
        refuse_as_busy(options.out, lock);
    end
end
end

function take_over(lock, own, file)
% Empty a lock whose owner has ended, or refuse the file.
if isfolder(lock) && isempty(entries_of(lock))
    pause(1);  % Its owner may be just about to write its name.
end
for entry = entries_of(lock)
    owner = parsed(entry{1});
    is_here = ~isempty(owner) && strcmp(owner.computer, own.computer);
    has_ended = isempty(owner) || owner.deadline < 24 * now() || ...
                (is_here && (owner.process == own.process || ~is_running(owner.process)));
    if ~has_ended || ~rmdir(fullfile(lock, entry{1}))
        refuse_as_busy(file, lock);
    end
end
end

function refuse_as_busy(file, lock)
refuse('busy', ['Another session is writing to %s. Wait for it, or choose another file. If there is none, delete ' ...
                'the folder %s.'], file, lock);
end

function answer = is_made(folder)
% Make a folder, and say whether this call has made it.
[answer, message] = mkdir(folder);
answer = answer && isempty(message);
end

function names = entries_of(folder)
if gkls_internal.is_octave()
    names = readdir(folder);  % Octave's dir would take brackets for a pattern.
else
    listed = dir(folder);
    names = {listed.name};
end
names = reshape(names(~strncmp(names, '.', 1)), 1, []);
end

function [entry, owner] = owner_of(lock)
% Return the path of a lock's one entry and its owner, which are empty if it has no entry or several.
names = entries_of(lock);
entry = '';
owner = [];
if numel(names) == 1
    entry = fullfile(lock, names{1});
    owner = parsed(names{1});
end
end

function owner = parsed(name)
parts = regexp(name, '^(\d+)-(\d+)-(.*)$', 'tokens', 'once');
owner = [];
if ~isempty(parts)
    owner = struct('process', str2double(parts{1}), 'deadline', str2double(parts{2}), 'computer', parts{3});
end
end

function name = computer_name()
persistent known
if isempty(known)
    [~, printed] = system('hostname 2>&1');
    known = ['on', regexprep(printed(1:min(end, 60)), '[^A-Za-z0-9]', '')];
end
name = known;
end

function answer = is_running(process)
% Say whether a process of this computer runs. One that has ended but is still listed does not.
if ~isunix()
    [~, printed] = system(sprintf('tasklist /NH /FI "PID eq %d"', process));
    answer = ~isempty(strfind(printed, sprintf(' %d ', process)));
elseif isfolder('/proc/self')
    file = sprintf('/proc/%d/stat', process);
    answer = isfile(file) && isempty(strfind(char(gkls_internal.read_bytes(file)), ') Z '));
else
    [~, printed] = system(sprintf('ps -o stat= -p %d', process));
    answer = ~isempty(regexp(printed, '^\s*[^Z\s]', 'once'));
end
end

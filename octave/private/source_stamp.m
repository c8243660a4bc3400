function stamp = source_stamp()
% Return a checksum of the accelerator's source, by which a build from another version is known.
folder = fullfile(fileparts(fileparts(mfilename('fullpath'))), 'c');
prime = 2147483647;
stamp = 0;
files = dir(folder);
for name = sort({files(~[files.isdir]).name})
    if ~isempty(regexp(name{1}, '^\w+\.[ch]$', 'once'))
        text = double(gkls_internal.read_bytes(fullfile(folder, name{1})));
        stamp = mod(stamp * 65599 + sum(text .* (1:numel(text))), prime);
    end
end
end

function bench_store(options, lines)
% Leave gkls_bench's file with just these lines, ready for more. It is replaced only by a whole new one.
text = sprintf('%s\n', lines{:});
if isempty(options.out)
    return
elseif ~isfile(options.out) || ~isequal(gkls_internal.read_bytes(options.out), unicode2native(text, 'UTF-8'))
    replace_text(options.out, text);
end
end

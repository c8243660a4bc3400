function bench_store(options, lines)
% Leave gkls_bench's file with just these lines, ready for more. It is replaced only by a whole new one.
text = sprintf('%s\n', lines{:});
if isempty(options.out) || (isfile(options.out) && strcmp(fileread(options.out), text))
    return
end
replace_text(options.out, text);
end

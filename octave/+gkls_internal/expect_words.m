function expect_words(text, words)
% Fail a check of gkls_test unless the text holds these words.
if isempty(strfind(text, words))
    error('The words ''%s'' are missing from: %s', words, text);
end
end

function failure = expect_error(call, words, outputs)
% Fail a check of gkls_test unless call(), asked for so many outputs, raises an error that holds these words.
results = {};
if nargin > 2
    results = cell(1, outputs);
end
try
    if isempty(results)
        call();
    else
        [results{:}] = call();
    end
catch failure
    gkls_internal.expect_words(failure.message, words);
    return
end
error('There was no error, where one with the words ''%s'' should be.', words);
end

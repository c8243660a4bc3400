function [uniform, stream] = next_block(stream, count)
% Return the first count numbers of the stream's present block of 1009, and the stream at the next block.
%
% X(k) = X(k-100) + X(k-37) is linear, so one matrix gives any word of a block from its first 100. Its rows add up to
% less than 2^26, so its products with the two 26-bit halves of the words are exact.
persistent weights leap
if isempty(leap)
    weights = [eye(100); zeros(1036, 100)];
    for k = 100:37:1108
        weights(k + (1:37), :) = weights(k + (-99:-63), :) + weights(k + (-36:0), :);
    end
    leap = weights(1010:1109, :);
end
high = floor(stream / 2^26);
halves = [high, stream - high * 2^26];
if count <= 100
    uniform = stream(1:count) / 2^52;
else
    uniform = words(weights(1:count, :) * halves) / 2^52;
end
stream = words(leap * halves);
end

function w = words(sums)
% Join the sums of the high and the low halves into words, modulo 2^52.
w = mod(mod(sums(:, 1), 2^26) * 2^26 + sums(:, 2), 2^52);
end

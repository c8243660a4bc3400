function stream = open_stream(seed)
% Return the first 100 words of Knuth's lagged Fibonacci sequence, with the seeding from before 2002.
%
% The words are the coefficients of a polynomial modulo z^100 + z^37 + 1. Each bit of the seed, and then each of 69
% zeros, squares it, and a set bit also multiplies it by z. Different seeds thus start far apart in the sequence. Words
% are integers modulo 2^52, so the sum of two is exact in a double.
modulus = 2^52;
% The first words are even, and differ by a cyclic shift of 51 bits. Only the second is then made odd.
w = zeros(100, 1);
v = 2 * (seed + 2);
for j = 1:100
    w(j) = v;
    v = 2 * v;
    if v >= modulus
        v = v - (modulus - 2);
    end
end
w(2) = w(2) + 1;

[~, length_of_seed] = log2(seed);
digits = [mod(floor(seed ./ 2 .^ (0:length_of_seed - 1)), 2), zeros(1, 69)];
blank = zeros(199, 1);
for digit = digits
    % Squaring spreads the coefficients over the even powers of z. The powers from 198 down to 100 are then folded back
    % in two vector steps, because those from 136 up change some of the others.
    odd = mod(w, 2);
    z = blank;
    z(1:2:199) = w;
    z(2:2:136) = w(100:-1:33) - odd(100:-1:33);
    folded = w(69:100) .* odd(69:100);
    z(74:2:136) = z(74:2:136) + folded;
    z(37:2:99) = z(37:2:99) + folded;
    z = mod(z, modulus);
    folded = z(101:136) .* mod(z(101:136), 2);
    z(38:73) = z(38:73) + folded;
    z(1:36) = z(1:36) + folded;
    w = mod(z(1:100), modulus);
    if digit  % This multiplies the polynomial by z.
        w = w([100, 1:99]);
        w(38) = mod(w(38) + w(1) * mod(w(1), 2), modulus);
    end
end
stream = w([38:100, 1:37]);
end

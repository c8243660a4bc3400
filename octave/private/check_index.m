function index = check_index(given, which, dim)
% Return a derivative's index, rounded down, or refuse one that names no variable.
index = floor(real_scalar(given));
if ~(index >= 1 && index <= dim)
    refuse('index', 'Wrong %s partial derivative index: indices start at 1 and end at dim = %d; got %s.', ...
           which, dim, describe(given));
end
end

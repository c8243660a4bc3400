function outcome = gkls2py_try_shape(name, point, as_column)
% Try a user's objective on a row or on a column, and return [whether it fails, whether it broadcasts, its value].
%
% A row minus a column is a matrix, so a file that is written for columns can give a wrong number for a row with no
% error. Octave warns of such broadcasting under an identifier that its other extensions share.
try
    outcome = [false, false, gkls2py_values(name, point, as_column)];
catch
    outcome = [true, false, NaN];
    return
end
before = warning('on', 'Octave:language-extension');
restore = onCleanup(@() warning(before));
outcome(2) = ~isempty(strfind(evalc('gkls2py_values(name, point, as_column);'), 'automatic broadcasting'));
end

function answer = is_octave()
% Say whether this is Octave, and not MATLAB.
answer = exist('OCTAVE_VERSION', 'builtin') > 0;
end

function value = entry(ledger, name, value)
% Read or write a property of a Ledger. Octave 7 cannot touch one from inside an old-style class folder.
if nargin == 3
    ledger.(name) = value;
else
    value = ledger.(name);
end
end

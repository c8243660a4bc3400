function saved = saveobj(p)
% Turn the ledger, a handle object that Octave cannot save, into plain numbers. loadobj undoes this.
%
% In its own file formats, Octave 7 takes only the names of the fields from what saveobj returns. Their values come
% from the object's first fields, which is why a problem starts with two spare ones. So in Octave the numbers also
% stand in a field's name, in hexadecimal.
saved = p;
ledger = ledgerOf(p);
if isempty(gklsgui.entry(ledger, 'tol'))  % The old program's constructor made it, with plain fields.
    return
end
read = @(name) gklsgui.entry(ledger, name);
numbers = [read('tol'), read('maxiter'), read('counts'), read('failures'), size(read('trail')), ...
           reshape(read('trail'), 1, []), double(read('status'))];
if gkls_internal.is_octave()
    saved = struct('numbers', numbers, ['x', reshape(num2hex(numbers)', 1, [])], []);
else
    saved.ledger = numbers;
end
end

function p = loadobj(saved)
% Make a problem, with a ledger of its own, from the numbers that saveobj wrote.
%
% They stand in the field ledger in MATLAB. In Octave they stand in the field numbers or else in a field's name.
names = fieldnames(saved);
if any(strcmp(names, 'ledger'))
    numbers = saved.ledger;
elseif ~any(strcmp(names, 'numbers'))  % The old program's constructor made it.
    p = saved;
    return
elseif ~isempty(saved.numbers)
    numbers = saved.numbers;
else
    numbers = hex2num(reshape(names{2}(2:end), 16, [])')';
end
p = problem(numbers(1), numbers(2));
gklsgui.entry(p.ledger, 'counts', numbers(3:5));
gklsgui.entry(p.ledger, 'failures', numbers(6));
trail_end = 8 + prod(numbers(7:8));
gklsgui.entry(p.ledger, 'trail', reshape(numbers(9:trail_end), numbers(7:8)));
if trail_end < numel(numbers)
    setStatus(p, char(numbers(trail_end + 1:end)));
end
end

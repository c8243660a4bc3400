function text = problemTitle(p)
text = class(p);
end

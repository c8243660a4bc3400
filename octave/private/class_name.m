function name = class_name(class)
% Return the heading of a class in gkls_report, where the numbers above 8 stand for custom classes.
name = sprintf('class %d', class);
if class > 8
    name = sprintf('custom %d', class - 8);
end
end

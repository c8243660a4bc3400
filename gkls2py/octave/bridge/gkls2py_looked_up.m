function [names, folders] = gkls2py_looked_up(home)
% Return the names of the functions that this Octave has looked up, and the folders where a user's own could lie.
%
% Only an internal function of Octave tells. Without it there are no names, and stored runs are checked by replay alone.
try
    names = strjoin(fieldnames(__dump_symtab_info__().function_info)', ' ');
catch
    names = '';
end
folders = [{home}, strsplit(path(), pathsep())];
is_octaves_own = ~cellfun('isempty', strfind(folders, [filesep() version() filesep()]));
folders = strjoin(folders(~is_octaves_own), pathsep());
end

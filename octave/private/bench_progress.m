function bench_progress(request, given)
% Tell a waiting user how far gkls_bench has come, on standard error, which is not held back in a buffer.
%
% The requests are 'start' with the name of the file, 'step' with [the finished runs, all runs], 'end' once no run is
% under way, and 'leave', which comes without an 'end' only after Ctrl-C.
persistent is_under_way file shown
if isempty(shown)  % The solver may have cleared all functions.
    is_under_way = false;
    shown = tic;
end
switch request
    case 'start'
        is_under_way = true;
        file = given;
        shown = tic;
    case 'step'
        if toc(shown) > 5
            fprintf(2, '%d of %d runs\n', given);
            shown = tic;
        end
    case 'end'
        is_under_way = false;
    case 'leave'
        if is_under_way && isempty(file)
            fprintf(2, 'Interrupted. With the option ''out'', finished runs are stored and can be resumed.\n');
        elseif is_under_way
            fprintf(2, 'Interrupted. The finished runs are stored in %s, and the same call resumes.\n', file);
        end
end
end

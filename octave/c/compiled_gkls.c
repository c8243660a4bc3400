/* This is the accelerator as the .m code calls it. A key is a row of doubles, as gkls.h says.
 *
 *   is_current = compiled_gkls()
 *   [table, delta] = compiled_gkls(key)                          the table is [] if the box is overfull
 *   [value, gradient, hessian] = compiled_gkls(key, smoothness, x, plain, others)
 *   entries = compiled_gkls(key, smoothness, points, order, j, k)
 *
 * The third form is the handle of gkls_function. Unless x is well formed and the cell others is empty, it gives
 * what plain gives, which refuses any others. Handles of earlier versions pass no others.
 */
#include "gkls.h"

static void require(int holds) {
    if (!holds) {
        mexErrMsgIdAndTxt("gkls2matlab:accelerator", "This function is from another version. Make it again.");
    }
}

static const Function *read_function(const mxArray *key) {
    require(is_real_double(key) && (double)mxGetNumberOfElements(key) == BOUNDS + 2 * mxGetPr(key)[DIM]);
    return cached_function(mxGetPr(key));
}

static int read_small_number(const mxArray *given) {
    require(is_real_double(given) && is_whole(mxGetScalar(given), 0, 2));
    return (int)mxGetScalar(given);
}

static int *read_indices(const mxArray *given, size_t count, int dim) {
    require(is_real_double(given) && mxGetNumberOfElements(given) == count);
    const double *numbers = mxGetPr(given);
    int *indices = mxMalloc(count * sizeof(int));
    for (size_t i = 0; i < count; i++) {
        require(is_whole(numbers[i], 1, dim));
        indices[i] = (int)numbers[i] - 1;
    }
    return indices;
}

static mxArray *entries(const Function *f, int smoothness, const mxArray *args[]) {
    const mxArray *points = args[0];
    Request request = {smoothness, read_small_number(args[1]), 1, NULL, NULL};
    require(is_real_double(points) && mxGetN(points) == (size_t)f->dim);
    if (request.order > 0) {
        request.num_entries = mxGetNumberOfElements(args[2]);
        request.j = read_indices(args[2], request.num_entries, f->dim);
    }
    if (request.order > 1) {
        request.k = read_indices(args[3], request.num_entries, f->dim);
    }
    mxArray *result = mxCreateDoubleMatrix((mwSize)mxGetM(points), (mwSize)request.num_entries, mxREAL);
    evaluate_rows(f, &request, mxGetPr(points), mxGetM(points), mxGetPr(result));
    return result;
}

/* Answer a handle's call for the value and perhaps its derivatives. Return 0 if the call is not well formed. */
static int value_and_derivatives(const Function *f, int smoothness, const mxArray *x, int outputs, mxArray *results[]) {
    if (outputs > smoothness + 1 || !is_real_double(x) || mxGetNumberOfDimensions(x) != 2) {
        return 0;
    }
    size_t dim = (size_t)f->dim;
    size_t rows = mxGetM(x);
    size_t columns = mxGetN(x);
    size_t count = 0;
    if (columns == dim) {
        count = rows;
    } else if (columns == 1 && rows == dim) { /* One point may come as a column. */
        count = 1;
    }
    if (count == 0 || (outputs == 3 && count > 1)) {
        return 0;
    }
    size_t shapes[3][2] = {{count, 1}, {rows, columns}, {dim, dim}};
    for (int order = 0; order < outputs; order++) {
        Request request = {smoothness, order, shapes[order][0] * shapes[order][1] / count, NULL, NULL};
        results[order] = mxCreateDoubleMatrix((mwSize)shapes[order][0], (mwSize)shapes[order][1], mxREAL);
        evaluate_rows(f, &request, mxGetPr(x), count, mxGetPr(results[order]));
    }
    return 1;
}

/* Answer a handle's call with the .m code, which has the error messages and works in every version. */
static void call_plain(int outputs, mxArray *plhs[], const mxArray *prhs[], int has_others) {
    mxArray *call[3] = {(mxArray *)prhs[3], (mxArray *)prhs[2], has_others ? (mxArray *)prhs[4] : NULL};
    mexCallMATLAB(outputs, plhs, 2 + has_others, call, "feval");
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    if (nrhs == 0) {
        plhs[0] = mxCreateLogicalScalar(is_current() != 0);
        return;
    }
    int outputs = nlhs ? nlhs : 1;
    int is_handle = nrhs == 4 || nrhs == 5;
    int has_others = nrhs == 5 && !mxIsEmpty(prhs[4]);
    if (has_others || (is_handle && !is_current())) {
        call_plain(outputs, plhs, prhs, has_others);
        return;
    }
    require(is_current() && ((nrhs == 1 && nlhs == 2) || is_handle || nrhs == 6));
    const Function *f = read_function(prhs[0]);
    if (nrhs == 1) {
        plhs[0] = f ? info_table(f) : mxCreateDoubleMatrix(0, 0, mxREAL);
        plhs[1] = mxCreateDoubleScalar(f ? f->delta : 0);
        return;
    }
    require(f != NULL);
    int smoothness = read_small_number(prhs[1]);
    if (nrhs == 6) {
        plhs[0] = entries(f, smoothness, prhs + 2);
    } else if (!value_and_derivatives(f, smoothness, prhs[2], outputs, plhs)) {
        call_plain(outputs, plhs, prhs, 0);
    }
}

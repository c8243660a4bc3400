/* This answers the well-formed legacy calls. Every other call goes to the .m code, which has the messages. */
#include <string.h>

#include "gkls.h"

#define NUM_ACTIONS 10
#define INFO (-1)

typedef struct {
    const char *name;
    int smoothness;
    int order;
    int num_indices;
} Action;

static const Action ACTIONS[NUM_ACTIONS] = {
    {"info", 2, INFO, 0},
    {"ND_func", 0, 0, 0},
    {"D_func", 1, 0, 0},
    {"D2_func", 2, 0, 0},
    {"D_deriv", 1, 1, 1},
    {"D2_deriv1", 2, 1, 1},
    {"D2_deriv2", 2, 2, 2},
    {"D_gradient", 1, 1, 0},
    {"D2_gradient", 2, 1, 0},
    {"D2_hessian", 2, 2, 0},
};

/* Return the number if the array is one real double, and otherwise NaN, which no rule accepts. */
static double scalar(const mxArray *array) {
    return is_real_double(array) && mxGetNumberOfElements(array) == 1 ? mxGetScalar(array) : mxGetNaN();
}

static const Action *read_action(const mxArray *given) {
    char name[16];
    if (!mxIsChar(given)) {
        double number = scalar(given);
        return is_whole(number, 0, NUM_ACTIONS - 1) ? &ACTIONS[(int)number] : NULL;
    }
    if (mxGetM(given) != 1 || mxGetString(given, name, sizeof name) || strlen(name) != mxGetNumberOfElements(given)) {
        return NULL;
    }
    for (int i = 0; i < NUM_ACTIONS; i++) {
        if (!strcmp(name, ACTIONS[i].name)) {
            return &ACTIONS[i];
        }
    }
    return NULL;
}

/* Return the function that a call names, or NULL if it names none. `args` starts at num_minima. */
static const Function *read_function(int dim, const mxArray *args[]) {
    double key[BOUNDS + 2 * MAX_DIM];
    key[DIM] = dim;
    key[NUM_MINIMA] = scalar(args[0]);
    key[GLOBAL_VALUE] = scalar(args[1]);
    key[GLOBAL_DIST] = scalar(args[2]);
    key[GLOBAL_RADIUS] = scalar(args[3]);
    key[NUMBER] = scalar(args[5]);
    key[OUTSIDE_RULE] = PENALTY_RULE;
    for (int j = 0; j < dim; j++) {
        key[BOUNDS + j] = -1;
        key[BOUNDS + dim + j] = 1;
    }
    return cached_function(key);
}

/* Return the number of points, or 0 if they are not well formed. */
static size_t count_points(int on_mesh, int dim, const mxArray *points[]) {
    if (!is_real_double(points[0]) || (on_mesh && !is_real_double(points[1]))) {
        return 0;
    }
    size_t axes = (size_t)mxGetNumberOfDimensions(points[0]);
    if (!on_mesh) {
        return axes == 2 && mxGetN(points[0]) == (size_t)dim ? mxGetM(points[0]) : 0;
    }
    int are_alike = (size_t)mxGetNumberOfDimensions(points[1]) == axes &&
                    !memcmp(mxGetDimensions(points[0]), mxGetDimensions(points[1]), axes * sizeof(mwSize));
    return are_alike ? mxGetNumberOfElements(points[0]) : 0;
}

/* Return the call's result, or NULL if the call is not well formed. `args` starts at num_minima. */
static mxArray *answer(int on_mesh, int dim, int num_args, const mxArray *args[]) {
    const Action *action = read_action(args[4]);
    const Function *f;
    if (!action) {
        return NULL;
    }
    if (action->order == INFO) {
        f = num_args == 6 ? read_function(dim, args) : NULL;
        return f ? info_table(f) : NULL;
    }
    if (num_args != 7 + on_mesh + action->num_indices) {
        return NULL;
    }
    const mxArray **points = args + 6;
    size_t count = count_points(on_mesh, dim, points);
    int is_whole_derivative = action->order && !action->num_indices;
    if (count == 0 || (is_whole_derivative && count > 1)) {
        return NULL;
    }
    int indices[2] = {0, 0};
    for (int i = 0; i < action->num_indices; i++) {
        double index = scalar(args[7 + on_mesh + i]);
        if (!is_whole(index, 1, dim)) {
            return NULL;
        }
        indices[i] = (int)index - 1;
    }
    f = read_function(dim, args);
    if (!f) {
        return NULL;
    }

    Request request = {action->smoothness, action->order, 1, &indices[0], &indices[1]};
    mxArray *result;
    if (is_whole_derivative) {
        result = mxCreateDoubleMatrix(dim, action->order == 2 ? dim : 1, mxREAL);
        request.num_entries = mxGetNumberOfElements(result);
        request.j = NULL;
    } else if (on_mesh) {
        mwSize axes = mxGetNumberOfDimensions(points[0]);
        result = mxCreateNumericArray(axes, mxGetDimensions(points[0]), mxDOUBLE_CLASS, mxREAL);
    } else {
        result = mxCreateDoubleMatrix((mwSize)count, 1, mxREAL);
    }
    if (on_mesh) {
        const double *columns[2] = {mxGetPr(points[0]), mxGetPr(points[1])};
        evaluate(f, &request, columns, count, mxGetPr(result));
    } else {
        evaluate_rows(f, &request, mxGetPr(points[0]), count, mxGetPr(result));
    }
    return result;
}

/* Let the .m code answer the call. It converts other types of number, and raises the legacy errors. */
static void hand_over(int on_mesh, int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    mxArray **args = mxMalloc((size_t)(nrhs + 2) * sizeof *args);
    args[0] = mxCreateString(on_mesh ? "gkls2matlab2" : "gkls2matlab");
    args[1] = mxCreateDoubleScalar(nlhs);
    for (int i = 0; i < nrhs; i++) {
        args[2 + i] = (mxArray *)prhs[i];
    }
    mexCallMATLAB(1, plhs, nrhs + 2, args, "gkls_plain");
}

void legacy_call(int on_mesh, int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    int skipped = on_mesh ? 0 : 1;
    mxArray *result = NULL;
    if (is_current() && nlhs <= 1 && nrhs >= 6 + skipped) {
        double dim = on_mesh ? 2 : scalar(prhs[0]);
        if (is_whole(dim, 2, MAX_DIM)) {
            result = answer(on_mesh, (int)dim, nrhs - skipped, prhs + skipped);
        }
    }
    if (result) {
        plhs[0] = result;
    } else {
        hand_over(on_mesh, nlhs, plhs, nrhs, prhs);
    }
}

/* The three MEX files share these dealings with Octave or MATLAB. */
#include <math.h>

#include "gkls.h"
#include "stamp.h" /* The function gkls_compile writes it. */

#define OPERATIONS_BETWEEN_INTERRUPTS 20000000 /* These take some hundredths of a second. */

/* Let the interpreter run now and then, because only it can act on Ctrl-C. */
void allow_interrupt(size_t operations) {
    static size_t since_last;
    since_last += operations;
    if (since_last > OPERATIONS_BETWEEN_INTERRUPTS) {
        since_last = 0;
        mexCallMATLAB(0, NULL, 0, NULL, "gkls_plain");
    }
}

/* Say whether this was built from the source that lies beside it now. */
int is_current(void) {
    static int verdict = -1;
    if (verdict < 0) {
        mxArray *question[2] = {mxCreateString("is_current"), mxCreateDoubleScalar(STAMP)};
        mxArray *answer;
        mexCallMATLAB(1, &answer, 2, question, "gkls_plain");
        verdict = mxGetScalar(answer) != 0;
    }
    return verdict;
}

int is_real_double(const mxArray *array) {
    return mxIsDouble(array) && !mxIsComplex(array) && !mxIsSparse(array) && !mxIsEmpty(array);
}

int is_whole(double number, double least, double most) {
    return number >= least && number <= most && number == floor(number);
}

/* Apply the rules of check_parameters.m, which also has the messages. */
int is_valid_key(const double *key) {
    if (!is_whole(key[DIM], 2, MAX_DIM)) {
        return 0;
    }
    int dim = (int)key[DIM];
    double side = INFINITY;
    for (int j = 0; j < dim; j++) {
        double low = key[BOUNDS + j];
        double high = key[BOUNDS + dim + j];
        if (!(low >= -1e50 && low < high - EPS && high <= 1e50)) {
            return 0;
        }
        side = fmin(side, high - low);
    }
    double dist = key[GLOBAL_DIST];
    double radius = key[GLOBAL_RADIUS];
    return is_whole(key[NUM_MINIMA], 2, dim > MAX_GRID_DIM ? sqrt(1e10 / dim) : 1e5) && is_whole(key[NUMBER], 1, 100) &&
           key[GLOBAL_VALUE] >= -1e100 && key[GLOBAL_VALUE] < -EPS && dist > EPS && dist < side / 2 - EPS &&
           radius > EPS && (radius < dist / 2 + EPS || radius <= dist / 2) &&
           is_whole(key[OUTSIDE_RULE], PENALTY_RULE, EXTEND_RULE);
}

/* Evaluate at a matrix with one point a row, which MATLAB holds one column after the other. */
void evaluate_rows(const Function *f, const Request *request, const double *rows, size_t count, double *out) {
    const double *columns[MAX_DIM];
    columns[0] = rows;
    for (int j = 1; j < f->dim; j++) {
        columns[j] = columns[j - 1] + count;
    }
    evaluate(f, request, columns, count, out);
}

/* Return one row for each minimum, with its value, its radius and its coordinates. */
mxArray *info_table(const Function *f) {
    size_t count = (size_t)f->num_minima;
    mxArray *table = mxCreateDoubleMatrix(f->num_minima, f->dim + 2, mxREAL);
    double *out = mxGetPr(table);
    for (size_t i = 0; i < count; i++) {
        out[i] = f->values[i];
        out[count + i] = f->radii[i];
        for (size_t j = 0; j < (size_t)f->dim; j++) {
            out[(2 + j) * count + i] = f->minimizers[i * (size_t)f->dim + j];
        }
    }
    return table;
}

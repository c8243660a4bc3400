/* This computes values and derivatives.
 *
 * In the basin of minimizer M, with T the vertex, t = |x - M| / rho and s = <x - M, T - M>,
 *
 *     F = f + rho^2 p(t) + s q(t),   p(t) = p2 t^2 + ... + p5 t^5,   q(t) = q1 t + ... + q4 t^4.
 *
 * With d = x - M and w = T - M, the gradient is radial d + q w, and the Hessian is
 * radial I + outer d d' + mixed (d w' + w d'). The paraboloid is the case M = T, radial = 2.
 */
#include <math.h>

#include "gkls.h"

#define POINTS_BETWEEN_CHECKS 256

typedef struct {
    const double *center;
    double value, radial, q, outer, mixed;
} Terms;

/* These are q1 to q4 for the kinds ND, D and D2. */
static const double Q[3][4] = {{-2, 0, 0, 0}, {-4, 2, 0, 0}, {0, -12, 16, -6}};

static inline double squared_distance(const double *a, const double *b, int dim) {
    double total = (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]);
    for (int j = 2; j < dim; j++) {
        total += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return total;
}

static inline int holds(const Function *f, int basin, const double *x) {
    return squared_distance(x, f->minimizers + (size_t)basin * f->dim, f->dim) <= f->radii[basin] * f->radii[basin];
}

/* Return the basin that holds x, or 0 for none. */
static int find_basin(const Function *f, const double *x) {
    const Grid *grid = &f->grid;
    if (!grid->starts && f->dim == 2) { /* This is the commonest case, and a loop over coordinates would dominate. */
        for (int basin = 1; basin < f->num_minima; basin++) {
            if (squared_distance(x, f->minimizers + 2 * basin, 2) <= f->radii[basin] * f->radii[basin]) {
                return basin;
            }
        }
        return 0;
    }
    if (!grid->starts) {
        for (int basin = 1; basin < f->num_minima; basin++) {
            if (holds(f, basin, x)) {
                return basin;
            }
        }
        return 0;
    }
    size_t cell = cell_of(grid, x);
    for (int member = grid->starts[cell]; member < grid->starts[cell + 1]; member++) {
        if (holds(f, grid->members[member], x)) {
            return grid->members[member];
        }
    }
    return 0;
}

/* Set p2 to p5, so that the basin meets the paraboloid with as many derivatives as the kind has. The number a is the
 * minimum's depth below the paraboloid, in squared radii.
 */
static void coefficients_of_p(int smoothness, double a, double delta, double p[4]) {
    p[0] = p[1] = p[2] = p[3] = 0;
    if (smoothness == 0) {
        p[0] = 1 + a;
    } else if (smoothness == 1) {
        p[0] = 1 + 3 * a;
        p[1] = -2 * a;
    } else {
        p[0] = 0.5 * delta;
        p[1] = 10 * a + 3 - 1.5 * delta;
        p[2] = -15 * a - 3 + 1.5 * delta;
        p[3] = 6 * a + 1 - 0.5 * delta;
    }
}

/* Compute the value at a point of a basin and, if a derivative is asked for, the four numbers that it is made of. */
static void basin_terms(const Function *f, const Request *request, int basin, const double *x, Terms *terms) {
    const double *vertex = f->minimizers;
    const double *center = f->minimizers + (size_t)basin * f->dim;
    double squared = squared_distance(x, center, f->dim);
    double length = sqrt(squared);
    terms->value = f->values[basin];
    /* The definition gives the minimum itself within this distance of a minimizer. */
    if (length < EPS) {
        terms->center = x; /* The gradient is then 0. */
        terms->radial = f->delta;
        return;
    }
    double s = 0;
    for (int j = 0; j < f->dim; j++) {
        s += (x[j] - center[j]) * (vertex[j] - center[j]);
    }
    double p[4];
    coefficients_of_p(request->smoothness, f->steepness[basin], f->delta, p);
    const double *q = Q[request->smoothness];
    double radius = f->radii[basin];
    double t = length / radius;
    terms->center = center;
    terms->q = t * (q[0] + t * (q[1] + t * (q[2] + t * q[3])));
    terms->value += squared * (p[0] + t * (p[1] + t * (p[2] + t * p[3]))) + s * terms->q;
    if (request->order == 0) {
        return;
    }
    double curvature_of_p = 2 * p[0] + t * (6 * p[1] + t * (12 * p[2] + t * (20 * p[3])));
    double curvature_of_q = 2 * q[1] + t * (6 * q[2] + t * (12 * q[3]));
    terms->mixed = (q[0] + t * (2 * q[1] + t * (3 * q[2] + t * (4 * q[3])))) / (radius * length);
    terms->radial = 2 * p[0] + t * (3 * p[1] + t * (4 * p[2] + t * (5 * p[3]))) + s * terms->mixed;
    terms->outer = (curvature_of_p + s * curvature_of_q / (radius * radius) - terms->radial) / squared;
}

/* Return one entry of the gradient or the Hessian. A whole Hessian is numbered down its columns, as MATLAB holds it. */
static double derivative(const Function *f, const Request *request, int basin, const Terms *terms, const double *x,
                         size_t entry) {
    size_t j = request->j ? (size_t)request->j[entry] : entry % (size_t)f->dim;
    double dj = x[j] - terms->center[j];
    double wj = f->minimizers[j] - terms->center[j];
    if (request->order == 1) {
        return terms->radial * dj + terms->q * wj;
    }
    size_t k = request->j ? (size_t)request->k[entry] : entry / (size_t)f->dim;
    double diagonal = j == k ? terms->radial : 0;
    if (!basin) { /* On the paraboloid x may be infinite, and the terms below would give NaN. */
        return diagonal;
    }
    double dk = x[k] - terms->center[k];
    double wk = f->minimizers[k] - terms->center[k];
    return terms->outer * (dj * dk) + terms->mixed * (dj * wk + wj * dk) + diagonal;
}

/* columns[j][i] is coordinate j of point i. `out` gets a row for each point and a column for each entry. */
void evaluate(const Function *f, const Request *request, const double *const *columns, size_t count, double *out) {
    int rule = (int)f->key[OUTSIDE_RULE];
    /* A point this far beyond the box still counts as inside. */
    double margin = rule == PENALTY_RULE ? EPS : rule == PARABOLOID_RULE ? 0 : INFINITY;
    /* With a grid, a point costs about as much as a scan of 20 basins. */
    size_t cost = (size_t)f->dim * (f->grid.starts ? 20 : (size_t)f->num_minima) + request->num_entries;
    double x[MAX_DIM];
    x[0] = x[1] = 0;
    for (size_t i = 0; i < count; i++) {
        int is_outside = 0;
        int is_undefined = 0;
        if (i % POINTS_BETWEEN_CHECKS == POINTS_BETWEEN_CHECKS - 1) {
            allow_interrupt(POINTS_BETWEEN_CHECKS * cost);
        }
        for (int j = 0; j < f->dim; j++) {
            x[j] = columns[j][i];
            if (!(x[j] >= f->low[j] - margin && x[j] <= f->high[j] + margin)) {
                is_undefined |= isnan(x[j]) != 0;
                is_outside |= !isnan(x[j]);
            }
        }
        int is_penalized = is_outside && rule == PENALTY_RULE;
        if (is_penalized || is_undefined) {
            for (size_t entry = 0; entry < request->num_entries; entry++) {
                out[i + entry * count] = is_penalized ? PENALTY : NAN;
            }
            continue;
        }
        int basin = is_outside ? 0 : find_basin(f, x);
        Terms terms = {f->minimizers, 0, 2, 0, 0, 0};
        if (basin) {
            basin_terms(f, request, basin, x, &terms);
        }
        if (request->order == 0) {
            out[i] = basin ? terms.value : squared_distance(x, f->minimizers, f->dim);
            continue;
        }
        for (size_t entry = 0; entry < request->num_entries; entry++) {
            out[i + entry * count] = derivative(f, request, basin, &terms, x, entry);
        }
    }
}

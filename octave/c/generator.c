/* This places the minimizers of one function, and gives them their radii and values.
 *
 * The order of every operation is part of the definition. Another order rounds otherwise, and would no longer give the
 * published functions.
 */
#include <math.h>
#include <string.h>

#include "gkls.h"

#define SHORT_PI 3.14159265 /* The published functions depend on this rounded value. */

/* Return a product that is rounded before anything is added, even if the compiler likes to fuse operations. */
static double product(double a, double b) {
    volatile double rounded = a * b;
    return rounded;
}

static double least(double a, double b) {
    return b < a ? b : a;
}

static double *minimizer(const Function *f, int i) {
    return f->minimizers + (size_t)i * f->dim;
}

static double squared_distance(const Function *f, int one, int other) {
    const double *a = minimizer(f, one);
    const double *b = minimizer(f, other);
    double total = 0;
    for (int j = 0; j < f->dim; j++) {
        total += product(a[j] - b[j], a[j] - b[j]);
    }
    return total;
}

static double distance(const Function *f, int one, int other) {
    return sqrt(squared_distance(f, one, other));
}

/* Draw a uniform point of the box. Each takes a whole new block of the sequence, as the definition says. */
static void draw_minimizer(Function *f, Stream *stream, int i) {
    next_block(stream);
    for (int j = 0; j < f->dim; j++) {
        minimizer(f, i)[j] = f->low[j] + product(uniform(stream, j), f->high[j] - f->low[j]);
    }
    allow_interrupt(BLOCK);
}

/* Place the vertex, and the global minimizer at a given distance from it, by spherical coordinates. */
static void place_global(Function *f, Stream *stream) {
    const double *vertex = minimizer(f, 0);
    double sines = 1;
    draw_minimizer(f, stream, 0);
    next_block(stream);
    for (int j = 0; j < f->dim; j++) {
        double offset = product(f->key[GLOBAL_DIST], sines);
        if (j < f->dim - 1) {
            double angle = (j == 0 ? SHORT_PI : 2 * SHORT_PI) * uniform(stream, j);
            offset = product(f->key[GLOBAL_DIST] * cos(angle), sines);
            sines *= sin(angle);
        }
        /* An offset that would leave the box is mirrored, which keeps the distance. */
        double forward = vertex[j] + offset;
        int is_inside = f->low[j] + EPS <= forward && forward <= f->high[j] - EPS;
        minimizer(f, 1)[j] = is_inside ? forward : vertex[j] - offset;
    }
    f->delta = 10 * uniform(stream, f->dim - 1);
}

/* Draw the local minimizers. One that is nearer to the global minimizer than twice its radius is drawn again. */
static void place_local(Function *f, Stream *stream) {
    /* The forbidden ball covers at most pi/4 of the box, so this ends. */
    for (int i = 2; i < f->num_minima;) {
        draw_minimizer(f, stream, i);
        if ((f->key[GLOBAL_RADIUS] + f->key[GLOBAL_RADIUS]) - distance(f, i, 1) <= EPS) {
            i++;
        }
    }
}

/* Return the distance from minimizer i to the nearest other ball, where no ball is wider than `widest`.
 * With a grid, the search covers a cube that grows until no ball beyond it could be nearer.
 */
static double clearance(const Function *f, const Grid *grid, int i, const double *radii, double widest) {
    double nearest = INFINITY;
    if (!grid->starts) {
        for (int other = 0; other < f->num_minima; other++) {
            if (other != i) {
                nearest = least(nearest, distance(f, i, other) - radii[other]);
            }
        }
        allow_interrupt((size_t)f->num_minima * f->dim);
        return nearest;
    }
    for (double reach = 0.5 / grid->scale[0];; reach = least(nearest + widest, 2 * reach)) {
        Walk walk;
        size_t cells = 0;
        const double *center = minimizer(f, i);
        for (long cell = start_walk(grid, center, reach, &walk); cell >= 0; cell = continue_walk(grid, &walk)) {
            for (int member = grid->starts[cell]; member < grid->starts[cell + 1]; member++) {
                int other = grid->members[member];
                if (other != i) {
                    nearest = least(nearest, distance(f, i, other) - radii[other]);
                }
            }
            cells++;
        }
        allow_interrupt(20 * cells);
        if (!(nearest + widest > reach)) {
            return nearest;
        }
    }
}

/* Give each basin a radius such that none overlap. Return 0 if two minimizers coincide. */
static int set_radii(Function *f, const Grid *grid) {
    const double *zeros = f->values; /* The values are still 0, and serve as radii of 0. */
    double global_radius = f->key[GLOBAL_RADIUS];
    /* First, each basin reaches half way to the nearest minimizer, but not into the global basin. */
    double widest = 0;
    for (int i = 0; i < f->num_minima; i++) {
        double nearest = clearance(f, grid, i, zeros, 0);
        if (nearest < EPS) {
            return 0;
        }
        f->radii[i] = 0.5 * nearest;
        if (i > 1) {
            f->radii[i] = least(f->radii[i], distance(f, i, 1) - global_radius - EPS);
        }
        if (i != 1 && f->radii[i] > widest) {
            widest = f->radii[i];
        }
    }
    /* Second, each basin grows until it touches another. The order matters, because earlier ones take the room. */
    f->radii[1] = global_radius;
    for (int i = 0; i < f->num_minima; i++) {
        if (i == 1) {
            continue;
        }
        double room = least(clearance(f, grid, i, f->radii, widest), distance(f, i, 1) - global_radius);
        if (room > f->radii[i] + EPS) {
            f->radii[i] = room;
            widest = room > widest ? room : widest;
        }
    }
    for (int i = 0; i < f->num_minima; i++) {
        if (i != 1) {
            /* Last, a gap is left between neighbours. */
            f->radii[i] *= 0.99;
        }
    }
    return 1;
}

/* Give each local minimizer a random value that is below its basin's rim and above the global minimum. */
static void set_values(Function *f, Stream *stream) {
    /* The numbers continue in the block of the last minimizer, after its coordinates. */
    int k = f->dim;
    f->values[1] = f->key[GLOBAL_VALUE];
    for (int i = 2; i < f->num_minima; i++) {
        if (k == BLOCK) {
            next_block(stream);
            k = 0;
        }
        double v = uniform(stream, k++);
        /* The rim is the paraboloid's lowest value on the basin's edge. The depth below it is at most twice the radius,
         * and at most the share v < 1 of the way down to the global minimum.
         */
        double gap = f->radii[i] - distance(f, 0, i);
        double rim = product(gap, gap);
        f->values[i] = rim - least(product(1 + v, f->radii[i]), product(v, rim - f->values[1]));
    }
    for (int i = 1; i < f->num_minima; i++) {
        f->steepness[i] = (squared_distance(f, 0, i) - f->values[i]) / (f->radii[i] * f->radii[i]);
    }
}

/* All arrays share one allocation, so that an interrupt cannot leave a function half freed. */
static void allocate(Function *f, const double *key) {
    size_t dim = (size_t)key[DIM];
    size_t count = (size_t)key[NUM_MINIMA];
    size_t key_length = BOUNDS + 2 * dim;
    memset(f, 0, sizeof *f);
    f->dim = (int)dim;
    f->num_minima = (int)count;
    f->key = mxCalloc(key_length + count * (dim + 3), sizeof(double));
    memcpy(f->key, key, key_length * sizeof(double));
    f->low = f->key + BOUNDS;
    f->high = f->low + dim;
    f->minimizers = f->key + key_length;
    f->values = f->minimizers + count * dim;
    f->radii = f->values + count;
    f->steepness = f->radii + count;
}

/* Make the function that a key names. Return 0 if the box is too small to keep the minimizers apart. */
int generate(Function *f, const double *key) {
    Stream stream;
    allocate(f, key);
    open_stream(&stream, (uint64_t)((key[NUMBER] - 1) + 100 * (key[NUM_MINIMA] - 1) + 1e6 * key[DIM]));
    place_global(f, &stream);
    /* The definition draws again until no minimizers coincide. That fails only in a tiny box, so tries are limited. */
    for (int attempts = 3 + 100000 / (f->num_minima * f->dim); attempts; attempts--) {
        Grid neighbours;
        place_local(f, &stream);
        build_grid(&neighbours, f, f->num_minima / 2, 0, NULL);
        int are_apart = set_radii(f, &neighbours);
        free_grid(&neighbours);
        if (are_apart) {
            set_values(f, &stream);
            /* This is so fine that most points meet one candidate or none, and still fits the processor's cache. */
            build_grid(&f->grid, f, fmax(2.0 * f->num_minima, fmin(16.0 * f->num_minima, 524288)), 1, f->radii);
            return 1;
        }
    }
    free_function(f);
    return 0;
}

void free_function(Function *f) {
    free_grid(&f->grid);
    mxFree(f->key);
}

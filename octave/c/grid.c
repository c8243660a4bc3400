/* This is a uniform grid over the box. The generator finds neighbours with it, and the evaluation a point's basin. */
#include <math.h>

#include "gkls.h"

#define SLACK (1 + 1e-9) /* This widens a ball beyond any rounding in the arithmetic of cells. */

/* Return the number of the cell along one axis. The outermost cells reach to infinity. */
static int slot(const Grid *grid, int axis, double coordinate) {
    double position = (coordinate - grid->origin[axis]) * grid->scale[axis];
    int last = grid->counts[axis] - 1;
    return position >= last ? last : position > 0 ? (int)position : 0;
}

static long cell_at(const Grid *grid, const int *slots) {
    long cell = 0;
    for (int j = 0; j < grid->dim; j++) {
        cell = cell * grid->counts[j] + slots[j];
    }
    return cell;
}

size_t cell_of(const Grid *grid, const double *x) {
    int slots[MAX_GRID_DIM];
    for (int j = 0; j < grid->dim; j++) {
        slots[j] = slot(grid, j, x[j]);
    }
    return (size_t)cell_at(grid, slots);
}

/* Begin a walk over the cells that meet the cube around a ball, and return the first of them. */
long start_walk(const Grid *grid, const double *center, double radius, Walk *walk) {
    for (int j = 0; j < grid->dim; j++) {
        walk->first[j] = walk->at[j] = slot(grid, j, center[j] - radius * SLACK);
        walk->last[j] = slot(grid, j, center[j] + radius * SLACK);
    }
    walk->cell = cell_at(grid, walk->at);
    return walk->cell;
}

/* Return the next cell of a walk, or -1 after the last. */
long continue_walk(const Grid *grid, Walk *walk) {
    long stride = 1;
    for (int j = grid->dim - 1; j >= 0; j--) {
        if (walk->at[j] < walk->last[j]) {
            walk->at[j]++;
            walk->cell += stride;
            return walk->cell;
        }
        walk->cell -= stride * (walk->at[j] - walk->first[j]);
        walk->at[j] = walk->first[j];
        stride *= grid->counts[j];
    }
    return -1;
}

/* Say whether a ball reaches the cell at which the walk stands. */
static int touches(const Grid *grid, const double *center, double radius, const Walk *walk) {
    double squared = 0;
    for (int j = 0; j < grid->dim; j++) {
        double position = (center[j] - grid->origin[j]) * grid->scale[j];
        double gap = position < walk->at[j] ? walk->at[j] - position : position - walk->at[j] - 1;
        /* The gap is in cell widths. It is shortened a little, so that rounding never hides a ball. */
        if (gap > 1e-6) {
            gap = (gap - 1e-6) / grid->scale[j];
            squared += gap * gap;
        }
    }
    return squared <= radius * radius * SLACK;
}

/* Divide the box into about num_cells cells that are as near to cubes as it allows, the shortest side first. */
static void divide_box(Grid *grid, const Function *f, double num_cells) {
    double sides[MAX_GRID_DIM] = {0};
    for (int j = 0; j < f->dim; j++) {
        sides[j] = f->high[j] - f->low[j];
        grid->counts[j] = 0;
    }
    grid->dim = f->dim;
    grid->num_cells = 1;
    for (int axes_left = f->dim; axes_left; axes_left--) {
        int shortest = 0;
        for (int j = 0; j < f->dim; j++) {
            if (!grid->counts[j] && (grid->counts[shortest] || sides[j] < sides[shortest])) {
                shortest = j;
            }
        }
        double cubes = num_cells / (double)grid->num_cells;
        for (int j = 0; j < f->dim; j++) {
            if (!grid->counts[j]) {
                cubes /= sides[j] / sides[shortest];
            }
        }
        grid->counts[shortest] = (int)fmax(1, round(pow(cubes, 1.0 / axes_left)));
        grid->origin[shortest] = f->low[shortest];
        grid->scale[shortest] = grid->counts[shortest] / sides[shortest];
        grid->num_cells *= (size_t)grid->counts[shortest];
    }
}

/* Enter each ball into the cells that it touches.
 * Without a list of members, this only counts them. With one, it fills each cell from its end down to its start.
 */
static void enter_balls(Grid *grid, const Function *f, int first, const double *radii) {
    for (int i = first; i < f->num_minima; i++) {
        const double *center = f->minimizers + (size_t)i * f->dim;
        double radius = radii ? radii[i] : 0;
        Walk walk;
        for (long cell = start_walk(grid, center, radius, &walk); cell >= 0; cell = continue_walk(grid, &walk)) {
            if (radii && !touches(grid, center, radius, &walk)) {
                continue;
            }
            if (grid->members) {
                grid->members[--grid->starts[cell]] = i;
            } else {
                grid->starts[cell]++;
            }
        }
        allow_interrupt(1000);
    }
}

/* List the balls around the minimizers from `first` on; without radii, the minimizers alone.
 * There is no grid where looking at every minimum is faster.
 */
void build_grid(Grid *grid, const Function *f, double num_cells, int first, const double *radii) {
    grid->starts = grid->members = NULL;
    /* The limit on the minima was found by timing the Python engine both ways. */
    if (f->dim > MAX_GRID_DIM || f->num_minima <= 16 + 8 * f->dim) {
        return;
    }
    divide_box(grid, f, num_cells);
    grid->starts = mxCalloc(grid->num_cells + 1, sizeof(int));
    enter_balls(grid, f, first, radii);
    for (size_t cell = 0; cell < grid->num_cells; cell++) {
        grid->starts[cell + 1] += grid->starts[cell];
    }
    grid->members = mxMalloc(((size_t)grid->starts[grid->num_cells] + 1) * sizeof(int));
    enter_balls(grid, f, first, radii);
}

void free_grid(Grid *grid) {
    if (grid->starts) {
        mxFree(grid->starts);
        mxFree(grid->members);
    }
}

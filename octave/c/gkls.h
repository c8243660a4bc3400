/* This is the optional accelerator, which has the GKLS functions in C99. gkls_compile.m builds it.
 *
 * All memory comes from mxMalloc, so the interpreter frees what an error or Ctrl-C leaves behind.
 */
#ifndef GKLS_H
#define GKLS_H

#include <stddef.h>
#include <stdint.h>

#include "mex.h"

#define EPS 1e-10      /* The definition uses this precision in every comparison. */
#define PENALTY 1e100  /* This is the value outside the box. */
#define MAX_DIM 1008   /* A point and one further number must fit one block of random numbers. */
#define MAX_GRID_DIM 6 /* Above this, a ball touches so many cells that a grid no longer helps. */

/* A function is known by its key: these numbers, then the dim lower bounds, then the dim upper ones. */
enum { DIM, NUM_MINIMA, GLOBAL_VALUE, GLOBAL_DIST, GLOBAL_RADIUS, NUMBER, OUTSIDE_RULE, BOUNDS };
enum { PENALTY_RULE, PARABOLOID_RULE, EXTEND_RULE };

/* A grid lists for each cell the balls that touch it. It only narrows the candidates, so it changes no result. */
typedef struct {
    int dim;
    int counts[MAX_GRID_DIM];
    double origin[MAX_GRID_DIM];
    double scale[MAX_GRID_DIM];
    size_t num_cells;
    int *starts; /* Cell c has members[starts[c]] to members[starts[c + 1] - 1]. Without a grid it is NULL. */
    int *members;
} Grid;

/* A walk visits the cells that meet the cube around a ball. */
typedef struct {
    int first[MAX_GRID_DIM];
    int last[MAX_GRID_DIM];
    int at[MAX_GRID_DIM];
    long cell;
} Walk;

/* Minimum 0 is the vertex, and minimum 1 the global one. */
typedef struct {
    int dim;
    int num_minima;
    double delta;
    double *key; /* It starts one block of memory, which holds the next five arrays too. */
    const double *low;
    const double *high;
    double *minimizers; /* Their coordinates stand one point after the other. */
    double *values;
    double *radii;
    double *steepness; /* This is each minimum's depth below the paraboloid, in squared radii. */
    Grid grid;
} Function;

/* A request is for values (order 0), entries j of the gradient (1) or (j, k) of the Hessian (2), counted from 0. */
typedef struct {
    int smoothness; /* It is 0 for kind ND, 1 for D and 2 for D2. */
    int order;
    size_t num_entries;
    const int *j; /* It is NULL for the whole gradient or Hessian. */
    const int *k;
} Request;

#define BLOCK 1009
#define LONG_LAG 100
typedef struct {
    uint64_t words[BLOCK + LONG_LAG]; /* It holds one block, and then the start of the next. */
} Stream;

/* sequence.c */
void open_stream(Stream *stream, uint64_t seed);
void next_block(Stream *stream);
double uniform(const Stream *stream, int k);

/* grid.c */
void build_grid(Grid *grid, const Function *f, double num_cells, int first, const double *radii);
void free_grid(Grid *grid);
size_t cell_of(const Grid *grid, const double *x);
long start_walk(const Grid *grid, const double *center, double radius, Walk *walk);
long continue_walk(const Grid *grid, Walk *walk);

/* generator.c */
int generate(Function *f, const double *key);
void free_function(Function *f);

/* evaluate.c */
void evaluate(const Function *f, const Request *request, const double *const *columns, size_t count, double *out);

/* cache.c */
const Function *cached_function(const double *key);

/* host.c */
void allow_interrupt(size_t operations);
int is_current(void);
int is_real_double(const mxArray *array);
int is_whole(double number, double least, double most);
int is_valid_key(const double *key);
void evaluate_rows(const Function *f, const Request *request, const double *rows, size_t count, double *out);
mxArray *info_table(const Function *f);

/* legacy.c */
void legacy_call(int on_mesh, int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]);

#endif

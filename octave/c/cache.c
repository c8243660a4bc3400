/* This keeps the 128 functions that were used last, in at most 128 MiB beside the newest. `clear` frees them. */
#include <string.h>

#include "gkls.h"

#define MOST_FUNCTIONS 128
#define MOST_BYTES ((size_t)128 << 20)

static Function functions[MOST_FUNCTIONS]; /* They are in no order. */
static uint64_t last_used[MOST_FUNCTIONS];
static uint64_t uses;
static int num_functions;
static int newest;
static size_t bytes_held;

static size_t bytes_of(const Function *f) {
    size_t listed = f->grid.starts ? f->grid.num_cells + (size_t)f->grid.starts[f->grid.num_cells] : 0;
    return (size_t)f->num_minima * (size_t)(f->dim + 3) * sizeof(double) + listed * sizeof(int);
}

static int has_key(const Function *f, const double *key) {
    return f->key[NUMBER] == key[NUMBER] && f->key[DIM] == key[DIM] &&
           !memcmp(f->key, key, (size_t)(BOUNDS + 2 * f->dim) * sizeof(double));
}

static void drop_oldest(void) {
    int oldest = 0;
    for (int i = 1; i < num_functions; i++) {
        if (last_used[i] < last_used[oldest]) {
            oldest = i;
        }
    }
    bytes_held -= bytes_of(&functions[oldest]);
    free_function(&functions[oldest]);
    num_functions--;
    functions[oldest] = functions[num_functions];
    last_used[oldest] = last_used[num_functions];
}

static void drop_all(void) {
    while (num_functions) {
        drop_oldest();
    }
}

static const Function *use(int place) {
    last_used[place] = ++uses;
    newest = place;
    return &functions[place];
}

/* Return the function that a key names, or NULL if the key is not valid or the function cannot be made. */
const Function *cached_function(const double *key) {
    if (num_functions && has_key(&functions[newest], key)) {
        return &functions[newest];
    }
    for (int i = 0; i < num_functions; i++) {
        if (has_key(&functions[i], key)) {
            return use(i);
        }
    }
    Function f;
    if (!is_valid_key(key) || !generate(&f, key)) {
        return NULL;
    }
    /* Nothing from here on can be interrupted. */
    mexAtExit(drop_all);
    mexMakeMemoryPersistent(f.key);
    if (f.grid.starts) {
        mexMakeMemoryPersistent(f.grid.starts);
        mexMakeMemoryPersistent(f.grid.members);
    }
    while (num_functions == MOST_FUNCTIONS || bytes_held > MOST_BYTES) {
        drop_oldest();
    }
    bytes_held += bytes_of(&f);
    functions[num_functions] = f;
    return use(num_functions++);
}

/* This is Knuth's lagged Fibonacci sequence X(k) = X(k-100) + X(k-37) mod 2^52, with the seeding from before 2002.
 * Sums may pass 2^52 and wrap at 2^64: only their low 52 bits are ever read.
 */
#include <string.h>

#include "gkls.h"

#define SHORT_LAG 37
#define MODULUS ((uint64_t)1 << 52)

/* Return the word if it is odd, and otherwise 0. A branch on a random bit would be mispredicted half the time. */
static uint64_t if_odd(uint64_t word) {
    return word & (0 - (word & 1));
}

/* The first 100 words are the coefficients of a polynomial modulo z^100 + z^37 + 1. Each bit of the seed, and then each
 * of 69 zeros, squares it, and a set bit also multiplies it by z. Different seeds thus start far apart.
 */
void open_stream(Stream *stream, uint64_t seed) {
    uint64_t w[LONG_LAG];
    uint64_t z[2 * LONG_LAG] = {0};
    uint64_t v = 2 * (seed + 2);
    for (int j = 0; j < LONG_LAG; j++) {
        w[j] = v;
        v *= 2;
        if (v >= MODULUS) {
            v -= MODULUS - 2;
        }
    }
    w[1] += 1;

    for (int zeros_left = 69; zeros_left; seed >>= 1) {
        /* Squaring spreads the coefficients over the even places. */
        for (int j = 0; j < 68; j++) {
            z[2 * j] = w[j];
            z[2 * j + 1] = w[99 - j] & ~(uint64_t)1;
        }
        for (int j = 68; j < LONG_LAG; j++) { /* The words between these stay 0. */
            z[2 * j] = w[j];
        }
        /* This reduces the polynomial to degree 99 again, and skips the places that are known to be 0. */
        for (int j = 198; j >= LONG_LAG; j -= j > 136 ? 2 : 1) {
            uint64_t odd = if_odd(z[j]);
            z[j - 63] += odd;
            z[j - LONG_LAG] += odd;
        }
        if (seed & 1) {
            memcpy(w + 1, z, (LONG_LAG - 1) * sizeof *w);
            w[0] = z[99];
            w[SHORT_LAG] += if_odd(z[99]);
        } else {
            memcpy(w, z, sizeof w);
        }
        if (seed == 0) {
            zeros_left--;
        }
    }
    for (int j = 0; j < LONG_LAG; j++) {
        stream->words[BLOCK + j] = w[(j + SHORT_LAG) % LONG_LAG];
    }
}

void next_block(Stream *stream) {
    uint64_t *words = stream->words;
    memcpy(words, words + BLOCK, LONG_LAG * sizeof *words);
    for (int k = 0; k < BLOCK; k++) {
        words[k + LONG_LAG] = words[k] + words[k + LONG_LAG - SHORT_LAG];
    }
}

/* Return number k of the current block, in [0, 1). */
double uniform(const Stream *stream, int k) {
    return (double)(stream->words[k] & (MODULUS - 1)) / (double)MODULUS;
}

/* A solver in C: random search. Build it with `cc search.c -o search`, and give it as `--methods ./search`.
 *
 * It reads "n seed budget lo1 hi1 ... lon hin". Then it prints a point and reads its value, until its input is closed.
 */
#include <stdio.h>
#include <stdlib.h>

#define MAX_DIM 1008

int main(void) {
    int n;
    unsigned long seed, budget;
    double low[MAX_DIM], high[MAX_DIM], value;
    if (scanf("%d %lu %lu", &n, &seed, &budget) != 3 || n > MAX_DIM) {
        return 1;
    }
    for (int j = 0; j < n; j++) {
        if (scanf("%lf %lf", &low[j], &high[j]) != 2) {
            return 1;
        }
    }
    srand((unsigned)seed);
    do {
        for (int j = 0; j < n; j++) {
            printf("%.17g ", low[j] + (high[j] - low[j]) * rand() / RAND_MAX);
        }
        printf("\n");
        fflush(stdout); /* Without this, both sides would wait for each other. */
    } while (scanf("%lf", &value) == 1);
    return 0;
}

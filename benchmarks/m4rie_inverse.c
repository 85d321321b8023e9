/* Inverts a matrix over GF(2^k) with M4RIE.
 *
 * Reads the modulus, n and the n*n entries as integers. Writes the best time in seconds, and then
 * the entries of the inverse. */
#include <m4rie/m4rie.h>
#include <stdio.h>
#include <time.h>

enum { REPEATS = 5 };

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

int main(void) {
    unsigned long modulus, entry;
    int n;
    if (scanf("%lu %d", &modulus, &n) != 2) return 1;
    gf2e *field = gf2e_init(modulus);
    mzed_t *matrix = mzed_init(field, n, n), *inverse = mzed_init(field, n, n);
    for (int k = 0; k < n * n; k++) {
        if (scanf("%lu", &entry) != 1) return 1;
        mzed_write_elem(matrix, k / n, k % n, entry);
    }
    double best = 1e300;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double start = now();
        mzed_invert_newton_john(inverse, matrix);
        double elapsed = now() - start;
        if (elapsed < best) best = elapsed;
    }
    printf("%.9f\n", best);
    for (int k = 0; k < n * n; k++)
        printf("%lu\n", (unsigned long)mzed_read_elem(inverse, k / n, k % n));
    return 0;
}

/* Prints the multiply-adds of doubles that one core does in a second, with nothing else to do. */
#include <stdio.h>
#include <time.h>

typedef double Vector __attribute__((vector_size(VECTOR_BYTES)));
enum { SUMS = 12, ROUNDS = 10000000 };

int main(int count, char** words) {
    (void)words;
    Vector sums[SUMS], factor = (Vector){0} + 0.5 / count;
    double best = 0, total = 0;
    for (int trial = 0; trial < 10; ++trial) {
#pragma GCC unroll 12
        for (int k = 0; k < SUMS; ++k) sums[k] = factor * (double)(k + trial);
        const clock_t start = clock();
        for (int round = 0; round < ROUNDS; ++round) {
#pragma GCC unroll 12
            for (int k = 0; k < SUMS; ++k) sums[k] = sums[k] * factor + factor;
        }
#pragma GCC unroll 12
        for (int k = 0; k < SUMS; ++k) total += sums[k][0] + sums[k][VECTOR_BYTES / 8 - 1];
        const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
        const double rate = (double)ROUNDS * SUMS * (VECTOR_BYTES / 8) / seconds;
        if (rate > best) best = rate;
    }
    printf("%g %g\n", best, total); /* The total keeps the sums from being dropped. */
    return 0;
}

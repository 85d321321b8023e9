/* Times M4RI over GF(2), or M4RIE over GF(2^k). The arguments are "inv", "matmul" or "rank", then
 * the modulus as an integer, and n.
 *
 * Reads the n*n entries as 16-bit integers. Writes the best time in seconds as a double, and then
 * the entries of the result, or the rank. Where there are several ways, the fastest counts. */
#include <m4rie/m4rie.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { REPEATS = 5 };

static rci_t n, rank;
static mzed_t *matrix, *result;
static mzd_t *bits, *result_bits;

static void square(void) { mzed_mul(result, matrix, matrix); }

static void invert_by_tables(void) { mzed_invert_newton_john(result, matrix); }

/* The echelon form of [A | I] is by a PLE decomposition, which wins in large fields. */
static void invert_by_echelon(void) {
    mzed_set_ui(result, 1);
    mzed_t* both = mzed_concat(NULL, matrix, result);
    mzed_echelonize_ple(both, 1);
    mzed_submatrix(result, both, 0, n, n, 2 * n);
    mzed_free(both);
}

static void square_bits(void) { mzd_mul(result_bits, bits, bits, 0); }

static void invert_bits_by_tables(void) { mzd_inv_m4ri(result_bits, bits, 0); }

static void invert_bits_by_solving(void) {
    mzd_t* copy = mzd_copy(NULL, bits);
    mzd_set_ui(result_bits, 1);
    mzd_solve_left(copy, result_bits, 0, 0);
    mzd_free(copy);
}

static void rank_by_tables(void) { rank = mzd_echelonize_m4ri(mzd_copy(result_bits, bits), 0, 0); }

static void rank_by_ple(void) {
    mzp_t *rows = mzp_init(n), *columns = mzp_init(n);
    rank = mzd_ple(mzd_copy(result_bits, bits), rows, columns, 0);
    mzp_free(rows);
    mzp_free(columns);
}

static const struct {
    const char* name;
    int on_bits;
    void (*work)(void);
} WAYS[] = {{"matmul", 0, square},
            {"inv", 0, invert_by_tables},
            {"inv", 0, invert_by_echelon},
            {"matmul", 1, square_bits},
            {"inv", 1, invert_bits_by_tables},
            {"inv", 1, invert_bits_by_solving},
            {"rank", 1, rank_by_tables},
            {"rank", 1, rank_by_ple}};

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

/* Work that takes over half a second is timed once. */
static double best_time(void (*work)(void)) {
    double best = 1e300;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double start = now();
        work();
        double elapsed = now() - start;
        if (elapsed < best) best = elapsed;
        if (elapsed > 0.5) break;
    }
    return best;
}

int main(int count, char** arguments) {
    if (count != 4) return 1;
    word modulus = strtoul(arguments[2], NULL, 10);
    int on_bits = modulus < 4, is_rank = strcmp(arguments[1], "rank") == 0;
    n = atoi(arguments[3]);
    size_t size = (size_t)n * n;
    uint16_t* entries = malloc(2 * size);
    if (fread(entries, 2, size, stdin) != size) return 1;
    if (on_bits) {
        bits = mzd_init(n, n), result_bits = mzd_init(n, n);
        for (size_t k = 0; k < size; k++) mzd_write_bit(bits, k / n, k % n, entries[k]);
    } else {
        gf2e* field = gf2e_init(modulus);
        matrix = mzed_init(field, n, n), result = mzed_init(field, n, n);
        for (size_t k = 0; k < size; k++) mzed_write_elem(matrix, k / n, k % n, entries[k]);
    }
    double best = 1e300;
    for (size_t way = 0; way < sizeof WAYS / sizeof *WAYS; way++) {
        if (WAYS[way].on_bits != on_bits || strcmp(WAYS[way].name, arguments[1]) != 0) continue;
        double time = best_time(WAYS[way].work);
        if (time >= best) continue;
        best = time;
        for (size_t k = 0; k < size; k++)
            entries[k] = on_bits ? (word)mzd_read_bit(result_bits, k / n, k % n)
                                 : mzed_read_elem(result, k / n, k % n);
        if (is_rank) entries[0] = rank;
    }
    fwrite(&best, sizeof best, 1, stdout);
    fwrite(entries, 2, is_rank ? 1 : size, stdout);
    return 0;
}

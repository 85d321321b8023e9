// The matrix product modulo the primes, on which nearly all the time of the others is spent.
#pragma once

#include <type_traits>

#include "lanes/moduli.hpp"
#include "lanes/views.hpp"
#include "threads.hpp"

namespace quadext {

enum class Mode { set, negate, add, subtract };

constexpr double nanoseconds_per_multiply_add = 0.17;

// Calls `body` with a size from 1 to Most as a constant, so that its loops unroll into registers.
template <size_t Most, class Body>
[[gnu::always_inline]] inline void with_constant(size_t size, const Body& body) {
    if constexpr (Most > 1) {
        if (size < Most) return with_constant<Most - 1>(size, body);
    }
    body(std::integral_constant<size_t, Most>());
}

// A column of tiles of C. The sums of a tile stay in registers from the first term to the last.
template <class L, size_t Rows, size_t Columns>
[[gnu::noinline]] void multiply_tiles(const Moduli<L>& moduli, const View<L>& C, const View<L>& A,
                                      const View<L>& B, Mode mode) {
    using Real = typename L::Real;
    const size_t terms = A.columns, left_stride = A.stride, right_stride = B.stride,
                 stride = C.stride;
    for (size_t top = 0; top < C.rows; top += Rows) {
        Real sums[Rows][Columns] = {};
        const Real *left = &A.at(top, 0), *right = B.data;
        for (size_t k = 0; k < terms; ++k) {
#pragma GCC unroll 8
            for (size_t j = 0; j < Columns; ++j) {
#pragma GCC unroll 8
                for (size_t i = 0; i < Rows; ++i)
                    sums[i][j] += left[i * left_stride + k] * right[k * right_stride + j];
            }
        }
        Real* out = &C.at(top, 0);
        const auto store = [&](const auto& finish) __attribute__((always_inline)) {
            const Moduli<L> near = moduli;
#pragma GCC unroll 8
            for (size_t i = 0; i < Rows; ++i) {
#pragma GCC unroll 8
                for (size_t j = 0; j < Columns; ++j)
                    out[i * stride + j] = near.reduce(finish(out[i * stride + j], sums[i][j]));
            }
        };
        switch (mode) {
            case Mode::set: store([](const Real&, Real sum) { return sum; }); break;
            case Mode::negate: store([](const Real&, Real sum) { return -sum; }); break;
            case Mode::add: store([](const Real& old, Real sum) { return old + sum; }); break;
            case Mode::subtract: store([](const Real& old, Real sum) { return old - sum; }); break;
        }
    }
}

template <class L, size_t Rows, size_t Columns>
void multiply_strip(const Moduli<L>& moduli, const View<L>& C, const View<L>& A, const View<L>& B,
                    Mode mode) {
    const size_t whole = C.rows / Rows * Rows, rest = C.rows - whole;
    if (whole > 0)
        multiply_tiles<L, Rows, Columns>(moduli, C.part(0, 0, whole, Columns), A, B, mode);
    if (rest == 0) return;
    with_constant<Rows>(rest, [&](auto rows) {
        multiply_tiles<L, rows, Columns>(moduli, C.part(whole, 0, rest, Columns),
                                         A.part(whole, 0, rest, A.columns), B, mode);
    });
}

// For an A that fits the second cache. A strip of B stays in the first while A passes it.
template <class L>
void multiply_block(const Moduli<L>& moduli, const View<L>& C, const View<L>& A, const View<L>& B,
                    Mode mode) {
    constexpr size_t tall = 8;  // A single column needs as many sums as are under way at once.
    typename L::Real packed[longest_sum * L::tile_columns];
    const bool is_packed = C.rows >= 24 && B.rows * B.stride > 1024;
    for (size_t j = 0; j < C.columns; j += L::tile_columns) {
        with_constant<L::tile_columns>(C.columns - j, [&](auto columns) {
            View<L> strip = B.part(0, j, B.rows, columns);
            if (is_packed) {
                for (size_t k = 0; k < B.rows; ++k)
                    for (size_t t = 0; t < columns; ++t) packed[k * columns + t] = strip.at(k, t);
                strip = {packed, B.rows, columns, columns, 0};
            }
            multiply_strip<L, columns == 1 ? tall : L::tile_rows, columns>(
                moduli, C.part(0, j, C.rows, columns), A, strip, mode);
        });
    }
}

// C becomes ±AB, or gains it. There is at least one term, and C is apart from A and B.
template <class L>
void multiply(const Moduli<L>& moduli, const View<L>& C, const View<L>& A, const View<L>& B,
              Mode mode) {
    constexpr size_t block_rows = 24 * L::tile_rows;
    const size_t terms = A.columns;
    if (C.rows == 0 || C.columns == 0) return;
    if (C.rows <= block_rows && terms <= longest_sum) return multiply_block(moduli, C, A, B, mode);
    const size_t sums = (terms + longest_sum - 1) / longest_sum;
    const size_t tiles = (C.rows + L::tile_rows - 1) / L::tile_rows,
                 blocks = (C.rows + block_rows - 1) / block_rows;
    const Mode later = mode == Mode::set || mode == Mode::add ? Mode::add : Mode::subtract;
    const double nanoseconds =
        nanoseconds_per_multiply_add * static_cast<double>(C.rows * C.columns * terms);
    for_each_task(blocks, nanoseconds, [&](size_t block) {
        const size_t top = cut(tiles, blocks, block) * L::tile_rows;
        const size_t rows = std::min(cut(tiles, blocks, block + 1) * L::tile_rows, C.rows) - top;
        for (size_t sum = 0; sum < sums; ++sum) {
            const size_t k = cut(terms, sums, sum), length = cut(terms, sums, sum + 1) - k;
            multiply_block(moduli, C.part(top, 0, rows, C.columns), A.part(top, k, rows, length),
                           B.part(k, 0, length, B.columns), sum == 0 ? mode : later);
        }
    });
}

}  // namespace quadext

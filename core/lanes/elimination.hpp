// Inverses, systems and characteristic polynomials over a `Ring`, in place.
//
// The lanes cannot each swap their own rows. So a lane that meets a zero leading minor becomes
// unlucky, and the caller finds an order of the rows in which there is none.
#pragma once

#include "lanes/ring.hpp"

namespace quadext {

constexpr size_t leaf_size = 8;

// Gauss–Jordan on s times the tableau, which needs no division: a pivot m takes M to mM − uvᵀ and
// s to sm, where u and v are its column and row, with m − s and m + s for m. The inverse is then
// M/s, and the determinant is s over the product of its past values. One inversion serves both.
template <class L, size_t Size>
typename L::Real invert_leaf(Ring<L>& ring, const View<L>& X) {
    using Real = typename L::Real;
    const Moduli<L> moduli = ring.moduli;
    Real M[Size][Size], scale = splat<L>(1), past = scale;
    for (size_t i = 0; i < Size; ++i)
        for (size_t j = 0; j < Size; ++j) M[i][j] = X.at(i, j);
    for (size_t k = 0; k < Size; ++k) {
        Real v[Size];
        for (size_t j = 0; j < Size; ++j) v[j] = j == k ? M[k][j] + scale : M[k][j];
        const Real pivot = M[k][k];
        for (size_t i = 0; i < Size; ++i) {
            const Real u = i == k ? pivot - scale : M[i][k];
#pragma GCC unroll 8
            for (size_t j = 0; j < Size; ++j) M[i][j] = moduli.reduce(pivot * M[i][j] - u * v[j]);
        }
        past = moduli.multiply(past, scale);
        scale = moduli.multiply(scale, pivot);
    }
    const Real inverse = ring.checked_inverse(moduli.multiply(scale, past));
    const Real factor = moduli.multiply(past, inverse);
    for (size_t i = 0; i < Size; ++i)
        for (size_t j = 0; j < Size; ++j) X.at(i, j) = moduli.multiply(M[i][j], factor);
    return moduli.multiply(moduli.multiply(scale, scale), inverse);
}

// By 2×2 blocks. The scalar `determinant` is multiplied by that of X.
template <class L>
void invert(Ring<L>& ring, const View<L>& X, const View<L>& determinant) {
    const size_t size = X.rows;
    if (ring.planes == 1 && size <= leaf_size) {
        return with_constant<leaf_size>(
            size, [&](auto side) { ring.scale_plane(determinant, invert_leaf<L, side>(ring, X)); });
    }
    if (size == 1) {
        ring.scale(determinant, X);
        return ring.invert(X);
    }
    const size_t half = size / 2, rest = size - half;
    const View<L> A = X.part(0, 0, half, half), B = X.part(0, half, half, rest);
    const View<L> C = X.part(half, 0, rest, half), D = X.part(half, half, rest, rest);
    invert(ring, A, determinant);
    Loan<L> loan(ring.arena);
    const View<L> W = loan.matrix(half, rest, ring.planes);
    ring.product(W, A, B, Mode::set);
    ring.product(D, C, W, Mode::subtract);
    invert(ring, D, determinant);
    const View<L> V = loan.matrix(rest, half, ring.planes);
    ring.product(V, C, A, Mode::set);
    ring.product(B, W, D, Mode::negate);
    ring.product(C, D, V, Mode::negate);
    ring.product(A, W, C, Mode::subtract);
}

// In [A | B] with a square A, B becomes A⁻¹B.
template <class L>
void solve(Ring<L>& ring, const View<L>& X, const View<L>& determinant) {
    const size_t size = X.rows, sides = X.columns - size;
    // Thin blocks waste little on their inverses, and thick ones make efficient products.
    const size_t block = size <= leaf_size ? size : std::clamp<size_t>(size / 64 * 8, 8, 48);
    for (size_t top = 0; top < size; top += block) {
        const size_t height = std::min(block, size - top), next = top + height,
                     right = X.columns - next;
        const View<L> pivot = X.part(top, top, height, height),
                      beside = X.part(top, next, height, right);
        invert(ring, pivot, determinant);
        Loan<L> loan(ring.arena);
        const View<L> old = loan.matrix(height, right, ring.planes);
        ring.copy(old, beside);
        ring.product(beside, pivot, old, Mode::set);
        ring.product(X.part(next, next, size - next, right), X.part(next, top, size - next, height),
                     beside, Mode::subtract);
    }
    for (size_t next = (size - 1) / block * block; next > 0; next -= block) {
        ring.product(X.part(next - block, size, block, sides),
                     X.part(next - block, next, block, size - next),
                     X.part(next, size, size - next, sides), Mode::subtract);
    }
}

// A similar matrix with nothing under its subdiagonal, and only 0 or 1 on that.
template <class L>
void make_hessenberg(Ring<L>& ring, const View<L>& H) {
    const size_t size = H.rows;
    Loan<L> loan(ring.arena);
    const View<L> scalar = loan.matrix(1, 1, ring.planes),
                  column = loan.matrix(size, 1, ring.planes);
    for (size_t k = 1; k < size; ++k) {
        const View<L> pivot = H.part(k, k - 1, 1, 1);
        // A lane that lacks a pivot adds a later row, and undoes that on the columns.
        auto lacking = ring.where_all_zero(pivot);
        for (size_t i = k + 1; i < size && any<L>(lacking); ++i) {
            const auto mended = lacking * (1 - ring.where_all_zero(H.part(i, k - 1, 1, 1)));
            if (!any<L>(mended)) continue;
            ring.add_multiple(H.part(k, k - 1, 1, size - k + 1), H.part(i, k - 1, 1, size - k + 1),
                              mended);
            ring.add_multiple(H.column(i), H.column(k), -mended);
            lacking -= mended;
        }
        if (!any<L>(1 - lacking)) continue;
        ring.copy(scalar, pivot);
        *scalar.data += lacking;
        ring.product(column, H.column(k), scalar, Mode::set);
        ring.copy(H.column(k), column);
        ring.invert(scalar);
        ring.scale(H.part(k, k - 1, 1, size - k + 1), scalar);
        const size_t rest = size - k - 1;
        if (rest == 0) break;
        const View<L> under = column.part(0, 0, rest, 1);
        ring.copy(under, H.part(k + 1, k - 1, rest, 1));
        ring.product(H.part(k + 1, k, rest, rest + 1), under, H.part(k, k, 1, rest + 1),
                     Mode::subtract);
        ring.product(H.column(k), H.part(0, k + 1, size, rest), under, Mode::add);
        if (size > 64) poll();
    }
}

// The coefficients of det(xI − H) as a row, the constant first. Those of the leading minors obey
// p[k + 1] = x·p[k] − Σ H[i, k]·p[i], over the i from which the subdiagonal is 1 down to row k.
template <class L>
void characteristic(Ring<L>& ring, const View<L>& H, const View<L>& coefficients) {
    make_hessenberg(ring, H);
    const size_t size = H.rows;
    Loan<L> loan(ring.arena);
    const View<L> p = loan.matrix(size + 1, size + 1, ring.planes),
                  weights = loan.matrix(1, size, ring.planes);
    ring.fill(p, 0);
    ring.fill(p.part(0, 0, 1, 1), 1);
    for (size_t k = 0; k < size; ++k) {
        size_t first = k;
        for (auto linked = splat<L>(1);; --first) {
            for (size_t plane = 0; plane < ring.planes; ++plane)
                weights.at(0, first, plane) = linked * H.at(first, k, plane);
            if (first == 0 || !any<L>(linked *= H.at(first, first - 1))) break;
        }
        ring.copy(p.part(k + 1, 1, 1, k + 1), p.part(k, 0, 1, k + 1));
        // In strips, to skip the zeros over the diagonal of p.
        for (size_t j = 0, strip = 32; j <= k; j += strip) {
            const size_t i = std::max(first, j), terms = k + 1 - i,
                         length = std::min(strip, k + 1 - j);
            ring.product(p.part(k + 1, j, 1, length), weights.part(0, i, 1, terms),
                         p.part(i, j, terms, length), Mode::subtract);
        }
        if (size > 64) poll();
    }
    ring.copy(coefficients, p.row(size));
}

}  // namespace quadext

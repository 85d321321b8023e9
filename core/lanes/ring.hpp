// An order modulo the primes of one vector, as a product of rings: one for each embedding of the
// steps that split. Where all do, each ring is the integers modulo p, and has one plane.
#pragma once

#include "lanes/products.hpp"

namespace quadext {

// Every coordinate as a double, or nothing if one has more than 51 bits.
inline std::vector<double> short_values(const Matrix& X) {
    if (X.words() > X.count() * X.coordinates.size()) return {};
    std::vector<double> values(X.count() * X.coordinates.size());
    double* next = values.data();
    for (const Limbs source : X.coordinates) {
        for (size_t k = 0; k < source.count(); ++k) {
            const Number a = source[k];
            if (!a.fits(51)) return {};
            *next++ = static_cast<double>(a.short_value());
        }
    }
    return values;
}

template <class L>
class Ring {
  public:
    using Real = typename L::Real;

    // With the primes from `first` on. The last prime fills the lanes that are left.
    Ring(const Splitting& splitting, size_t first, Arena<L>& arena)
        : moduli(gathered(splitting, first, splitting.primes, 1)),
          residue(moduli),
          arena(arena),
          planes(splitting.planes),
          splitting_(splitting),
          loan_(arena),
          tables_(loan_.matrix(1, 2 * splitting.table_size)) {
        for (size_t k = 0; k < tables_.columns; ++k)
            tables_.data[k] =
                moduli.reduce(gathered(splitting, first, splitting.tables + k, tables_.columns));
        if (!splitting.upper) return;
        const auto& [evaluation, elements, denominator] = *splitting.upper;
        evaluation_ = loan_.matrix(evaluation.rows, planes);
        for (size_t k = 0; k < evaluation.count(); ++k)
            evaluation_.data[k] = residue(evaluation.coordinates[0][k]);
        elements_ = embed(elements, loan_);
        const Real divisor = checked_inverse(residue(denominator[0]));
        for (size_t plane = 0; plane < splitting.degree(); ++plane)
            scale_plane(elements_.plane(plane), divisor);
    }

    // A stack has a plane for each coordinate, or for each embedding and coordinate above it.
    // It saves time to give the `short_values` of the matrix, where it has them.
    View<L> embed(const Matrix& X, Loan<L>& loan, const std::vector<double>& values = {}) {
        const View<L> stack = loan.matrix(X.rows, X.columns, splitting_.degree());
        for (size_t start = 0; start < X.count(); start += piece_size()) {
            const View<L> piece = piece_of(stack, start);
            for (size_t k = 0; k < piece.rows; ++k) {
                Real* line = &piece.at(k, 0);
                if (values.empty()) {
                    for (size_t j = 0; j < piece.columns; ++j)
                        line[j] = residue(X.coordinates[k][start + j]);
                    continue;
                }
                const Moduli<L> near = moduli;
                const double* source = &values[k * X.count() + start];
                for (size_t j = 0, end = piece.columns; j < end; ++j)
                    line[j] = near.reduce(splat<L>(source[j]));
            }
            const Real* table = tables_.data;
            for (size_t step = 0, below = 1; step < splitting_.degrees.size(); ++step) {
                const size_t degree = splitting_.degrees[step];
                transform(piece, table, below, degree);
                table += below * degree * degree;
                below *= degree;
            }
        }
        return stack;
    }

    // The way back: ``write(piece, start)`` gets the coordinates of the entries from `start` on.
    template <class Write>
    void unembed(const View<L>& stack, const Write& write) {
        for (size_t start = 0; start < stack.rows * stack.columns; start += piece_size()) {
            const View<L> piece = piece_of(stack, start);
            const Real* table = tables_.data + tables_.columns;
            for (size_t step = splitting_.degrees.size(), below = splitting_.embeddings;
                 step-- > 0;) {
                const size_t degree = splitting_.degrees[step];
                below /= degree;
                table -= below * degree * degree;
                transform(piece, table, below, degree);
            }
            write(piece, start);
        }
    }

    // Products are in the ring of this embedding from now on, and `own` is a stack's matrix there.
    void enter(size_t embedding) { embedding_ = embedding; }
    [[nodiscard]] View<L> own(const View<L>& stack) const {
        return {&stack.at(0, 0, embedding_), stack.rows, stack.columns, stack.stride,
                stack.plane_stride * splitting_.embeddings};
    }

    // A step of degree d that does not split takes 2d − 1 products, which for d = 2 are Gauss's
    // three.
    void product(const View<L>& C, const View<L>& A, const View<L>& B, Mode mode) {
        if (planes == 1) return multiply(moduli, C, A, B, mode);
        if (C.rows == 0 || C.columns == 0) return;
        Loan<L> loan(arena);
        const size_t points = evaluation_.rows;
        const View<L> left = evaluated(A, loan), right = evaluated(B, loan);
        const View<L> values = loan.matrix(C.rows, C.columns, points);
        for (size_t point = 0; point < points; ++point)
            multiply(moduli, values.plane(point), left.plane(point), right.plane(point), Mode::set);
        for (size_t i = 0; i < C.rows; ++i)
            multiply(moduli, C.across(i, planes), own(elements_).across(0, planes),
                     values.across(i, points), mode);
        poll();
    }

    void scale(const View<L>& X, const View<L>& scalar) {
        if (planes == 1) return scale_plane(X, *scalar.data);
        // Each row is evaluated before it is written, so it may be its own factor.
        for (size_t i = 0; i < X.rows; ++i) product(X.row(i), scalar, X.row(i), Mode::set);
    }

    void scale_plane(const View<L>& X, Real factor) const {
        const Moduli<L> near = moduli;
        for (size_t i = 0; i < X.rows; ++i) {
            Real* row = &X.at(i, 0);
            for (size_t j = 0, end = X.columns; j < end; ++j)
                row[j] = near.multiply(row[j], factor);
        }
    }

    // A lane in which it is no unit becomes unlucky.
    void invert(const View<L>& scalar) {
        if (planes == 1) return void(*scalar.data = checked_inverse(*scalar.data));
        // Gauss–Jordan on x·y = 1, with the matrix that multiplies by x.
        Loan<L> loan(arena);
        const View<L> basis = loan.matrix(1, planes, planes),
                      system = loan.matrix(planes, planes + 1);
        fill(basis, 0);
        for (size_t k = 0; k < planes; ++k) {
            basis.at(0, k, k) = splat<L>(1);
            system.at(k, planes) = splat<L>(k == 0 ? 1 : 0);
        }
        product({system.data, 1, planes, planes, system.stride}, scalar, basis, Mode::set);
        for (size_t k = 0; k < planes; ++k) {
            const auto add_row = [&](size_t to, size_t from, Real factor) {
                for (size_t j = k; j <= planes; ++j)
                    system.at(to, j) =
                        moduli.reduce(system.at(to, j) + factor * system.at(from, j));
            };
            for (size_t i = k + 1; i < planes; ++i)
                if (const Real lacking = where_zero<L>(system.at(k, k)); any<L>(lacking))
                    add_row(k, i, lacking);
            scale_plane(system.row(k), checked_inverse(system.at(k, k)));
            for (size_t i = 0; i < planes; ++i)
                if (i != k) add_row(i, k, -system.at(i, k));
        }
        for (size_t k = 0; k < planes; ++k) scalar.at(0, 0, k) = system.at(k, planes);
    }

    Real checked_inverse(Real a) {
        failures_ += where_zero<L>(a);
        return moduli.invert(a);
    }

    [[nodiscard]] Status status(size_t lane, bool is_consistent) const {
        if (failures_[lane] != 0) return unlucky;
        return is_consistent ? lucky : inconsistent;
    }

    // 1 in the lanes where a whole matrix is zero.
    [[nodiscard]] Real where_all_zero(const View<L>& X) const {
        Real zero = splat<L>(1);
        each_entry(
            X, [&](size_t i, size_t j, size_t plane) { zero *= where_zero<L>(X.at(i, j, plane)); });
        return zero;
    }

    void fill(const View<L>& X, double integer) const {
        each_entry(X, [&](size_t i, size_t j, size_t plane) {
            X.at(i, j, plane) = splat<L>(plane == 0 ? integer : 0);
        });
    }
    void copy(const View<L>& to, const View<L>& from) const {
        each_entry(to, [&](size_t i, size_t j, size_t plane) {
            to.at(i, j, plane) = from.at(i, j, plane);
        });
    }
    void add_multiple(const View<L>& to, const View<L>& from, Real factor) const {
        each_entry(to, [&](size_t i, size_t j, size_t plane) {
            to.at(i, j, plane) = moduli.reduce(to.at(i, j, plane) + factor * from.at(i, j, plane));
        });
    }

    const Moduli<L> moduli;
    const Reducer<L> residue;
    Arena<L>& arena;
    const size_t planes;

  private:
    static Real gathered(const Splitting& splitting, size_t first, const std::int32_t* values,
                         size_t stride) {
        Real lanes{};
        for (size_t lane = 0; lane < width<L>; ++lane)
            lanes[lane] = values[std::min(first + lane, splitting.prime_count - 1) * stride];
        return lanes;
    }

    template <class Visit>
    void each_entry(const View<L>& X, const Visit& visit) const {
        for (size_t plane = 0, rows = X.rows, columns = X.columns; plane < planes; ++plane)
            for (size_t i = 0; i < rows; ++i)
                for (size_t j = 0; j < columns; ++j) visit(i, j, plane);
    }

    // So many entries, with all their coordinates, stay in the first cache through every step.
    [[nodiscard]] size_t piece_size() const {
        return std::max<size_t>(512 / splitting_.degree() / 4 * 4, 16);
    }
    [[nodiscard]] View<L> piece_of(const View<L>& stack, size_t start) const {
        if (start % (64 * piece_size()) == piece_size() * 63) poll();
        const size_t length = std::min(piece_size(), stack.rows * stack.columns - start);
        return {stack.data + start, splitting_.degree(), length, stack.plane_stride, 0};
    }

    // One step's square matrix, which depends on the embedding of the steps below it.
    void transform(const View<L>& piece, const Real* tables, size_t below, size_t degree) {
        const Moduli<L> near = moduli;
        const size_t length = piece.columns;
        for (size_t above = 0; above < piece.rows; above += below * degree) {
            for (size_t path = 0; path < below; ++path) {
                const Real* table = tables + path * degree * degree;
                const View<L> lines{&piece.at(above + path, 0), degree, length,
                                    below * piece.stride, 0};
                if (degree == 2) {
                    const Real a = table[0], b = table[1], c = table[2], d = table[3];
                    Real *first = lines.data, *second = first + lines.stride;
                    for (size_t j = 0; j < length; ++j) {
                        const Real x = first[j], y = second[j];
                        first[j] = near.reduce(a * x + b * y);
                        second[j] = near.reduce(c * x + d * y);
                    }
                    continue;
                }
                Loan<L> loan(arena);
                const View<L> old = loan.matrix(degree, length);
                for (size_t k = 0; k < degree; ++k)
                    std::copy_n(&lines.at(k, 0), length, &old.at(k, 0));
                multiply(moduli, lines, {const_cast<Real*>(table), degree, degree, degree, 0}, old,
                         Mode::set);
            }
        }
    }

    View<L> evaluated(const View<L>& X, Loan<L>& loan) {
        const View<L> values = loan.matrix(X.rows, X.columns, evaluation_.rows);
        for (size_t i = 0; i < X.rows; ++i)
            multiply(moduli, values.across(i, evaluation_.rows), evaluation_, X.across(i, planes),
                     Mode::set);
        return values;
    }

    const Splitting& splitting_;
    Loan<L> loan_;
    View<L> tables_, evaluation_{}, elements_{};
    size_t embedding_ = 0;
    // Not zero in the lanes whose prime has met a pivot that is no unit.
    Real failures_{};
};

}  // namespace quadext

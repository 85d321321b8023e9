// Gauss–Jordan elimination in place, by halves of the columns, so that it is nearly all products.
//
// To sweep a panel is to turn [[P, B], [C, D]], with the pivots in P, into [[P⁻¹, P⁻¹B], [−CP⁻¹,
// D − CP⁻¹B]]. The columns of its pivots then say what the same steps do to any other column.
#include <numeric>

#include "finite/matrices.hpp"
#include "threads.hpp"

namespace quadext::finite {

// If the panel is not read afterwards, only the pivots are found.
void Field::sweep_narrow(const View& panel, size_t top, bool is_read, Pivots& found) const {
    const Scratch<Byte> room((panel.rows + panel.columns + 1) * size);
    Byte *const inverse = room, *const lead = inverse + size,
                *const column = lead + row_bytes(panel.columns);
    for (size_t j = 0; j < panel.columns && top < panel.rows; ++j) {
        size_t i = top;
        while (i < panel.rows && is_zero(panel.row(i) + j * size, size)) ++i;
        if (i == panel.rows) continue;
        if (i != top)
            std::swap_ranges(panel.row(i), panel.row(i) + row_bytes(panel.columns), panel.row(top));
        found.columns.push_back(j);
        found.rows.push_back(i);
        Byte* const pivot = panel.row(top) + j * size;
        if (found.product != nullptr) multiply(found.product, found.product, pivot);
        const size_t first = is_read ? 0 : top + 1, left = is_read ? 0 : j + 1;
        const size_t height = panel.rows - first, width = panel.columns - left;
        const View own = part(panel.band(top++, 1), left, width), rest = panel.band(first, height);
        if (height == 0 || width == 0) break;
        invert(inverse, pivot);
        copy(*this, dense(column, height, 1), part(rest, j, 1));
        if (is_read) {
            clear(*this, part(panel, j, 1));
            set_one(pivot, 0);
        }
        negate(inverse, inverse, size);
        std::memset(lead, 0, row_bytes(width));
        add_product(dense(lead, 1, width), single(inverse), own);
        add_product(part(rest, left, width), dense(column, height, 1), dense(lead, 1, width));
        if (is_read) negate(own.data, lead, row_bytes(width));
    }
}

namespace {

class Elimination {
  public:
    Elimination(const Field& field, const View& matrix, Byte* product) : F(field), A(matrix) {
        found_.columns.reserve(std::min(A.rows, A.columns));
        found_.rows.reserve(std::min(A.rows, A.columns));
        found_.product = product;
    }

    [[nodiscard]] const Pivots& found() const { return found_; }
    [[nodiscard]] size_t exchanges() const { return exchanges_; }

    // Sweeps these columns, in the rows from `first` on. Unless they are read, only the pivots
    // count.
    void sweep(size_t first, size_t left, size_t width, bool is_read = true) {
        const size_t top = found_.rank(), rows = A.rows - first;
        if (top == A.rows) return;
        if (left > 0) poll();
        const size_t few = std::min(width + F.spare_rows, A.rows - top);
        // One failure shows that the matrix has a structure, so wide trials would go on failing.
        const bool is_worth =
            width <= F.narrow ? rows > 2 * few : 2 * rows >= 3 * few && !has_failed_;
        if (is_worth && few >= width && sweep_by_product(first, left, width, few)) return;
        if (width <= F.narrow) {
            F.sweep_narrow(F.part(A, left, width).band(first, rows), top - first, is_read, found_);
            return record(top, first, left, width);
        }
        const size_t half = pieces_of(width, 2 * F.narrow) * F.narrow;
        sweep(first, left, half);
        const size_t middle = found_.rank();
        repeat_steps(first, top, F.part(A, left + half, width - half));
        sweep(first, left + half, width - half);
        repeat_steps(first, middle, F.part(A, left, half));
    }

    // Clears each panel downward only, which is a third of the work. It gives their first rows.
    std::vector<size_t> sweep_down(bool is_read) {
        std::vector<size_t> tops;
        for (size_t left = 0, width = 0; left < A.columns; left += width) {
            const size_t top = found_.rank(), rest = A.columns - left;
            if (top == A.rows) break;
            width =
                std::min(rest, pieces_of(std::min(rest, A.rows - top), 6 * F.narrow) * F.narrow);
            sweep(top, left, width, is_read || width < rest);
            if (width < rest) repeat_steps(top, top, F.part(A, left + width, rest - width));
            if (is_read && found_.rank() > top) tops.push_back(top);
        }
        return tops;
    }

    // C += the columns of the pivots from `top` on, in the rows of `source`, times B.
    void add_combination(const View& C, const View& source, size_t top, const View& B) const {
        if (C.rows == 0 || is_zero(F, B)) return;
        const size_t* const columns = &found_.columns[top];
        const size_t left = F.has_bits() ? columns[0] / 64 * 64 : columns[0];
        const size_t span = columns[B.rows - 1] + 1 - left;
        if (span == B.rows) return F.add_product(C, F.part(source, left, span), B);
        if (span > 2 * B.rows + F.narrow)
            return F.add_product(C, taken(F, source, {0, C.rows}, {columns, columns + B.rows}), B);
        const Matrix spread(F, span, B.columns);
        for (size_t k = 0; k < B.rows; ++k)
            copy(F, spread.band(columns[k] - left, 1), B.band(k, 1));
        F.add_product(C, F.part(source, left, span), spread);
    }

    // The rank. The product of the pivots becomes the determinant.
    size_t finish() {
        if (found_.product == nullptr) return found_.rank();
        if (exchanges_ % 2 == 1) F.negate(found_.product, found_.product, F.size);
        if (found_.rank() < A.rows) std::memset(found_.product, 0, F.size);
        return found_.rank();
    }

  private:
    // Does to X what the pivots from `top` on did to their own panel.
    void repeat_steps(size_t first, size_t top, const View& X) const {
        const View lead = X.band(top, found_.rank() - top);
        if (is_zero(F, lead)) return;
        const Matrix B(F, lead);
        clear(F, lead);
        add_combination(X.band(first, A.rows - first), A.band(first, A.rows - first), top, B);
    }

    // Takes the new pivots to the indices of A, and exchanges their rows outside `done`.
    void record(size_t top, size_t first, size_t left, size_t done) {
        const size_t start = F.row_bytes(left), end = F.row_bytes(left + done);
        for (size_t k = top; k < found_.rank(); ++k) {
            found_.columns[k] += left;
            if ((found_.rows[k] += first) == k) continue;
            ++exchanges_;
            Byte *const own = A.row(k), *const other = A.row(found_.rows[k]);
            std::swap_ranges(own, own + start, other);
            std::swap_ranges(own + end, own + F.row_bytes(A.columns), other + end);
        }
    }

    // If a few rows hold a pivot for each column, one product does all the others.
    bool sweep_by_product(size_t first, size_t left, size_t width, size_t few) {
        const size_t top = found_.rank();
        const View panel = F.part(A, left, width);
        const Matrix trial(F, panel.band(top, few)), product(F, 1, 1);
        if (found_.product != nullptr) std::memcpy(product.data, found_.product, F.size);
        Elimination inner(F, trial, found_.product != nullptr ? product.data : nullptr);
        inner.sweep(0, 0, width);
        if (inner.found_.rank() < width) return has_failed_ = true, false;
        if (found_.product != nullptr) std::memcpy(found_.product, product.data, F.size);
        for (size_t k = 0; k < width; ++k) {
            found_.columns.push_back(k);
            found_.rows.push_back(inner.found_.rows[k]);
        }
        record(top, top, left, 0);
        const View inverse = trial.band(0, width);
        copy(F, panel.band(top, width), inverse);
        negate(F, inverse);
        for (const View& rows :
             {panel.band(first, top - first), panel.band(top + width, A.rows - top - width)}) {
            if (is_zero(F, rows)) continue;
            const Matrix before(F, rows);
            clear(F, rows);
            F.add_product(rows, before, inverse);
        }
        return true;
    }

    const Field& F;
    View A;
    Pivots found_;
    size_t exchanges_ = 0;
    bool has_failed_ = false;
};

}  // namespace

size_t rank(const Field& F, const View& X, Byte* determinant) {
    const Matrix A(F, X);
    if (determinant != nullptr) F.set_one(determinant, 0);
    Elimination elimination(F, A, determinant);
    elimination.sweep_down(false);
    return elimination.finish();
}

size_t invert(const Field& F, const View& inverse, const View& X, Byte* determinant) {
    copy(F, inverse, X);
    if (determinant != nullptr) F.set_one(determinant, 0);
    Elimination elimination(F, inverse, determinant);
    elimination.sweep(0, 0, X.columns);
    const std::vector<size_t>& swaps = elimination.found().rows;
    if (swaps.size() == X.rows && elimination.exchanges() > 0) {
        // Each exchange of rows in X is one of columns in its inverse, in the opposite order.
        std::vector<size_t> order(X.rows);
        std::iota(order.begin(), order.end(), 0);
        for (size_t k = X.rows; k-- > 0;) std::swap(order[k], order[swaps[k]]);
        const Matrix swept(F, inverse);
        clear(F, inverse);
        take(F, inverse, swept, {0, X.rows}, {order.data(), order.data() + X.rows});
    }
    return elimination.finish();
}

Reduced reduced(const Field& F, Matrix A) {
    Elimination elimination(F, A, nullptr);
    const std::vector<size_t> tops = elimination.sweep_down(true);
    const std::vector<size_t>& columns = elimination.found().columns;
    Indices pivots(columns.data(), columns.data() + columns.size());
    Indices free = pivots.others(A.columns);
    Matrix rest = taken(F, A, {0, pivots.size()}, free);
    // Only these columns still have to be cleared upward.
    for (size_t k = tops.size(), bottom = rest.rows; k-- > 1; bottom = tops[k]) {
        const Matrix B(F, rest.band(tops[k], bottom - tops[k]));
        negate(F, B);
        elimination.add_combination(rest.band(0, tops[k]), A.band(0, tops[k]), tops[k], B);
    }
    return {std::move(pivots), std::move(free), std::move(rest)};
}

void write_echelon_form(const Field& F, const View& target, const Reduced& form) {
    size_t i = 0;
    for (const auto [pivot, pivots] : form.pivots.runs()) {
        for (size_t j = pivot; j < pivot + pivots; ++j, ++i) {
            F.set_one(target.row(i), j);
            size_t from = 0;
            for (const auto [first, count] : form.free.runs()) {
                if (first > j) copy_run(F, target.row(i), first, form.rest.row(i), from, count);
                from += count;
            }
        }
    }
}

}  // namespace quadext::finite

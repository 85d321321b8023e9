// The characteristic polynomial, as the product of those on one invariant subspace after another.
#include "finite/matrices.hpp"
#include "threads.hpp"

namespace quadext::finite {
namespace {

bool is_zero_line(const Byte* place) {
    Word any = 0;
    for (size_t k = 0; k < 64; k += 8) any |= load<Word>(place + k);
    return any == 0;
}

// The first column in which the row is not zero, or `columns`.
size_t first_used(const Field& F, const Byte* row, size_t columns) {
    const size_t bytes = F.row_bytes(columns);
    size_t k = 0;
    while (k + 64 <= bytes && is_zero_line(row + k)) k += 64;
    while (k + 8 <= bytes && load<Word>(row + k) == 0) k += 8;
    while (k < bytes && row[k] == 0) ++k;
    if (k == bytes) return columns;
    return (8 * k + static_cast<size_t>(__builtin_ctz(row[k]))) / F.bits;
}

// The column after the last such one.
size_t end_of_used(const Field& F, const Byte* row, size_t columns) {
    size_t k = F.row_bytes(columns);
    while (k >= 64 && is_zero_line(row + k - 64)) k -= 64;
    while (k >= 8 && load<Word>(row + k - 8) == 0) k -= 8;
    while (k > 0 && row[k - 1] == 0) --k;
    if (k == 0) return 0;
    return (8 * k + 23 - static_cast<size_t>(__builtin_clz(row[k - 1]))) / F.bits + 1;
}

// Rows of coefficients. The shifts of g are a Toeplitz matrix, and f is cut into pieces that share
// it.
Matrix polynomial_product(const Field& F, const View& f, const View& g) {
    const size_t length = F.has_bits() || f.columns < 48 ? f.columns : f.columns < 200 ? 8 : 32;
    const size_t pieces = pieces_of(f.columns, length), width = length + g.columns - 1;
    Matrix total(F, 1, f.columns + g.columns - 1);
    const Matrix shifts(F, length, width);
    for (size_t i = 0; i < length; ++i) copy_run(F, shifts.row(i), i, g.data, 0, g.columns);
    if (pieces == 1) return F.add_product(total, f, shifts), std::move(total);
    const Matrix cut(F, pieces, length), parts(F, pieces, width);
    copy_run(F, cut.data, 0, f.data, 0, f.columns);
    F.add_product(parts, cut, shifts);
    for (size_t i = 0, left = 0; i < pieces; ++i, left += length) {
        Byte* const place = total.data + left * F.size;
        F.add(place, place, parts.row(i), std::min(width, total.columns - left) * F.size);
    }
    return total;
}

// x^r − Σ c_i·x^i, with the c_i down the first column of `relation`.
Matrix polynomial_of(const Field& F, const View& relation) {
    const size_t r = relation.rows;
    Matrix found(F, 1, r + 1);
    for (size_t i = 0; i < r; ++i) copy_run(F, found.data, r - i, relation.row(i), 0, 1);
    negate(F, found);
    F.set_one(found.data, 0);
    return found;
}

class Characteristic {
  public:
    Characteristic(const Field& field, const View& X) : F(field), root_(F, 1, 1) {
        for (split(X); !pending_.empty();) {
            const Matrix M = std::move(pending_.back());
            pending_.pop_back();
            split(M);
        }
        keep_root();
        while (factors_.size() > 1) join_last_factors();
    }

    [[nodiscard]] const View& product() const { return factors_.front(); }

  private:
    void split(const View& M) {
        if (M.rows == 1) return count_root(M.data, 0);
        poll();
        if (!split_triangular(M)) split_cyclic(M);
    }

    // Leaves the blocks on the diagonal for later, if there are zeros below or above them.
    bool split_triangular(const View& M) {
        const size_t n = M.rows;
        bool is_split = false;
        const auto keep = [&](size_t first, size_t end) {
            if (!(is_split = end - first < n)) return;
            if (end - first == 1) return count_root(M.row(first), first);
            pending_.push_back(taken(F, M, {first, end - first}, {first, end - first}));
        };
        for (size_t i = n, end = n, reach = n; i-- > 0;)
            if ((reach = std::min(reach, first_used(F, M.row(i), n))) >= i)
                keep(i, std::exchange(end, i));
        if (is_split) return true;
        for (size_t i = 0, first = 0, reach = 0; i < n; ++i)
            if ((reach = std::max(reach, end_of_used(F, M.row(i), n))) <= i + 1)
                keep(std::exchange(first, i + 1), i + 1);
        return is_split;
    }

    // The first v·M^r that depends on those before it gives a factor. M on the quotient by their
    // span has the others.
    void split_cyclic(const View& M) {
        const size_t n = M.rows;
        const Matrix turned = F.prefers_columns ? transposed(F, M) : Matrix(F, 0, 0);
        Matrix K(F, 1, n);
        F.set_one(K.data, 0);
        for (size_t count = expected_ + 1;; count *= 8) {
            Matrix longer(F, count + count / 2 > n ? n + 1 : count, n);
            copy(F, longer, K);
            for (size_t i = K.rows; i < longer.rows; ++i) {
                if (i % 32 == 0 || n > 32) poll();
                if (F.prefers_columns)
                    F.add_product(F.dense(longer.row(i), n, 1), turned,
                                  F.dense(longer.row(i - 1), n, 1));
                else
                    F.add_product(longer.band(i, 1), longer.band(i - 1, 1), M);
            }
            K = std::move(longer);
            const Reduced relations = reduced(F, transposed(F, K));
            if (relations.free.size() == 0) continue;
            expected_ = relations.pivots.size();
            keep_factor(polynomial_of(F, relations.rest));
            if (expected_ < n) keep_quotient(M, reduced(F, {F, K.band(0, expected_)}));
            return;
        }
    }

    void keep_quotient(const View& M, const Reduced& span) {
        // Only entries that are not reduced can make these differ.
        require(span.pivots.size() == expected_, "The entries do not lie in the field.");
        Matrix quotient = taken(F, M, span.free, span.free);
        negate(F, span.rest);
        F.add_product(quotient, taken(F, M, span.free, span.pivots), span.rest);
        pending_.push_back(std::move(quotient));
    }

    // One root often comes many times running, and then its factor is found by squaring.
    void count_root(const Byte* row, size_t column) {
        const Scratch<Byte> root(F.size);
        std::memset(root, 0, F.size);
        copy_run(F, root, 0, row, column, 1);
        if (std::memcmp(root, root_.data, F.size) != 0) keep_root();
        std::memcpy(root_.data, root, F.size);
        ++repeats_;
    }

    void keep_root() {
        if (repeats_ == 0) return;
        Matrix power = polynomial_of(F, root_);
        for (int bit = 62 - __builtin_clzl(repeats_); bit >= 0; --bit) {
            power = polynomial_product(F, power, power);
            if ((repeats_ >> bit) % 2 == 1)
                power = polynomial_product(F, polynomial_of(F, root_), power);
        }
        repeats_ = 0;
        keep_factor(std::move(power));
    }

    void keep_factor(Matrix factor) {
        factors_.push_back(std::move(factor));
        // Factors of like degree are multiplied, so that there are few long products.
        while (factors_.size() > 1 &&
               factors_.back().columns >= factors_[factors_.size() - 2].columns)
            join_last_factors();
    }

    void join_last_factors() {
        const Matrix last = std::move(factors_.back());
        factors_.pop_back();
        Matrix& other = factors_.back();
        other = last.columns < other.columns ? polynomial_product(F, last, other)
                                             : polynomial_product(F, other, last);
    }

    const Field& F;
    std::vector<Matrix> pending_, factors_;
    Matrix root_;
    size_t repeats_ = 0;
    // The degree of the last cyclic factor, which the next one seldom passes.
    size_t expected_ = 16;
};

}  // namespace

void characteristic_polynomial(const Field& F, const View& target, const View& X) {
    copy(F, target, Characteristic(F, X).product());
}

}  // namespace quadext::finite

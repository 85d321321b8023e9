// The characteristic polynomial, as the product of those on one invariant subspace after another.
#include "finite/matrices.hpp"
#include "threads.hpp"

namespace quadext::finite {
namespace {

// The first column in which the row is not zero, or `columns`.
size_t first_used(const Field& F, const Byte* row, size_t columns) {
    const size_t bytes = F.row_bytes(columns);
    size_t k = 0;
    while (k + 8 <= bytes && load<Word>(row + k) == 0) k += 8;
    while (k < bytes && row[k] == 0) ++k;
    if (k == bytes) return columns;
    return (8 * k + static_cast<size_t>(__builtin_ctz(row[k]))) / F.bits;
}

// The column after the last such one.
size_t end_of_used(const Field& F, const Byte* row, size_t columns) {
    size_t k = F.row_bytes(columns);
    while (k >= 8 && load<Word>(row + k - 8) == 0) k -= 8;
    while (k > 0 && row[k - 1] == 0) --k;
    if (k == 0) return 0;
    return (8 * k + 23 - static_cast<size_t>(__builtin_clz(row[k - 1]))) / F.bits + 1;
}

class Characteristic {
  public:
    Characteristic(const Field& field, const View& X) : F(field), product_(F, 1, 1) {
        F.set_one(product_.data, 0);
        for (split(X); !pending_.empty();) {
            const Matrix M = std::move(pending_.back());
            pending_.pop_back();
            split(M);
        }
    }

    [[nodiscard]] const View& product() const { return product_; }

  private:
    void split(const View& M) {
        poll();
        if (M.rows == 1) return multiply_by(M);
        if (!split_triangular(M)) split_cyclic(M);
    }

    // Leaves the blocks on the diagonal for later, if there are zeros below or above them.
    bool split_triangular(const View& M) {
        const size_t n = M.rows, before = pending_.size();
        const auto keep = [&](size_t first, size_t end) {
            if (end - first < n)
                pending_.push_back(taken(F, M, {first, end - first}, {first, end - first}));
        };
        for (size_t i = n, end = n, reach = n; i-- > 0;)
            if ((reach = std::min(reach, first_used(F, M.row(i), n))) >= i)
                keep(i, std::exchange(end, i));
        if (pending_.size() > before) return true;
        for (size_t i = 0, first = 0, reach = 0; i < n; ++i)
            if ((reach = std::max(reach, end_of_used(F, M.row(i), n))) <= i + 1)
                keep(std::exchange(first, i + 1), i + 1);
        return pending_.size() > before;
    }

    // The first v·M^r that depends on those before it gives a factor. M on the quotient by their
    // span has the others.
    void split_cyclic(const View& M) {
        const size_t n = M.rows;
        const Matrix turned = F.prefers_columns ? transposed(F, M) : Matrix(F, 0, 0);
        Matrix K(F, 1, n);
        F.set_one(K.data, 0);
        for (size_t count = expected_ + 1;; count *= 2) {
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
            multiply_by(relations.rest);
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

    // By x^r − Σ c_i·x^i, with the c_i down the first column of `relation`.
    void multiply_by(const View& relation) {
        const size_t r = relation.rows;
        const Matrix factor(F, 1, r + 1);
        for (size_t i = 0; i < r; ++i) copy_run(F, factor.data, r - i, relation.row(i), 0, 1);
        negate(F, factor);
        F.set_one(factor.data, 0);
        const bool is_shorter = factor.columns < product_.columns;
        const View &few = is_shorter ? factor : product_, &many = is_shorter ? product_ : factor;
        Matrix total(F, 1, product_.columns + r);
        const Matrix shifts(F, few.columns, total.columns);
        for (size_t i = 0; i < shifts.rows; ++i)
            copy_run(F, shifts.row(i), i, many.data, 0, many.columns);
        F.add_product(total, few, shifts);
        product_ = std::move(total);
    }

    const Field& F;
    Matrix product_;
    std::vector<Matrix> pending_;
    // The degree of the last cyclic factor, which the next one seldom passes.
    size_t expected_ = 16;
};

}  // namespace

void characteristic_polynomial(const Field& F, const View& target, const View& X) {
    copy(F, target, Characteristic(F, X).product());
}

}  // namespace quadext::finite

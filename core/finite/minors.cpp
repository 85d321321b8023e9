// The search for a singular square submatrix.
//
// Eliminate on the entry (i, j), and keep the rows below it and the columns to its right. The
// minors of what is left are, but for a factor, those of the whole that begin with row i and column
// j. So each minor is one entry somewhere in this recursion, and costs two products.
#include "finite/matrices.hpp"
#include "threads.hpp"

namespace quadext::finite {
namespace {

class Search {
  public:
    Search(const Field& field, const View& X, size_t most)
        : F(field),
          most_(most),
          row_(F, 1, X.columns),
          copied_(F, most > 1 ? X.rows : 0, X.columns) {
        levels_.reserve(most);
        for (size_t depth = 1; depth < most; ++depth)
            levels_.emplace_back(F, X.rows - depth, X.columns - depth);
        visit(X, 0, 0);
    }

    std::optional<Minor> best;

  private:
    // S begins at (top, left) of the whole, and `path_` holds the pivots that led to it.
    void visit(const View& S, size_t top, size_t left) {
        const size_t depth = path_.first.size();
        for (size_t i = 0; i < S.rows; ++i) {
            for (size_t j = 0; j < S.columns; ++j) {
                if (!is_zero(S.row(i) + j * F.size, F.size)) continue;
                best = path_;
                best->first.push_back(top + i);
                best->second.push_back(left + j);
                most_ = depth;  // Only a smaller one is still of interest.
                return;
            }
        }
        for (size_t i = 0; i + 1 < S.rows; ++i) {
            for (size_t j = 0; j + 1 < S.columns; ++j) {
                if (depth + 2 > most_) return;
                path_.first.push_back(top + i);
                path_.second.push_back(left + j);
                visit(eliminated(S, i, j, levels_[depth].data), top + i + 1, left + j + 1);
                path_.first.pop_back();
                path_.second.pop_back();
            }
        }
    }

    // The pivot times the Schur complement, which takes no inverse.
    View eliminated(const View& S, size_t i, size_t j, Byte* room) {
        const View T = F.dense(room, S.rows - i - 1, S.columns - j - 1),
                   below = S.band(i + 1, T.rows);
        const size_t count = T.rows * T.columns;
        if ((since_poll_ += count) > 1024) since_poll_ = 0, poll();
        copy(F, F.dense(copied_.data, T.rows, T.columns), F.part(below, j + 1, T.columns));
        std::memset(room, 0, count * F.size);
        F.add_product(F.dense(room, 1, count), single(S.row(i) + j * F.size),
                      F.dense(copied_.data, 1, count));
        F.negate(row_.data, S.row(i) + (j + 1) * F.size, T.stride);
        F.add_product(T, F.part(below, j, 1), F.dense(row_.data, 1, T.columns));
        return T;
    }

    const Field& F;
    size_t most_, since_poll_ = 0;
    Matrix row_, copied_;
    std::vector<Matrix> levels_;
    Minor path_;
};

// With no entry zero, all are one.
std::optional<Minor> among_bits(const View& X, size_t most) {
    for (size_t i = 0; i < X.rows; ++i)
        for (size_t j = 0; j < X.columns; ++j)
            if ((X.row(i)[j / 8] >> j % 8 & 1) == 0) return Minor{{i}, {j}};
    return most > 1 ? std::optional(Minor{{0, 1}, {0, 1}}) : std::nullopt;
}

}  // namespace

std::optional<Minor> singular_minor(const Field& F, const View& X, size_t most) {
    most = std::min({most, X.rows, X.columns});
    if (most == 0) return std::nullopt;
    return F.has_bits() ? among_bits(X, most) : Search(F, X, most).best;
}

}  // namespace quadext::finite

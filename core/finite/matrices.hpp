// What is written once for every finite field. A result goes to a matrix of zeros of its shape.
#pragma once

#include <optional>
#include <utility>

#include "finite/field.hpp"

namespace quadext::finite {

// It begins as zeros.
class Matrix : public View {
  public:
    Matrix(const Field& F, size_t height, size_t width)
        : View(F.dense(nullptr, height, width)), bytes_(checked_size(height, stride) + 1) {
        data = bytes_.data();
    }
    Matrix(const Field& F, const View& X);
    Matrix(Matrix&&) = default;
    Matrix& operator=(Matrix&&) = default;
    Matrix(const Matrix&) = delete;
    Matrix& operator=(const Matrix&) = delete;
    ~Matrix() = default;

  private:
    std::vector<Byte> bytes_;
};

// A list of indices, as runs of consecutive ones.
class Indices {
  public:
    struct Run {
        size_t first, count;
    };
    Indices() = default;
    Indices(size_t first, size_t count) { add(first, count); }
    Indices(const size_t* first, const size_t* last) {
        std::for_each(first, last, [&](size_t index) { add(index); });
    }
    void add(size_t first, size_t count = 1);
    // Those below `length` that are not among these, which ascend.
    [[nodiscard]] Indices others(size_t length) const;
    [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
    [[nodiscard]] size_t size() const { return size_; }

  private:
    std::vector<Run> runs_;
    size_t size_ = 0;
};

// layout.cpp
void copy(const Field& F, const View& target, const View& X);
void clear(const Field& F, const View& X);
void negate(const Field& F, const View& X);
bool is_zero(const Field& F, const View& X);
// `count` entries of one row go to another, from and to any column.
void copy_run(const Field& F, Byte* target, size_t to, const Byte* source, size_t from,
              size_t count);
void take(const Field& F, const View& target, const View& X, const Indices& rows,
          const Indices& columns);
Matrix taken(const Field& F, const View& X, const Indices& rows, const Indices& columns);
void transpose(const Field& F, const View& target, const View& X);
Matrix transposed(const Field& F, const View& X);

// elimination.cpp
// The reduced echelon form: its pivots, and its nonzero rows in the columns without one.
struct Reduced {
    Indices pivots, free;
    Matrix rest;
};
Reduced reduced(const Field& F, Matrix A);
void write_echelon_form(const Field& F, const View& target, const Reduced& form);
// These give the rank. The determinant is found only if it has a place.
size_t rank(const Field& F, const View& X, Byte* determinant);
size_t invert(const Field& F, const View& inverse, const View& X, Byte* determinant);

// characteristic.cpp: a row of coefficients, the leading one first.
void characteristic_polynomial(const Field& F, const View& target, const View& X);

// minors.cpp: the rows and columns of a smallest singular submatrix with at most `most` of each.
using Minor = std::pair<std::vector<size_t>, std::vector<size_t>>;
std::optional<Minor> singular_minor(const Field& F, const View& X, size_t most);

}  // namespace quadext::finite

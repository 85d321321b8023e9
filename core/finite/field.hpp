// A finite field as the algorithms see it: a product of blocks, sums, and an inverse.
//
// An entry is its coordinates in the tower, lowest first, and a matrix is its rows, one after
// another. Over GF(2) an entry is a bit, and a row is whole words that end in zeros.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <vector>

#include "checks.hpp"
#include "integers/library.hpp"

namespace quadext::finite {

using Byte = std::uint8_t;
__extension__ using DoubleWord = unsigned __int128;

template <class T>
[[gnu::always_inline]] inline T load(const void* place) {
    T value;
    std::memcpy(&value, place, sizeof(T));
    return value;
}

template <class T>
[[gnu::always_inline]] inline void store(void* place, const T& value) {
    std::memcpy(place, &value, sizeof(T));
}

inline size_t pieces_of(size_t count, size_t each) { return (count + each - 1) / each; }

inline bool is_zero(const Byte* place, size_t bytes) {
    for (; bytes >= 8; bytes -= 8, place += 8)
        if (load<Word>(place) != 0) return false;
    if (bytes == 4) return load<std::uint32_t>(place) == 0;
    return std::all_of(place, place + bytes, [](Byte each) { return each == 0; });
}

// Unset room for plain values. Short ones stay on the stack, where they cost nothing.
template <class T>
class Scratch {
  public:
    explicit Scratch(size_t count) {
        if (count > near_count) far_.reset(new T[checked_size(count, sizeof(T)) / sizeof(T)]);
        data_ = far_ ? far_.get() : near_;
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() = default;
    operator T*() const { return data_; }

  private:
    static constexpr size_t near_count = 8192 / sizeof(T);
    T near_[near_count];
    std::unique_ptr<T[]> far_;
    T* data_;
};

// Part of a matrix. Over GF(2) it begins at a word, and only a left factor may end inside one.
struct View {
    Byte* data = nullptr;
    size_t rows = 0, columns = 0, stride = 0;

    [[nodiscard]] Byte* row(size_t i) const { return data + i * stride; }
    [[nodiscard]] View band(size_t first, size_t count) const {
        return {row(first), count, columns, stride};
    }
};

inline View single(const Byte* entry) { return {const_cast<Byte*>(entry), 1, 1, 0}; }

// What an elimination has found so far.
struct Pivots {
    // For pivot k, which is in row k: its column, and the row that changed places with row k.
    std::vector<size_t> columns, rows;
    // The product of the pivots, if it is wanted.
    Byte* product = nullptr;

    [[nodiscard]] size_t rank() const { return columns.size(); }
};

class Field {
  public:
    // The bits of a stored entry, and the bytes of one that stands alone.
    size_t bits = 0, size = 0;
    size_t degree = 0;
    // About what one product of entries takes inside a large product of matrices.
    double nanoseconds = 0;
    // A panel this narrow is left to `sweep_narrow`. So many more rows nearly always hold its rank.
    size_t narrow = 0, spare_rows = 0;
    // The largest product that `add_block_product` takes.
    size_t block_rows = 0, block_inner = 0, block_columns = 0;
    // Whether a matrix times a column is quicker than a row times a matrix.
    bool prefers_columns = false;

    Field() = default;
    Field(const Field&) = delete;
    Field& operator=(const Field&) = delete;
    virtual ~Field() = default;

    // C += A·B. No side is empty, and C shares no entry with A or B.
    virtual void add_block_product(const View& C, const View& A, const View& B) const = 0;
    // Entry by entry. The result may be in the place of an operand.
    virtual void add(Byte* sum, const Byte* a, const Byte* b, size_t bytes) const;
    virtual void negate(Byte* negated, const Byte* a, size_t bytes) const;
    virtual void invert(Byte* inverse, const Byte* a) const = 0;
    // In place, from an element of this step's field to its next conjugate over the field below.
    // For step 0 that is a ↦ a^p, and it takes any element of an extension.
    virtual void conjugate(Byte* a, size_t step) const;
    // Plain Gauss–Jordan elimination, with pivots from row `top` on. See elimination.cpp.
    virtual void sweep_narrow(const View& panel, size_t top, bool is_read, Pivots& found) const;

    // C += A·B of any size, on as many threads as it is worth.
    void add_product(const View& C, const View& A, const View& B) const;
    void multiply(Byte* product, const Byte* a, const Byte* b) const;
    // The exponent is in bytes, lowest first.
    void power(Byte* result, const Byte* a, const Byte* exponent, size_t length) const;

    [[nodiscard]] bool has_bits() const { return bits == 1; }
    [[nodiscard]] size_t row_bytes(size_t columns) const {
        return has_bits() ? pieces_of(columns, 64) * 8 : columns * size;
    }
    [[nodiscard]] View part(const View& X, size_t first, size_t count) const {
        return {X.data + first * bits / 8, X.rows, count, X.stride};
    }
    [[nodiscard]] View dense(const Byte* data, size_t rows, size_t columns) const {
        return {const_cast<Byte*>(data), rows, columns, row_bytes(columns)};
    }
    // For an entry that is zero.
    void set_one(Byte* row, size_t j) const { row[j * bits / 8] |= Byte(1U << (j * bits % 8)); }
};

// A field by its steps, and by a copy GF(p)[θ] of it.
struct Presentation {
    std::vector<Word> prime;
    std::vector<size_t> steps;
    size_t degree = 1;
    // Entries: θ^degree in the powers of θ; then each basis element of one side in the other's.
    const Byte *top_power = nullptr, *to_flat = nullptr, *to_tower = nullptr;
};

constexpr size_t most_words = 16, most_odd_degree = 128, most_monomials = 4096;

// The bytes of an entry.
size_t entry_size(const Presentation& field);

using Builder = std::unique_ptr<Field>(const Presentation&);
// For each instruction set.
namespace portable {
Builder field_for;
}
namespace avx2 {
Builder field_for;
}
namespace neon {
Builder field_for;
}

}  // namespace quadext::finite

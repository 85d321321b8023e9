// Moving entries about, with no arithmetic.
#include <array>

#include "finite/matrices.hpp"
#include "threads.hpp"

namespace quadext::finite {
namespace {

using Square = std::array<Word, 64>;

// Exchanges the two corners off the diagonal, in the whole and then in ever smaller squares.
template <size_t Half = 32>
void transpose_bits(Word* square) {
    constexpr Word mask = ~Word{0} / ((Word{1} << Half) + 1);
    for (size_t start = 0; start < 64; start += 2 * Half) {
        for (size_t i = start; i < start + Half; ++i) {
            const Word change = (square[i] >> Half ^ square[i + Half]) & mask;
            square[i] ^= change << Half;
            square[i + Half] ^= change;
        }
    }
    if constexpr (Half > 1) transpose_bits<Half / 2>(square);
}

void transpose_bits(const View& target, const View& X) {
    for (size_t top = 0; top < X.rows; top += 64) {
        const size_t height = std::min<size_t>(64, X.rows - top);
        for (size_t left = 0; left < X.columns; left += 64) {
            Square square{};
            for (size_t i = 0; i < height; ++i) square[i] = load<Word>(X.row(top + i) + left / 8);
            transpose_bits(square.data());
            const size_t width = std::min<size_t>(64, X.columns - left);
            for (size_t j = 0; j < width; ++j) store(target.row(left + j) + top / 8, square[j]);
        }
    }
}

// ``work(size)``, with the usual sizes as constants, so that a copy of one entry is no call.
template <class Work>
void with_size(size_t size, const Work& work) {
    switch (size) {
        case 1: return work(std::integral_constant<size_t, 1>());
        case 2: return work(std::integral_constant<size_t, 2>());
        case 4: return work(std::integral_constant<size_t, 4>());
        case 8: return work(std::integral_constant<size_t, 8>());
        default: return work(size);
    }
}

// Scattered columns of bits are rows of the transpose, 64 rows at a time.
void take_bits(const Field& F, const View& target, const View& X, const Indices& columns) {
    const Matrix turned(F, X.columns, 64), chosen(F, columns.size(), 64);
    for (size_t top = 0; top < X.rows; top += 64) {
        const size_t height = std::min<size_t>(64, X.rows - top);
        transpose_bits(turned, X.band(top, height));
        Byte* next = chosen.data;
        for (const auto [first, count] : columns.runs())
            for (size_t j = first; j < first + count; ++j, next += 8)
                store(next, load<Word>(turned.row(j)));
        transpose_bits(target.band(top, height), F.part(chosen, 0, height));
    }
}

void take_columns(const Field& F, const View& target, const View& X, const Indices& columns) {
    if (F.has_bits() && std::min<size_t>(X.rows, 64) * columns.runs().size() > X.columns + 64)
        return take_bits(F, target, X, columns);
    with_size(F.size, [&](auto size) {
        for (size_t i = 0; i < X.rows; ++i) {
            if (i % 256 == 255 && columns.size() > 64) poll();
            size_t to = 0;
            for (const auto [first, count] : columns.runs()) {
                if (count == 1 && !F.has_bits())
                    std::memcpy(target.row(i) + to * size, X.row(i) + first * size, size);
                else
                    copy_run(F, target.row(i), to, X.row(i), first, count);
                to += count;
            }
        }
    });
}

}  // namespace

Matrix::Matrix(const Field& F, const View& X) : Matrix(F, X.rows, X.columns) { copy(F, *this, X); }

void Indices::add(size_t first, size_t count) {
    if (count == 0) return;
    if (!runs_.empty() && runs_.back().first + runs_.back().count == first)
        runs_.back().count += count;
    else
        runs_.push_back({first, count});
    size_ += count;
}

Indices Indices::others(size_t length) const {
    Indices found;
    size_t next = 0;
    for (const auto [first, count] : runs_) {
        found.add(next, first - next);
        next = first + count;
    }
    found.add(next, length - next);
    return found;
}

void copy(const Field& F, const View& target, const View& X) {
    const size_t bytes = F.row_bytes(X.columns);
    if (target.stride == bytes && X.stride == bytes)
        std::memcpy(target.data, X.data, X.rows * bytes);
    else
        with_size(bytes, [&](auto size) {
            for (size_t i = 0; i < X.rows; ++i) std::memcpy(target.row(i), X.row(i), size);
        });
}

void clear(const Field& F, const View& X) {
    with_size(F.row_bytes(X.columns), [&](auto size) {
        for (size_t i = 0; i < X.rows; ++i) std::memset(X.row(i), 0, size);
    });
}

void negate(const Field& F, const View& X) {
    for (size_t i = 0; i < X.rows; ++i) F.negate(X.row(i), X.row(i), F.row_bytes(X.columns));
}

bool is_zero(const Field& F, const View& X) {
    for (size_t i = 0; i < X.rows; ++i)
        if (!is_zero(X.row(i), F.row_bytes(X.columns))) return false;
    return true;
}

void copy_run(const Field& F, Byte* target, size_t to, const Byte* source, size_t from,
              size_t count) {
    if (!F.has_bits()) {
        std::memcpy(target + to * F.size, source + from * F.size, count * F.size);
        return;
    }
    for (size_t length = 0; count > 0; count -= length, to += length, from += length) {
        length = std::min(count, 64 - std::max(to % 64, from % 64));
        const Word bits = load<Word>(source + from / 64 * 8) >> from % 64;
        Byte* place = target + to / 64 * 8;
        store(place, load<Word>(place) | (bits & ~Word{0} >> (64 - length)) << to % 64);
    }
}

void take(const Field& F, const View& target, const View& X, const Indices& rows,
          const Indices& columns) {
    // Scattered columns of bits are quick only for many rows together.
    if (F.has_bits() && rows.runs().size() > 1 && 32 * columns.runs().size() > X.columns + 64)
        return take_columns(F, target, taken(F, X, rows, {0, X.columns}), columns);
    size_t to = 0;
    for (const auto [first, count] : rows.runs()) {
        if (to % 256 == 255) poll();
        take_columns(F, target.band(to, count), X.band(first, count), columns);
        to += count;
    }
}

Matrix taken(const Field& F, const View& X, const Indices& rows, const Indices& columns) {
    Matrix part(F, rows.size(), columns.size());
    take(F, part, X, rows, columns);
    return part;
}

void transpose(const Field& F, const View& target, const View& X) {
    if (F.has_bits()) return transpose_bits(target, X);
    with_size(F.size, [&](auto size) {
        for (size_t top = 0; top < X.rows; top += 32) {
            const size_t bottom = std::min(top + 32, X.rows);
            for (size_t j = 0; j < X.columns; ++j)
                for (size_t i = top; i < bottom; ++i)
                    std::memcpy(target.row(j) + i * size, X.row(i) + j * size, size);
            if (top % 256 == 224) poll();
        }
    });
}

Matrix transposed(const Field& F, const View& X) {
    Matrix turned(F, X.columns, X.rows);
    transpose(F, turned, X);
    return turned;
}

}  // namespace quadext::finite

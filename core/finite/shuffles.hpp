// GF(2^k) for k up to 16. The product with a is linear, so each nibble of the other factor picks
// each byte of its share from a table of sixteen, and one shuffle does that for a whole vector.
#pragma once

#include <array>

#include "finite/carryless.hpp"

namespace quadext::finite::QUADEXT_SET {

template <class Entry>
class Shuffles final : public Field {
  public:
    explicit Shuffles(const Presentation& field) : tables_(bytes * 256) {
        size = bytes, bits = 8 * size, degree = field.degree;
        nanoseconds = (vector_bytes > 16 ? 0.012 : 0.1) * bytes * bytes;
        narrow = vector_bytes, spare_rows = 8 / degree + 1;
        block_rows = 512, block_inner = 128 / bytes, block_columns = 2048;
        // The same field, on wider entries, gives the products of the basis.
        std::vector<Word> wide;
        for (const Byte* data : {field.to_flat, field.to_tower})
            for (size_t k = 0; k < degree; ++k) wide.push_back(load<Entry>(data + k * bytes));
        wide.push_back(load<Entry>(field.top_power));
        const Byte* const start = reinterpret_cast<const Byte*>(wide.data());
        const Carryless<1> plain(
            {field.prime, field.steps, degree, start + 16 * degree, start, start + 8 * degree}, 8);
        for (size_t bit = 0; bit < 8 * bytes; ++bit) {
            const Multiples own = bit < degree ? multiples_of(plain, Word{1} << bit) : Multiples{};
            Multiples* const table = &tables_[bit / 8 * 256];
            for (size_t known = size_t{1} << bit % 8, at = 0; at < known; ++at)
                for (size_t t = 0; t < nibbles * bytes; ++t)
                    table[known + at].shares[t] = table[at].shares[t] ^ own.shares[t];
        }
        if (bytes == 1)
            for (size_t a = 0; a < 256; ++a) inverses_.push_back(by_power(static_cast<Entry>(a)));
    }

    void invert(Byte* inverse, const Byte* a) const override {
        store(inverse, bytes == 1 ? inverses_[*a] : by_power(load<Entry>(a)));
    }

    void add_block_product(const View& C, const View& A, const View& B) const override {
        if (C.columns == 1 || C.rows * C.columns * A.columns * bytes <= 24)
            return add_dots(C, A, B);
        const Scratch<U8> planes(A.columns * nibbles * 2);
        for (size_t left = 0; left < C.columns; left += 2 * vector_bytes) {
            const size_t width = std::min(2 * vector_bytes, C.columns - left);
            if (width > vector_bytes)
                add_strip<2>(part(C, left, width), A, part(B, left, width), planes);
            else
                add_strip<1>(part(C, left, width), A, part(B, left, width), planes);
        }
    }

  private:
    static constexpr size_t bytes = sizeof(Entry), nibbles = 2 * bytes;

    // For each nibble of the other factor and each byte of the product.
    struct Multiples {
        Table shares[nibbles * bytes];
    };

    static Multiples multiples_of(const Field& plain, Word a) {
        Multiples found{};
        for (size_t nibble = 0; nibble < nibbles; ++nibble) {
            for (size_t value = 0; value < 16; ++value) {
                Word product = value << 4 * nibble;
                Byte* const place = reinterpret_cast<Byte*>(&product);
                plain.multiply(place, place, reinterpret_cast<const Byte*>(&a));
                for (size_t b = 0; b < bytes; ++b)
                    found.shares[nibble * bytes + b][value] = place[b];
            }
        }
        return found;
    }

    [[nodiscard]] Entry times(Entry a, Entry b) const {
        unsigned product = 0;
        for (size_t half = 0; half < bytes; ++half) {
            const Byte* const table =
                reinterpret_cast<const Byte*>(&tables_[256 * half + (a >> 8 * half & 255)]);
            for (size_t t = 0; t < nibbles * bytes; ++t)
                product ^= unsigned{table[16 * t + (b >> 4 * (t / bytes) & 15)]} << 8 * (t % bytes);
        }
        return static_cast<Entry>(product);
    }

    // a^(2^degree − 2)
    [[nodiscard]] Entry by_power(Entry a) const {
        Entry product = 1;
        for (size_t k = 1; k < degree; ++k) product = times(a = times(a, a), product);
        return product;
    }

    void add_dots(const View C, const View A, const View B) const {
        for (size_t i = 0; i < C.rows; ++i) {
            for (size_t j = 0; j < C.columns; ++j) {
                Entry sum = load<Entry>(C.row(i) + j * bytes);
                for (size_t k = 0; k < A.columns; ++k)
                    sum ^=
                        times(load<Entry>(A.row(i) + k * bytes), load<Entry>(B.row(k) + j * bytes));
                store(C.row(i) + j * bytes, sum);
            }
        }
    }

    // Two vectors of entries become their low bytes and their high bytes, and those the entries.
    template <size_t Width>
    [[gnu::always_inline]] static void sort_bytes(U8* vectors) {
        for (size_t v = 0; bytes == 2 && v < 2 * Width; v += 2) {
            const auto x = (U16)vectors[v], y = (U16)vectors[v + 1];
            vectors[v] = (U8)((x & 0xFF) | y << 8);
            vectors[v + 1] = (U8)(x >> 8 | (y & 0xFF00));
        }
    }

    template <size_t Width>
    void add_strip(const View C, const View A, const View B, U8* planes) const {
        for (size_t k = 0; k < B.rows; ++k) {
            U8 row[Width * bytes];
            load_padded<Width * bytes>(row, B.row(k), B.columns * bytes);
            sort_bytes<Width>(row);
            U8* const own = planes + k * Width * nibbles;
            for (size_t v = 0; v < Width * bytes; ++v)
                own[2 * v] = row[v] & 15, own[2 * v + 1] = (U8)((U16)row[v] >> 4) & 15;
        }
        constexpr size_t height = 4 / bytes;
        size_t i = 0;
        for (; i + height <= C.rows; i += height)
            add_tile<height, Width>(C.band(i, height), A.band(i, height), planes);
        for (; i < C.rows; ++i) add_tile<1, Width>(C.band(i, 1), A.band(i, 1), planes);
    }

    template <size_t Height, size_t Width>
    [[gnu::always_inline]] void add_tile(const View C, const View A, const U8* planes) const {
        const Multiples* const tables = tables_.data();
        U8 sums[Height][Width * bytes]{};
        for (size_t k = 0; k < A.columns; ++k, planes += Width * nibbles) {
#pragma GCC unroll 4
            for (size_t i = 0; i < Height; ++i) {
                const Byte* const a = A.row(i) + k * bytes;
#pragma GCC unroll 8
                for (size_t t = 0; t < nibbles * bytes; ++t) {
                    Table table = tables[a[0]].shares[t];
                    if constexpr (bytes == 2) table ^= tables[256 + a[1]].shares[t];
                    for (size_t v = 0; v < Width; ++v)
                        sums[i][v * bytes + t % bytes] ^=
                            look_up(table, planes[v * nibbles + t / bytes]);
                }
            }
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < Height; ++i) {
            U8 row[Width * bytes];
            for (size_t v = 0; v < Width * bytes; ++v) row[v] = sums[i][v];
            sort_bytes<Width>(row);
            const Byte* const found = reinterpret_cast<const Byte*>(row);
            if (C.columns == Width * vector_bytes)
                add_bytes(C.row(i), found, sizeof(row));
            else
                add_bytes(C.row(i), found, C.columns * bytes);
        }
    }

    // For each byte of a, and each value of it.
    std::vector<Multiples> tables_;
    std::vector<Entry> inverses_;
};

}  // namespace quadext::finite::QUADEXT_SET

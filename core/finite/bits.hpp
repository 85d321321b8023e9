// GF(2), by the method of the Four Russians: the sums of every subset of a few rows of B are
// tabulated, so that several bits of A cost one look-up.
#pragma once

#include <array>

#include "finite/vectors.hpp"

namespace quadext::finite::QUADEXT_SET {

class Bits final : public Field {
  public:
    Bits() {
        bits = degree = 1, size = 8;
        nanoseconds = 2e-4;
        narrow = 64, spare_rows = 8;
        block_rows = 4096, block_inner = 2048, block_columns = 2048;
    }

    void invert(Byte* inverse, const Byte* a) const override { std::memcpy(inverse, a, size); }

    void add_block_product(const View& C, const View& A, const View& B) const override {
        const size_t bytes = row_bytes(C.columns), groups = pieces_of(A.columns, 32);
        if (C.rows < 32) return add_rows(C, A, B);
        // Each pass over the rows then reads its bits of A in order.
        const Scratch<std::uint32_t> keys(groups * A.rows);
        for (size_t top = 0; top < A.rows; top += 16)
            for (size_t g = 0; g < groups; ++g)
                for (size_t i = top; i < std::min(top + 16, A.rows); ++i)
                    keys[g * A.rows + i] = load<std::uint32_t>(A.row(i) + 4 * g);
        const Scratch<U64> room((table_rows + C.rows + 1) * (strip_bytes / vector_bytes));
        // A row of a table must not straddle two lines of the cache.
        U64* const aligned =
            room + (0 - reinterpret_cast<std::uintptr_t>(&room[0])) % strip_bytes / vector_bytes;
        for (size_t left = 0; left < bytes; left += strip_bytes) {
            const size_t width = std::min(strip_bytes, bytes - left);
            const View target = part(C, 8 * left, 8 * width), source = part(B, 8 * left, 8 * width);
            if (width <= vector_bytes)
                add_strip<1>(target, keys, source, aligned);
            else
                add_strip<strip_bytes / vector_bytes>(target, keys, source, aligned);
        }
    }

    void sweep_narrow(const View& panel, size_t top, bool, Pivots& found) const override {
        const size_t height = panel.rows;
        const Scratch<Word> room(height);
        Word* const rows = room;
        for (size_t i = 0; i < height; ++i) rows[i] = load<Word>(panel.row(i));
        for (size_t j = 0; j < panel.columns; ++j) {
            size_t pivot = top;
            while (pivot < height && (rows[pivot] >> j & 1) == 0) ++pivot;
            if (pivot == height) continue;
            found.columns.push_back(j);
            found.rows.push_back(pivot);
            std::swap(rows[pivot], rows[top]);
            const Word own = rows[top], lead = own ^ Word{1} << j;
            for (size_t i = 0; i < height; ++i) rows[i] ^= (0 - (rows[i] >> j & 1)) & lead;
            rows[top++] = own;
        }
        for (size_t i = 0; i < height; ++i) store(panel.row(i), rows[i]);
    }

  private:
    // Five tables share 32 bits, and together they fit the first cache.
    static constexpr std::array<size_t, 5> table_bits{7, 7, 6, 6, 6};
    static constexpr size_t table_rows = 2 * 128 + 3 * 64, strip_bytes = 64;

    void add_rows(const View& C, const View& A, const View& B) const {
        for (size_t i = 0; i < C.rows; ++i) {
            for (size_t start = 0; start < A.columns; start += 64) {
                Word chosen = load<Word>(A.row(i) + start / 8);
                if (A.columns - start < 64) chosen &= (Word{1} << (A.columns - start)) - 1;
                for (; chosen != 0; chosen &= chosen - 1)
                    add_bytes(C.row(i), B.row(start + static_cast<size_t>(__builtin_ctzl(chosen))),
                              row_bytes(C.columns));
            }
        }
    }

    template <size_t Width>
    static void tabulate(U64* table, const View& B, size_t k) {
        for (const size_t count : table_bits) {
            std::fill_n(table, Width, U64{});
            for (size_t bit = 0; bit < count; ++bit, ++k) {
                U64 row[Width]{};
                if (k < B.rows) load_padded<Width>(row, B.row(k), B.columns / 8);
                const size_t known = Width << bit;
                for (size_t at = 0; at < known; at += Width)
                    for (size_t v = 0; v < Width; ++v)
                        table[known + at + v] = table[at + v] ^ row[v];
            }
            table += Width << count;
        }
    }

    template <size_t Width>
    static void add_strip(const View C, const std::uint32_t* keys, const View B, U64* tables) {
        U64* const sums = tables + table_rows * Width;
        std::fill_n(sums, C.rows * Width, U64{});
        for (size_t k = 0; k < B.rows; k += 32, keys += C.rows) {
            tabulate<Width>(tables, B, k);
            for (size_t i = 0; i < C.rows; ++i) {
                U64 sum[Width];
                for (size_t v = 0; v < Width; ++v) sum[v] = sums[i * Width + v];
                const U64* table = tables;
                size_t key = keys[i];
                for (const size_t count : table_bits) {
                    const U64* const entry = table + (key & ((size_t{1} << count) - 1)) * Width;
                    for (size_t v = 0; v < Width; ++v) sum[v] ^= entry[v];
                    key >>= count, table += Width << count;
                }
                for (size_t v = 0; v < Width; ++v) sums[i * Width + v] = sum[v];
            }
        }
        for (size_t i = 0; i < C.rows; ++i)
            add_bytes(C.row(i), reinterpret_cast<const Byte*>(sums + i * Width), C.columns / 8);
    }
};

}  // namespace quadext::finite::QUADEXT_SET

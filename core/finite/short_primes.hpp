// Residues modulo an odd prime below 2^31, a vector at a time. extension.hpp has the contract.
#pragma once

#include "finite/extension.hpp"
#include "finite/vectors.hpp"

namespace quadext::finite::QUADEXT_SET {

template <class Stored>
class ShortPrime {
  public:
    using Value = std::uint32_t;
    using Sum = DoubleWord;
    using Lanes = U32;
    static constexpr size_t lanes = vector_bytes / 4;

    // Shoup's: the value, and its quotient of 2^32 by p.
    struct Factor {
        Value value, quotient;
    };

    explicit ShortPrime(const std::vector<Word>& prime)
        : p_(static_cast<Value>(prime[0])), inverse_(inverse_of_word(p_)), one_(factor(1)) {
        const Word excess = (Word{1} << 32) % p_, half = p_ / 2;
        excess_ = static_cast<Value>(excess > half ? excess - p_ : excess);
        const Word folded = (std::min(excess, p_ - excess) + 2) << 31;
        span_ = ((Word{1} << 63) - 1 - folded) / (half * half);
    }

    [[nodiscard]] static size_t width() { return sizeof(Stored); }
    [[nodiscard]] static size_t radix_bits() { return 64; }
    [[nodiscard]] size_t tile_radix_bits() const { return is_paired() ? 0 : 32; }
    [[nodiscard]] double nanoseconds() const { return (is_paired() ? 0.1 : 0.45) / lanes; }
    static Value read(const Byte* place) { return load<Stored>(place); }
    static void write(Byte* place, Value a) { store(place, static_cast<Stored>(a)); }

    template <class T>
    [[nodiscard]] T add(T a, T b) const {
        return least(a + b, a + b - p_);
    }
    template <class T>
    [[nodiscard]] T subtract(T a, T b) const {
        return least(a - b, a - b + p_);
    }

    static void add_product(Sum& sum, Value a, Value b) { sum += Word{a} * b; }
    static void add_dot(Sum& sum, const Byte* a, size_t a_step, const Byte* b, size_t b_step,
                        size_t count) {
        do {
            add_product(sum, read(a), read(b));
            a += a_step, b += b_step;
        } while (--count > 0);
    }

    [[nodiscard]] Value reduce(Sum sum) const {
        const Word multiple = static_cast<Word>(sum) * inverse_;
        return subtract(static_cast<Value>(sum >> 64),
                        static_cast<Value>(DoubleWord{multiple} * p_ >> 64));
    }

    [[nodiscard]] Value invert(Value a) const { return inverse_modulo(a, p_); }

    [[nodiscard]] Factor factor(Value a) const {
        return {a, static_cast<Value>((Word{a} << 32) / p_)};
    }

    // These take any 32 bits.
    [[nodiscard]] Value times(Value a, Factor b) const {
        const Value rest = a * b.value - static_cast<Value>(Word{a} * b.quotient >> 32) * p_;
        return least(rest, rest - p_);
    }
    [[nodiscard]] U32 times(U32 a, Factor b) const {
        const U64 quotient = everywhere(b.quotient);
        const U32 rest =
            a * b.value -
            high_halves(times_low((U64)a, quotient), times_low((U64)a >> 32, quotient)) * p_;
        return least(rest, rest - p_);
    }

    void add_multiple(Byte* row, const Byte* source, size_t count, Value a) const {
        using Narrow [[gnu::vector_size(lanes * sizeof(Stored))]] = Stored;
        const ShortPrime ring = *this;
        const Factor by = factor(a);
        const auto widened = [](const Byte* place) {
            return __builtin_convertvector(load<Narrow>(place), U32);
        };
        for (; count >= lanes; count -= lanes, row += sizeof(Narrow), source += sizeof(Narrow))
            store(row, __builtin_convertvector(
                           ring.add(widened(row), ring.times(widened(source), by)), Narrow));
        for (; count > 0; --count, row += width(), source += width())
            write(row, ring.add(read(row), ring.times(read(source), by)));
    }

    void prepare(U32* plane, const U32* values, size_t count) const {
        const Value p = p_;
        if (is_paired())
            for (size_t k = 0; k < count; k += 2)
                plane[k / 2] = values[k] | (k + 1 < count ? values[k + 1] << 16 : U32{});
        else
            for (size_t k = 0; k < count; ++k)
                plane[k] = values[k] - ((U32)((I32)values[k] > static_cast<int>(p / 2)) & p);
    }

    void tile(U32* out, const U32* left, const U32* right, size_t inner, size_t columns) const {
        const Byte* const first = reinterpret_cast<const Byte*>(right);
        if (is_paired() && columns > 4) return paired_tile<lanes>(out, left, first, inner);
        if (is_paired()) return paired_tile<4>(out, left, first, inner);
        for (size_t j = 0; j < columns; j += 4) centred_tile(out + j, left, first + 4 * j, inner);
    }

  private:
    // Two residues then share a lane, and a whole block's sum of products fits 32 bits.
    [[nodiscard]] bool is_paired() const { return sizeof(Stored) == 1 || p_ < 1 << 12; }
    static_assert(longest_block <= 1 << 8);

    template <class T>
    static T least(T a, T b) {
        return a < b ? a : b;
    }
    static U64 everywhere(Value a) { return (U64)(U32{} + a); }
    static U32 high_halves(U64 even, U64 odd) {
        return (U32)(even >> 32 | (odd & ~Word{UINT32_MAX}));
    }

    template <size_t Columns>
    void paired_tile(U32* out, const U32* left, const Byte* right, size_t inner) const {
        const ShortPrime ring = *this;
        U32 sums[Columns]{};
        for (size_t k = 0; 2 * k < inner; ++k, right += vector_bytes)
            for (size_t j = 0; j < Columns; ++j)
                sums[j] += pair_products(left[k], U32{} + load<Value>(right + 4 * j));
        for (size_t j = 0; j < Columns; ++j) out[j] = ring.times(sums[j], ring.one_);
    }

    // Signed sums in 64 bits, whose high half is folded down after each `span_` terms.
    void centred_tile(U32* out, const U32* left, const Byte* right, size_t inner) const {
        const U64 excess = everywhere(excess_), p = everywhere(p_),
                  inverse = everywhere(static_cast<Value>(inverse_));
        U64 sums[8]{};
        for (const U32* const end = left + inner; left < end;) {
            const U32* const stop = left + std::min(span_, static_cast<size_t>(end - left));
            do {
                const U64 even = (U64)*left, odd = even >> 32;
                for (size_t j = 0; j < 4; ++j) {
                    const U64 b = everywhere(load<Value>(right + 4 * j));
                    sums[2 * j] += times_low_signed(even, b);
                    sums[2 * j + 1] += times_low_signed(odd, b);
                }
                right += vector_bytes;
            } while (++left < stop);
            for (U64& sum : sums) sum = (sum & UINT32_MAX) + times_low_signed(sum >> 32, excess);
        }
        // Montgomery's reduction leaves at most p/4 + 1 + p/2 in size.
        for (U64& sum : sums) sum -= times_low_signed(times_low(sum, inverse), p);
        for (size_t j = 0; j < 4; ++j) {
            const U32 rest = high_halves(sums[2 * j], sums[2 * j + 1]);
            out[j] = least(rest, rest + (U32)p);
        }
    }

    Value p_;
    Word inverse_;
    Factor one_;
    // 2^32 modulo p, centred.
    Value excess_ = 0;
    size_t span_ = 0;
};

}  // namespace quadext::finite::QUADEXT_SET

// Residues modulo an odd prime below 2^31, a vector at a time. extension.hpp has the contract.
#pragma once

#include "finite/extension.hpp"
#include "finite/vectors.hpp"

namespace quadext::finite::QUADEXT_SET {

// If `IsLazy`, lanes are plain integers, which are reduced only when they are scattered.
template <class Stored, bool IsLazy>
class ShortPrime {
  public:
    using Value = std::uint32_t;
    using Sum = std::conditional_t<sizeof(Stored) == 1, Word, DoubleWord>;
    using Lanes = U32;
    using Plane = U32;
    static constexpr size_t lanes = vector_bytes / 4;
    static constexpr bool is_short = true;

    // Shoup's: the value, and its quotient of 2^32 by p.
    struct Weight {
        Value value, quotient;
    };

    explicit ShortPrime(const std::vector<Word>& prime)
        : p_(static_cast<Value>(prime[0])),
          inverse_(inverse_of_word(p_)),
          reciprocal_(~Word{0} / p_),
          one_(weight(1)) {
        const Word excess = (Word{1} << 32) % p_, half = p_ / 2;
        excess_ = static_cast<Value>(excess > half ? excess - p_ : excess);
        const Word folded = (std::min(excess, p_ - excess) + 2) << 31;
        span_ = ((Word{1} << 63) - 1 - folded) / (half * half);
    }

    [[nodiscard]] static size_t width() { return sizeof(Stored); }
    [[nodiscard]] static size_t radix_bits() { return 64; }
    [[nodiscard]] size_t tile_radix_bits() const { return is_paired() ? 0 : 32; }
    [[nodiscard]] static size_t planes() { return 1; }
    [[nodiscard]] static size_t longest_dot() { return longest_block; }
    [[nodiscard]] double nanoseconds() const { return (is_paired() ? 0.1 : 0.45) / lanes; }
    static Value read(const Byte* place) { return load<Stored>(place); }
    static void write(Byte* place, Value a) { store(place, static_cast<Stored>(a)); }

    [[nodiscard]] Value add(Value a, Value b) const { return below_prime(a + b); }
    [[nodiscard]] Value subtract(Value a, Value b) const { return least(a - b, a - b + p_); }
    [[nodiscard]] Value multiply(Value a, Value b) const { return shoup(a, weight(b)); }
    [[nodiscard]] Value invert(Value a) const { return inverse_modulo(a, p_); }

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
        return subtract(static_cast<Value>(DoubleWord{sum} >> 64),
                        static_cast<Value>(DoubleWord{multiple} * p_ >> 64));
    }

    void add_multiple(Byte* row, const Byte* source, size_t count, Value a) const {
        const ShortPrime ring = *this;
        const Weight by = weight(a);
        const auto sum = [&](size_t at) {
            return ring.below_prime(widened<Stored>(row + at * width()) +
                                    ring.shoup(widened<Stored>(source + at * width()), by));
        };
        if (count < lanes) {
            for (; count > 0; --count, row += width(), source += width())
                write(row, ring.add(read(row), ring.shoup(read(source), by)));
            return;
        }
        // The last vector may overlap the one before, so it is read first.
        const U32 last = sum(count - lanes);
        for (size_t at = 0; at + lanes < count; at += lanes)
            store_narrowed<Stored>(row + at * width(), sum(at));
        store_narrowed<Stored>(row + (count - lanes) * width(), last);
    }

    void gather(U32* out, const Byte* data, size_t apart, size_t lines, size_t count) const {
        if (lines == lanes && apart == width() && count == 1)
            return void(*out = widened<Stored>(data));
        size_t k = 0;
        for (; k + lanes <= count; k += lanes) {
            U32 square[lanes];
            for (size_t i = 0; i < lanes; ++i)
                square[i] = i < lines ? widened<Stored>(data + i * apart + k * width()) : U32{};
            transpose(out + k, square);
        }
        for (; k < count; ++k) {
            U32 column{};
#pragma GCC unroll 8
            for (size_t i = 0; i < lanes; ++i)
                column[i] = i < lines ? read(data + i * apart + k * width()) : 0;
            out[k] = column;
        }
    }

    void scatter(Byte* data, size_t apart, size_t lines, const U32* sums, size_t count) const {
        const ShortPrime ring = *this;
        // The multiple of p makes a lazy sum positive.
        const auto reduced = [&](U32 a) {
            return IsLazy ? ring.shoup(a + (ring.one_.quotient / 2) * ring.p_, ring.one_) : a;
        };
        const auto add_to = [&](Byte* place, U32 a) {
            store_narrowed<Stored>(place, ring.below_prime(widened<Stored>(place) + reduced(a)));
        };
        if (lines == lanes && apart == width() && count == 1) return add_to(data, *sums);
        size_t k = 0;
        for (; k + lanes <= count; k += lanes) {
            U32 square[lanes];
            transpose(square, sums + k);
            for (size_t i = 0; i < lanes; ++i)
                if (i < lines) add_to(data + i * apart + k * width(), square[i]);
        }
        for (; k < count; ++k) {
            const U32 column = reduced(sums[k]);
            Byte* place = data + k * width();
            for (size_t i = 0; i < lines; ++i, place += apart)
                write(place, ring.add(read(place), lane(column, i)));
        }
    }

    [[nodiscard]] U32 add(U32 a, U32 b) const { return IsLazy ? a + b : below_prime(a + b); }
    [[nodiscard]] U32 subtract(U32 a, U32 b) const {
        return IsLazy ? a - b : least(a - b, a - b + p_);
    }
    [[nodiscard]] Weight weight(Value a) const {
        const auto estimate = static_cast<Value>(a * reciprocal_ >> 32);  // It is at most 1 short.
        return {a, estimate + static_cast<Value>(0 - estimate * p_ >= p_)};
    }
    [[nodiscard]] U32 times(U32 a, Weight b) const { return IsLazy ? a * b.value : shoup(a, b); }

    void prepare(U32* plane, const U32* values, size_t count) const {
        const Value p = p_;
        if (is_paired()) {
            for (size_t k = 0; k < count / 2; ++k)
                plane[k] = values[2 * k] | values[2 * k + 1] << 16;
            if (count % 2 == 1) plane[count / 2] = values[count - 1];
        } else {
            for (size_t k = 0; k < count; ++k)
                plane[k] = values[k] - ((U32)((I32)values[k] > static_cast<int>(p / 2)) & p);
        }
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
    template <class T>
    [[nodiscard]] T below_prime(T a) const {
        return least(a, a - p_);
    }
    static U32 high_halves(U64 even, U64 odd) {
        return (U32)(even >> 32 | (odd & ~Word{UINT32_MAX}));
    }

    // These take any 32 bits.
    [[nodiscard]] Value shoup(Value a, Weight b) const {
        return below_prime(a * b.value - static_cast<Value>(Word{a} * b.quotient >> 32) * p_);
    }
    [[nodiscard]] U32 shoup(U32 a, Weight b) const {
        const auto quotient = (U64)(U32{} + b.quotient);
        return below_prime(
            a * b.value -
            high_halves(times_low((U64)a, quotient), times_low((U64)a >> 32, quotient)) * p_);
    }

    template <size_t Columns>
    void paired_tile(U32* out, const U32* left, const Byte* right, size_t inner) const {
        const ShortPrime ring = *this;
        U32 sums[Columns]{};
        for (size_t k = 0; 2 * k < inner; ++k, right += vector_bytes)
            for (size_t j = 0; j < Columns; ++j)
                sums[j] += pair_products(left[k], everywhere(right + 4 * j));
        for (size_t j = 0; j < Columns; ++j)
            out[j] = IsLazy ? sums[j] : ring.shoup(sums[j], ring.one_);
    }

    // Signed sums in 64 bits, whose high half is folded down after each `span_` terms.
    void centred_tile(U32* out, const U32* left, const Byte* right, size_t inner) const {
        const auto excess = (U64)everywhere(&excess_);
        U64 sums[8]{};
        for (const U32* const end = left + inner; left < end;) {
            const U32* const stop = left + std::min(span_, static_cast<size_t>(end - left));
            for (; left < stop; ++left, right += vector_bytes)
                add_outer<times_low_signed>(sums, *left, right);
            for (U64& sum : sums) sum = (sum & UINT32_MAX) + times_low_signed(sum >> 32, excess);
        }
        // Montgomery's reduction leaves at most p/4 + 1 + p/2 in size.
        const auto p = (U64)everywhere(&p_), inverse = (U64)everywhere(&inverse_);
        for (U64& sum : sums) sum -= times_low_signed(times_low(sum, inverse), p);
        for (size_t j = 0; j < 4; ++j) {
            const U32 rest = high_halves(sums[2 * j], sums[2 * j + 1]);
            out[j] = least(rest, rest + (U32)p);
        }
    }

    Value p_;
    // 1/p modulo a word, and 2^64/p.
    Word inverse_, reciprocal_;
    Weight one_;
    // 2^32 modulo p, centred.
    Value excess_ = 0;
    size_t span_ = 0;
};

}  // namespace quadext::finite::QUADEXT_SET

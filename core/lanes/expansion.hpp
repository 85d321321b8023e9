// Sums of short multiples of long integers, as a matrix product into digits and then a carry.
// Here the lanes hold different entries.
#pragma once

#include "lanes/products.hpp"

namespace quadext {

inline size_t bit_length(size_t x) {
    return x == 0 ? 0 : 64 - static_cast<size_t>(__builtin_clzl(x));
}

// The `bits` bits of |a| from bit `at` on.
inline Word bits_of(const Number& a, size_t at, size_t bits) {
    const size_t word = at / 64, shift = at % 64;
    if (word >= a.size()) return 0;
    const Word high = word + 1 < a.size() ? a.words[word + 1] << 1 << (63 - shift) : 0;
    return (a.words[word] >> shift | high) & ((Word{1} << bits) - 1);
}

// Its lowest digits in base 2^bits, each at most half of that in size.
inline void centred_digits(const Number& a, size_t bits, double* digits, size_t count) {
    long carry = 0;
    for (size_t k = 0; k < count; ++k) {
        const long digit = static_cast<long>(bits_of(a, k * bits, bits)) + carry;
        carry = (digit + (1L << (bits - 1))) >> bits;
        digits[k] = static_cast<double>((digit - (carry << bits)) * (a.is_negative() ? -1 : 1));
    }
}

template <class L>
class Expansion {
  public:
    using Real = typename L::Real;
    using Bits = typename L::Bits;
    static constexpr size_t vectors = L::tile_rows, entries = vectors * width<L>;
    // Each sum of products must stay below 2^51, so that it shows in the low bits of a double.
    static constexpr size_t sum_bits = 51;

    // For results that, with a sign, fit `length` digits of `bits` bits.
    Expansion(size_t terms, size_t bits, size_t length)
        : terms_(terms),
          bits_(bits),
          length_(length),
          size_(bits * length / 64 + 1),
          multiples_(terms * vectors),
          sums_(length * vectors),
          words_(size_ * vectors) {}

    // The multiples of a term, for all the entries.
    Real* multiples(size_t term) { return &multiples_[term * vectors]; }

    // Writes the first `count` entries. The digits of each term begin at its offset from `digits`.
    void write(const double* digits, const ptrdiff_t* offsets, Writer& writer, size_t count) {
        for (size_t at = 0; at < length_; at += L::tile_columns)
            with_constant<L::tile_columns>(length_ - at, [&](auto columns) {
                add_up<columns>(digits + at, offsets, &sums_[at * vectors]);
            });
        Bits negative[vectors];
        carry(negative);
        const auto* words = reinterpret_cast<const Word*>(words_.data());
        Writer near = writer;
        for (size_t entry = 0, size = size_; entry < count; ++entry) {
            Word* place = near.open(size);
            for (size_t k = 0; k < size; ++k) place[k] = words[k * entries + entry];
            near.close(size, negative[entry / width<L>][entry % width<L>] != 0);
        }
        writer = near;
    }

    static size_t room(size_t bits, size_t length) { return bits * length / 64 + 1; }

  private:
    template <size_t Columns>
    [[gnu::noinline]] void add_up(const double* digits, const ptrdiff_t* offsets, Real* out) const {
        Real sums[Columns][vectors];
        for (auto& row : sums)
            for (Real& sum : row) sum = splat<L>(rounder);
        const Real* multiples = multiples_.data();
        for (size_t k = 0, terms = terms_; k < terms; ++k) {
            const double* own = digits + offsets[k];
#pragma GCC unroll 8
            for (size_t j = 0; j < Columns; ++j) {
#pragma GCC unroll 8
                for (size_t v = 0; v < vectors; ++v)
                    sums[j][v] += multiples[k * vectors + v] * own[j];
            }
        }
#pragma GCC unroll 8
        for (size_t j = 0; j < Columns; ++j) {
#pragma GCC unroll 8
            for (size_t v = 0; v < vectors; ++v) out[j * vectors + v] = sums[j][v];
        }
    }

    // From the sums to the words of the magnitudes. The bits of a sum are its value plus those of
    // `rounder`, which keep it positive, so that a plain shift gives the carry.
    void carry(Bits* negative) {
        const size_t bits = bits_;
        const Word mask = (Word{1} << bits) - 1, bias = same_bits<Word>(rounder) >> bits;
        Bits carries[vectors] = {}, word[vectors] = {}, digit[vectors] = {};
        Bits* words = words_.data();
        const Real* sums = sums_.data();
        size_t filled = 0;
        for (size_t at = 0, length = length_; at < length; ++at) {
#pragma GCC unroll 8
            for (size_t v = 0; v < vectors; ++v) {
                const Bits total = same_bits<Bits>(sums[at * vectors + v]) + carries[v];
                carries[v] = (total >> bits) - bias;
                digit[v] = total & mask;
                word[v] |= digit[v] << filled;
            }
            if ((filled += bits) < 64) continue;
            filled -= 64;
#pragma GCC unroll 8
            for (size_t v = 0; v < vectors; ++v) {
                *words++ = word[v];
                word[v] = digit[v] >> (bits - filled);
            }
        }
        for (size_t v = 0; v < vectors; ++v) {
            const Bits sign = negative[v] = -(digit[v] >> (bits - 1));
            words[v] = word[v] | sign << filled;
            // To negate, flip every bit above the lowest that is set.
            Bits zero_so_far = sign;
            for (Bits* each = &words_[v]; each <= words + v; each += vectors) {
                *each = (*each ^ sign) - zero_so_far;
                zero_so_far &= same_bits<Bits>(*each == 0);
                if (each == words + v) break;
            }
        }
    }

    size_t terms_, bits_, length_, size_;
    std::vector<Real> multiples_, sums_;
    std::vector<Bits> words_;
};

}  // namespace quadext

// Exact arithmetic in doubles, with another prime in each lane of a vector. So an algorithm is
// plain scalar code, and is as efficient on a small matrix as on a large one.
//
// A lane type L has a vector `Real` of doubles, the vectors `Bits` and `Narrow` of as many 64-bit
// and 32-bit integers, and the sides of a tile of sums that its registers hold.
#pragma once

#include <cfloat>
#include <cstring>

#include "lanes/kernels.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "Rounding by an added constant needs plain IEEE arithmetic."
#endif

namespace quadext {

// A residue is at most 2^23 + 2 in size, so this many products and one residue stay below 2^53.
constexpr size_t longest_sum = 120;

// A double between 2^52 and 2^53 has no bits for a fraction, so adding this one rounds.
constexpr double rounder = 0x1.8p52;

template <class L>
constexpr size_t width = sizeof(typename L::Real) / sizeof(double);

template <class L>
typename L::Real splat(double x) {
    return x - typename L::Real{};
}

template <class To, class From>
To same_bits(const From& from) {
    static_assert(sizeof(To) == sizeof(From));
    To to;
    std::memcpy(&to, &from, sizeof to);
    return to;
}

template <class L>
typename L::Real widened(const std::int32_t* values) {
#ifdef __AVX2__  // GCC would convert each half apart.
    return _mm256_cvtepi32_pd(_mm_loadu_si128(reinterpret_cast<const __m128i*>(values)));
#else
    typename L::Narrow narrow;
    std::memcpy(&narrow, values, sizeof narrow);
    return __builtin_convertvector(narrow, typename L::Real);
#endif
}

template <class L>
bool any(typename L::Real x) {
    bool found = false;
    for (size_t lane = 0; lane < width<L>; ++lane) found |= x[lane] != 0;
    return found;
}

// 1 in the lanes that are zero, and 0 in the others.
template <class L>
typename L::Real where_zero(typename L::Real x) {
    using Bits = typename L::Bits;
    return same_bits<typename L::Real>(same_bits<Bits>(x == 0) & same_bits<Bits>(splat<L>(1)));
}

template <class L>
class Moduli {
  public:
    using Real = typename L::Real;

    explicit Moduli(Real primes) : primes_(primes), reciprocals_(1 / primes) {}
    // A loop takes a copy to keep it in registers. GCC's own copy would go by halves, through
    // memory. NOLINTNEXTLINE(modernize-use-equals-default)
    Moduli(const Moduli& other) : primes_(other.primes_), reciprocals_(other.reciprocals_) {}

    // For an integer below 2^53 − 2^24. The quotient is off by 2/p at most, and its product is
    // exact.
    [[nodiscard]] Real reduce(Real x) const { return x - quotient(x) * primes_; }
    [[nodiscard]] Real quotient(Real x) const { return (x * reciprocals_ + rounder) - rounder; }
    [[nodiscard]] Real multiply(Real a, Real b) const { return reduce(a * b); }
    // Roughly a/p.
    [[nodiscard]] Real fraction(Real a) const { return a * reciprocals_; }

    // By Fermat's theorem, which takes the same steps in every lane. Zero stays zero.
    [[nodiscard]] Real invert(Real a) const {
        using Bits = typename L::Bits;
        const Real one = splat<L>(1);
        Real power = one;
        Bits exponents = same_bits<Bits>(primes_ + (rounder - 2));
        for (int bit = 0; bit < prime_bits; ++bit, exponents >>= 1, a = multiply(a, a)) {
            const Bits clear = (exponents & 1) - 1;
            power = multiply(power, same_bits<Real>((same_bits<Bits>(a) & ~clear) |
                                                    (same_bits<Bits>(one) & clear)));
        }
        return power;
    }

  private:
    Real primes_, reciprocals_;
};

// Residues of long integers, by Horner's rule on three words at a time, as eight digits of 24 bits.
template <class L>
class Reducer {
  public:
    using Real = typename L::Real;

    explicit Reducer(const Moduli<L>& moduli) : moduli_(moduli) {
        powers_[0] = splat<L>(1);
        for (size_t k = 1; k <= digits; ++k) powers_[k] = moduli.reduce(powers_[k - 1] * 0x1p24);
    }

    Real operator()(const Number& a) const {
        if (!a.fits(52)) return of_long(a);
        return moduli_.reduce(splat<L>(static_cast<double>(a.short_value())));
    }

  private:
    static constexpr size_t digits = 8;

    [[nodiscard]] Real joined(Real higher, Word low, Word middle, Word high) const {
        const Word pieces[digits] = {low,         low >> 24,    low >> 48 | middle << 16,
                                     middle >> 8, middle >> 32, middle >> 56 | high << 8,
                                     high >> 16,  high >> 40};
        Real sums[2] = {};
        for (size_t k = 0; k < digits; ++k)
            sums[k % 2] += powers_[k] * static_cast<double>(static_cast<int>(pieces[k] & 0xFFFFFF));
        return moduli_.reduce(higher * powers_[digits] + (sums[0] + sums[1]));
    }

    [[nodiscard]] Real of_long(const Number& a) const {
        size_t at = a.size() / 3 * 3;
        Real residue{};
        if (at < a.size())
            residue = joined(residue, a.words[at], at + 1 < a.size() ? a.words[at + 1] : 0, 0);
        for (; at > 0; at -= 3)
            residue = joined(residue, a.words[at - 3], a.words[at - 2], a.words[at - 1]);
        return a.is_negative() ? -residue : residue;
    }

    Moduli<L> moduli_;
    Real powers_[digits + 1];
};

}  // namespace quadext

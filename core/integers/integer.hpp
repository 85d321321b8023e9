// FLINT's integer, with the arithmetic of those that fit a word done in line.
#pragma once

#include <algorithm>
#include <utility>

#include "checks.hpp"
#include "integers/library.hpp"

namespace quadext {

inline Word word_gcd(Word a, Word b) {
    if (a == 0 || b == 0) return a | b;
    const int twos = __builtin_ctzl(a | b);
    a >>= __builtin_ctzl(a);
    b >>= __builtin_ctzl(b);
    while (a != b) {
        const int shift = __builtin_ctzl(a - b);
        const Word lower = std::min(a, b);
        a = (std::max(a, b) - lower) >> shift;
        b = lower;
    }
    return a << twos;
}

// FLINT keeps spare numbers for each thread, so only the caller's thread may make these.
class Integer {
  public:
    Integer() = default;
    explicit Integer(int value) : value_(value) {}
    explicit Integer(const Number& a) {
        if (a.size() > 1 || (a.size() == 1 && a.words[0] >= limit)) {
            library.fmpz_set_mpz(&value_, &a);
        } else if (a.size() == 1) {
            value_ = static_cast<Fmpz>(a.words[0]) * a.signed_size;
        }
    }
    Integer(const Integer& other) : Integer(copy_of(other.value_)) {}
    Integer(Integer&& other) noexcept : value_(other.release()) {}
    Integer& operator=(Integer other) noexcept {
        std::swap(value_, other.value_);
        return *this;
    }
    ~Integer() {
        if (!is_small()) library.fmpz_clear(&value_);
    }

    static Integer copy_of(const Fmpz& value) {
        Integer copy;
        if (fits(value)) {
            copy.value_ = value;
        } else {
            require_memory(library.fmpz_size(&value));
            library.fmpz_set(&copy.value_, &value);
        }
        return copy;
    }
    Fmpz release() { return std::exchange(value_, 0); }

    explicit operator bool() const { return value_ != 0; }
    [[nodiscard]] bool is_one() const { return value_ == 1; }
    [[nodiscard]] bool is_negative() const {
        return is_small() ? value_ < 0 : library.fmpz_sgn(&value_) < 0;
    }
    [[nodiscard]] size_t size() const {
        return is_small() ? static_cast<size_t>(value_ != 0) : library.fmpz_size(&value_);
    }

    // Its words, which last until the room is used again.
    struct Room {
        Word word = 0;
        Long words;
    };
    Number view(Room& room) const {
        if (is_small()) {
            room.word = magnitude();
            return {0, static_cast<int>(value_ > 0) - static_cast<int>(value_ < 0), &room.word};
        }
        require_memory(size());
        library.fmpz_get_mpz(&room.words, &value_);
        return {0, room.words.signed_size, room.words.words};
    }

    void negate() {
        if (is_small()) {
            value_ = -value_;
        } else {
            library.fmpz_neg(&value_, &value_);
        }
    }
    Integer& operator+=(const Integer& a) {
        if (is_small() && a.is_small() && fits(value_ + a.value_)) {
            value_ += a.value_;
        } else {
            set(library.fmpz_add, *this, a);
        }
        return *this;
    }
    void add_product(const Integer& a, const Integer& b) {
        Fmpz sum = 0;
        if (is_small() && a.is_small() && b.is_small() &&
            !__builtin_mul_overflow(a.value_, b.value_, &sum) &&
            !__builtin_add_overflow(sum, value_, &sum) && fits(sum)) {
            value_ = sum;
        } else if (a && b) {
            set(library.fmpz_addmul, a, b);
        }
    }
    friend Integer operator*(const Integer& a, const Integer& b) {
        Integer product;
        product.add_product(a, b);
        return product;
    }
    // For a divisor that is known to divide it.
    Integer& operator/=(const Integer& divisor) {
        require(divisor.value_ != 0, "A divisor is zero.");
        if (divisor.is_one()) return *this;
        if (is_small() && divisor.is_small()) {
            value_ /= divisor.value_;
        } else {
            set(library.fmpz_divexact, *this, divisor);
        }
        return *this;
    }
    friend Integer operator/(Integer a, const Integer& divisor) { return std::move(a /= divisor); }
    friend Integer gcd(const Integer& a, const Integer& b) {
        Integer common(1);
        if (a.is_one() || b.is_one()) return common;
        if (a.is_small() && b.is_small()) {
            common.value_ = static_cast<Fmpz>(word_gcd(a.magnitude(), b.magnitude()));
        } else {
            common.set(library.fmpz_gcd, a, b);
        }
        return common;
    }
    // Makes it the least common multiple with a positive `a`.
    void include_factor(const Integer& a) {
        if (!a.is_one() && a.value_ != value_) *this = *this * (a / gcd(*this, a));
    }

  private:
    static constexpr Word limit = Word{1} << 62;

    static bool fits(Fmpz value) { return static_cast<Word>(value) + (limit - 1) < 2 * limit - 1; }
    [[nodiscard]] bool is_small() const { return value_ < static_cast<Fmpz>(limit); }
    [[nodiscard]] Word magnitude() const { return static_cast<Word>(std::labs(value_)); }

    [[gnu::noinline]] void set(Library::OnFmpz operation, const Integer& a, const Integer& b) {
        require_memory(scratch_per_word * (a.size() + b.size()));
        operation(&value_, &a.value_, &b.value_);
    }

    Fmpz value_ = 0;
};

struct Fraction {
    Integer numerator, denominator;
};

// For a positive denominator.
inline Fraction in_lowest_terms(Integer numerator, const Integer& denominator) {
    const Integer common = gcd(numerator, denominator);
    return {std::move(numerator /= common), denominator / common};
}

}  // namespace quadext

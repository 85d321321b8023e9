// Single residues modulo a prime of whole words, by Montgomery's reduction.
#pragma once

#include <array>

#include "finite/extension.hpp"
#include "finite/vectors.hpp"

namespace quadext::finite::QUADEXT_SET {

class WordResidues {
  public:
    using Value = std::array<Word, 1>;
    struct Sum {
        DoubleWord low;
        Word high;
    };

    explicit WordResidues(const std::vector<Word>& prime)
        : p_(prime[0]), inverse_(inverse_of_word(p_)) {}

    [[nodiscard]] static size_t width() { return 8; }
    static Value read(const Byte* place) { return {load<Word>(place)}; }
    static void write(Byte* place, Value a) { store(place, a[0]); }

    [[nodiscard]] Value add(Value a, Value b) const { return subtract(a, {p_ - b[0]}); }
    [[nodiscard]] Value subtract(Value a, Value b) const {
        return {a[0] - b[0] + (p_ & (0 - static_cast<Word>(a[0] < b[0])))};
    }

    static void add_product(Sum& sum, Value a, Value b) { add_to(sum, DoubleWord{a[0]} * b[0]); }

    static void add_dot(Sum& sum, const Byte* a, size_t a_step, const Byte* b, size_t b_step,
                        size_t count) {
        if (count >= 32 && a_step == 8 && b_step == 8) {
            const size_t done = count - count % QUADEXT_WIDTH;
            add_long_dot(sum, a, b, done);
            a += 8 * done, b += 8 * done, count -= done;
        }
        for (; count > 0; --count, a += a_step, b += b_step) add_product(sum, read(a), read(b));
    }

    // Each round clears the lowest word by taking away a multiple of p.
    [[nodiscard]] Value reduce(const Sum& sum) const {
        const auto carried = [&](Word lowest) {
            const Word multiple = lowest * inverse_;
            return static_cast<Word>(DoubleWord{multiple} * p_ >> 64);
        };
        const DoubleWord rest = (DoubleWord{sum.high} << 64 | sum.low >> 64) +
                                (p_ - carried(static_cast<Word>(sum.low)));
        return subtract({static_cast<Word>(rest >> 64)}, {carried(static_cast<Word>(rest))});
    }

    [[nodiscard]] Value invert(Value a) const { return {inverse_modulo(a[0], p_)}; }

  private:
    static void add_to(Sum& sum, DoubleWord term) {
        sum.high += static_cast<Word>(__builtin_add_overflow(sum.low, term, &sum.low));
    }

    // Halves of one factor times thirds of the other, of which a block's sum fits a word.
    static void add_long_dot(Sum& sum, const Byte* a, const Byte* b, size_t count) {
        U64 parts[3][2]{};
        for (size_t at = 0; at < 8 * count; at += vector_bytes) {
            const U64 x = load<U64>(a + at), y = load<U64>(b + at);
            for (size_t j = 0; j < 3; ++j) {
                const U64 third = y >> 22 * j & ((1 << 22) - 1);
                parts[j][0] += times_low(x, third), parts[j][1] += times_low(x >> 32, third);
            }
        }
        for (size_t k = 0; k < 6; ++k) {
            Word part = 0;
            for (size_t i = 0; i < QUADEXT_WIDTH; ++i) part += parts[k / 2][k % 2][i];
            const size_t shift = k / 2 * 22 + k % 2 * 32;
            add_to(sum, DoubleWord{part} << shift);
            if (shift > 64) sum.high += part >> (128 - shift);
        }
    }

    Word p_, inverse_;
};

// For a prime of at most `Room` words. GMP has the fastest loops on them.
template <size_t Room>
class LongResidues {
  public:
    using Value = std::array<Word, Room>;
    using Sum = std::array<Word, 2 * Room + 1>;

    explicit LongResidues(const std::vector<Word>& prime)
        : words_(prime.size()), inverse_(0 - inverse_of_word(prime[0])) {
        std::copy(prime.begin(), prime.end(), p_.begin());
    }

    [[nodiscard]] size_t width() const { return 8 * words_; }
    Value read(const Byte* place) const {
        if (words_ == Room) return load<Value>(place);
        Value a{};
        std::memcpy(a.data(), place, width());
        return a;
    }
    void write(Byte* place, const Value& a) const {
        if (words_ == Room) return store(place, a);
        std::memcpy(place, a.data(), width());
    }

    [[nodiscard]] Value add(Value a, const Value& b) const {
        const Word carry = library.mpn_add_n(a.data(), a.data(), b.data(), words_);
        return below_prime(a.data(), carry);
    }
    [[nodiscard]] Value subtract(Value a, const Value& b) const {
        if (library.mpn_sub_n(a.data(), a.data(), b.data(), words_) != 0)
            library.mpn_add_n(a.data(), a.data(), p_.data(), words_);
        return a;
    }

    void add_product(Sum& sum, const Value& a, const Value& b) const {
        add_product(sum, a.data(), b.data());
    }

    void add_dot(Sum& sum, const Byte* a, size_t a_step, const Byte* b, size_t b_step,
                 size_t count) const {
        for (; count > 0; --count, a += a_step, b += b_step)
            add_product(sum, reinterpret_cast<const Word*>(a), reinterpret_cast<const Word*>(b));
    }

    [[nodiscard]] Value reduce(Sum sum) const {
        const size_t n = words_;
        if (is_zero(reinterpret_cast<const Byte*>(sum.data()), sizeof(Sum))) return {};
        Word carry = 0;
        for (size_t w = 0; w <= n; ++w) {
            const Word next = library.mpn_addmul_1(&sum[w], p_.data(), n, sum[w] * inverse_);
            const DoubleWord total = DoubleWord{sum[n + w]} + next + carry;
            sum[n + w] = static_cast<Word>(total), carry = static_cast<Word>(total >> 64);
        }
        return below_prime(&sum[n + 1], carry);
    }

    [[nodiscard]] Value invert(Value a) const {
        Value p = p_, found{};
        const auto view = [&](Value& value) {
            size_t length = words_;
            while (length > 0 && value[length - 1] == 0) --length;
            return Number{0, static_cast<int>(length), value.data()};
        };
        const Number number = view(a), modulus = view(p);
        Long inverse;
        if (library.mpz_invert(&inverse, &number, &modulus) != 0)
            std::copy_n(inverse.words, inverse.size(), found.begin());
        return found;
    }

  private:
    void add_product(Sum& sum, const Word* a, const Word* b) const {
        // Most coordinates of an element of a subfield are zero.
        if (is_zero(reinterpret_cast<const Byte*>(a), width()) ||
            is_zero(reinterpret_cast<const Byte*>(b), width()))
            return;
        std::array<Word, 2 * Room> product;
        library.mpn_mul_n(product.data(), a, b, words_);
        sum[2 * words_] += library.mpn_add_n(sum.data(), sum.data(), product.data(), 2 * words_);
    }

    // For a value below 2p, whose highest bit is `carry`.
    [[nodiscard]] Value below_prime(const Word* a, Word carry) const {
        Value rest{};
        if (library.mpn_sub_n(rest.data(), a, p_.data(), words_) > carry)
            std::copy_n(a, words_, rest.begin());
        return rest;
    }

    size_t words_;
    // −1/p modulo a word.
    Word inverse_;
    Value p_{};
};

}  // namespace quadext::finite::QUADEXT_SET

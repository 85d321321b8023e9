// Residues modulo a prime of whole words, by Montgomery's reduction. extension.hpp has the
// contract.
#include <array>

#include "finite/extension.hpp"

namespace quadext::finite {
namespace {

// A sum of products of words.
struct Triple {
    DoubleWord low = 0;
    Word high = 0;

    void add(DoubleWord term) {
        high += static_cast<Word>(__builtin_add_overflow(low, term, &low));
    }
    // Gives the lowest word, and moves the others down.
    Word shift() {
        const auto lowest = static_cast<Word>(low);
        low = low >> 64 | DoubleWord{std::exchange(high, 0)} << 64;
        return lowest;
    }
};

// The prime has `Words` words, or any number of them if that is 0.
template <size_t Words>
class LongPrime {
    static constexpr size_t room = Words > 0 ? Words : most_words;

  public:
    using Value = std::array<Word, room>;
    using Sum = std::array<Word, 2 * room + 1>;
    using Lanes = Value;
    using Factor = Value;
    static constexpr size_t lanes = 1;

    explicit LongPrime(const std::vector<Word>& prime)
        : words_(prime.size()), inverse_(0 - inverse_of_word(prime[0])) {
        std::copy(prime.begin(), prime.end(), p_.begin());
        for (size_t k = 0; k < 2 * radix_bits(); ++k)
            radix_squared_ = add(radix_squared_, radix_squared_);
    }

    [[nodiscard]] size_t width() const { return 8 * words(); }
    // One word more than p has, so that a sum of any length comes down below 2p.
    [[nodiscard]] size_t radix_bits() const { return 64 * words() + 64; }
    [[nodiscard]] size_t tile_radix_bits() const { return radix_bits(); }
    [[nodiscard]] double nanoseconds() const {
        return 0.45 * static_cast<double>(words() * words());
    }

    Value read(const Byte* place) const {
        Value a{};
        std::memcpy(a.data(), place, width());
        return a;
    }
    void write(Byte* place, const Value& a) const { std::memcpy(place, a.data(), width()); }

    [[nodiscard]] Value add(Value a, const Value& b) const {
        const bool carry = add_to(a, b, ~Word{0});
        return below_prime(a, carry);
    }
    [[nodiscard]] Value subtract(Value a, const Value& b) const {
        const bool borrow = take_from(a, b);
        add_to(a, p_, 0 - static_cast<Word>(borrow));
        return a;
    }

    void add_product(Sum& sum, const Value& a, const Value& b) const {
        add_dot(sum, bytes(&a), 0, bytes(&b), 0, 1);
    }

    // One word of the sum at a time, over all the terms, so that no carry travels.
    [[gnu::always_inline]] void add_dot(Sum& sum, const Byte* a, size_t a_step, const Byte* b,
                                        size_t b_step, size_t count) const {
        const size_t n = words();
        Triple column;
#pragma GCC unroll 16
        for (size_t place = 0; place < 2 * n - 1; ++place) {
            column.low += sum[place];
            const size_t first = place < n ? 0 : place - n + 1, end = std::min(place + 1, n);
            const Byte *x = a, *y = b;
            for (size_t k = count; k > 0; --k, x += a_step, y += b_step) {
#pragma GCC unroll 8
                for (size_t i = first; i < end; ++i)
                    column.add(DoubleWord{load<Word>(x + 8 * i)} * load<Word>(y + 8 * (place - i)));
            }
            sum[place] = column.shift();
        }
        for (size_t place = 2 * n - 1; place <= 2 * n; ++place) {
            column.low += sum[place];
            sum[place] = column.shift();
        }
    }

    [[nodiscard, gnu::always_inline]] Value reduce(const Sum& sum) const {
        const size_t n = words();
        std::array<Word, room + 1> multiple;
        Value rest{};
        Triple column;
#pragma GCC unroll 16
        for (size_t place = 0; place <= 2 * n; ++place) {
            column.low += sum[place];
            const size_t first = place < n ? 0 : place - n + 1, end = std::min(place, n + 1);
#pragma GCC unroll 8
            for (size_t i = first; i < end; ++i)
                column.add(DoubleWord{multiple[i]} * p_[place - i]);
            if (place <= n) {
                multiple[place] = static_cast<Word>(column.low) * inverse_;
                column.add(DoubleWord{multiple[place]} * p_[0]);
                column.shift();
            } else {
                rest[place - n - 1] = column.shift();
            }
        }
        return below_prime(rest, column.low != 0);
    }

    [[nodiscard]] Value invert(Value a) const {
        if constexpr (Words == 1) return {inverse_modulo(a[0], p_[0])};
        Value p = p_, found{};
        const auto view = [&](Value& value) {
            size_t length = words();
            while (length > 0 && value[length - 1] == 0) --length;
            return Number{0, static_cast<int>(length), value.data()};
        };
        const Number number = view(a), modulus = view(p);
        Long inverse;
        if (library.mpz_invert(&inverse, &number, &modulus) != 0)
            std::copy_n(inverse.words, inverse.size(), found.begin());
        return found;
    }

    [[nodiscard]] Factor factor(const Value& a) const { return times(a, radix_squared_); }
    [[nodiscard]] Value times(const Value& a, const Factor& b) const {
        Sum sum{};
        add_product(sum, a, b);
        return reduce(sum);
    }

    void add_multiple(Byte* row, const Byte* source, size_t count, const Value& a) const {
        const Factor by = factor(a);
        for (; count > 0; --count, row += width(), source += width())
            write(row, add(read(row), times(read(source), by)));
    }

    static void prepare(Value* plane, const Value* values, size_t count) {
        std::copy_n(values, count, plane);
    }

    void tile(Value* out, const Value* left, const Value* right, size_t inner, size_t) const {
        Sum sum{};
        add_dot(sum, bytes(left), sizeof(Value), bytes(right), sizeof(Value), inner);
        *out = reduce(sum);
    }

  private:
    [[nodiscard]] size_t words() const { return Words > 0 ? Words : words_; }
    static const Byte* bytes(const Value* a) { return reinterpret_cast<const Byte*>(a); }

    // These give the carry or the borrow.
    bool add_to(Value& a, const Value& b, Word mask) const {
        bool carry = false;
        for (size_t w = 0; w < words(); ++w) {
            const bool first = __builtin_add_overflow(a[w], b[w] & mask, &a[w]);
            carry = __builtin_add_overflow(a[w], static_cast<Word>(carry), &a[w]) | first;
        }
        return carry;
    }
    bool take_from(Value& a, const Value& b) const {
        bool borrow = false;
        for (size_t w = 0; w < words(); ++w) {
            const bool first = __builtin_sub_overflow(a[w], b[w], &a[w]);
            borrow = __builtin_sub_overflow(a[w], static_cast<Word>(borrow), &a[w]) | first;
        }
        return borrow;
    }

    // For a value below 2p, whose highest bit is `carry`.
    [[nodiscard]] Value below_prime(const Value& a, bool carry) const {
        Value less = a;
        const Word keeps = 0 - static_cast<Word>(take_from(less, p_) > carry);
        for (size_t w = 0; w < words(); ++w) less[w] ^= (less[w] ^ a[w]) & keeps;
        return less;
    }

    size_t words_;
    // −1/p modulo a word.
    Word inverse_;
    Value p_{}, radix_squared_{1};
};

}  // namespace

std::unique_ptr<Field> over_long_prime(const Presentation& field) {
    switch (field.prime.size()) {
        case 1: return extension_of<LongPrime<1>>(field);
        case 2: return extension_of<LongPrime<2>>(field);
        case 4: return extension_of<LongPrime<4>>(field);
        case 6: return extension_of<LongPrime<6>>(field);
        default: return extension_of<LongPrime<0>>(field);
    }
}

}  // namespace quadext::finite

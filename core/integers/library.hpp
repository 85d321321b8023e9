// The long-integer arithmetic of GMP and FLINT, borrowed from the copies that python-flint loads.
// So the build needs neither library, and both sides allocate a number in the same way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace quadext {

using Word = std::uint64_t;
static_assert(sizeof(long) == sizeof(Word) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

// GMP's mpz_t. With nothing allocated, it is a view of words that lie elsewhere.
struct Number {
    int allocated;
    int signed_size;
    Word* words;

    [[nodiscard]] size_t size() const { return static_cast<size_t>(std::abs(signed_size)); }
    [[nodiscard]] bool is_negative() const { return signed_size < 0; }
    [[nodiscard]] bool is_one() const { return signed_size == 1 && words[0] == 1; }
    // Whether it has at most so many bits, fewer than 64. If so, `short_value` gives it.
    [[nodiscard]] bool fits(int most) const {
        return size() <= 1 && (size() * words[0]) >> most == 0;
    }
    [[nodiscard]] long short_value() const { return static_cast<long>(words[0]) * signed_size; }
    [[nodiscard]] size_t bits() const {
        if (signed_size == 0) return 0;
        return 64 * size() - static_cast<size_t>(__builtin_clzl(words[size() - 1]));
    }
};

// FLINT's fmpz: the value itself if that is below 2^62 in size, and otherwise a handle.
using Fmpz = long;

struct Library {
    using OnNumbers = void (*)(Number*, const Number*, const Number*);
    using OnFmpz = void (*)(Fmpz*, const Fmpz*, const Fmpz*);

    Word (*mpn_mul)(Word*, const Word*, size_t, const Word*, size_t);
    void (*mpn_mul_n)(Word*, const Word*, const Word*, size_t);
    Word (*mpn_addmul_1)(Word*, const Word*, size_t, Word);
    Word (*mpn_add_n)(Word*, const Word*, const Word*, size_t);
    Word (*mpn_sub_n)(Word*, const Word*, const Word*, size_t);
    Word (*mpn_mod_1)(const Word*, size_t, Word);
    void (*mpn_divexact_1)(Word*, const Word*, size_t, Word);

    void (*mpz_init)(Number*);
    void (*mpz_clear)(Number*);
    void (*mpz_set)(Number*, const Number*);
    void (*mpz_mul_2exp)(Number*, const Number*, Word);
    void (*mpz_tdiv_q_2exp)(Number*, const Number*, Word);
    int (*mpz_cmp)(const Number*, const Number*);
    int (*mpz_invert)(Number*, const Number*, const Number*);
    OnNumbers mpz_sub, mpz_mul, mpz_addmul, mpz_mod, mpz_divexact, mpz_gcd;

    void (*fmpz_clear)(Fmpz*);
    void (*fmpz_set)(Fmpz*, const Fmpz*);
    void (*fmpz_neg)(Fmpz*, const Fmpz*);
    void (*fmpz_set_mpz)(Fmpz*, const Number*);
    void (*fmpz_get_mpz)(Number*, const Fmpz*);
    int (*fmpz_sgn)(const Fmpz*);
    size_t (*fmpz_size)(const Fmpz*);
    OnFmpz fmpz_add, fmpz_addmul, fmpz_divexact, fmpz_gcd;
};

extern Library library;

// Fills `library` from what the loaded extension module at `path` is linked with.
void borrow_library(const char* path);

// A number that owns its words.
class Long : public Number {
  public:
    Long() : Number() { library.mpz_init(this); }
    ~Long() { library.mpz_clear(this); }
    Long(const Long&) = delete;
    Long& operator=(const Long&) = delete;

    Long& set(const Number& a) {
        library.mpz_set(this, &a);
        return *this;
    }
    Long& set(Library::OnNumbers operation, const Number& a, const Number& b) {
        operation(this, &a, &b);
        return *this;
    }
};

}  // namespace quadext

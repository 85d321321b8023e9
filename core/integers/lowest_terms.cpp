// What the entries of an array have in common with one long denominator.
#include <deque>

#include "integers/arrays.hpp"
#include "integers/entrywise.hpp"

namespace quadext {
namespace {

// Of an odd number, modulo 2^64.
Word word_inverse(Word odd) {
    Word inverse = odd;  // Right in 3 bits, and each round of Newton's doubles them.
    for (int round = 0; round < 5; ++round) inverse *= 2 - odd * inverse;
    return inverse;
}

// ±a over a power of 2, modulo an odd word. That takes no division, and has the same gcd with it.
Word shifted_residue(const Number& a, Word odd, Word inverse) {
    Word carry = 0;
    for (size_t k = 0; k < a.size(); ++k) {
        const Word quotient = (a.words[k] - carry) * inverse;
        carry = static_cast<Word>(__uint128_t{quotient} * odd >> 64) +
                static_cast<Word>(a.words[k] < carry);
    }
    return carry;
}

// The number in these words, of which the top ones may be zero.
Number trimmed(Word* words, size_t size) {
    while (size > 0 && words[size - 1] == 0) --size;
    return {0, static_cast<int>(size), words};
}

// The product of the entries that are not zero, times a power of 2, modulo an odd number.
void product_modulo(Long& result, const Limbs& values, size_t from, size_t to, const Number& odd) {
    constexpr size_t montgomery_up_to_words = 80;  // Past this, GMP's division is subquadratic.
    const size_t size = odd.size();
    const Word inverse = word_inverse(odd.words[0]);
    std::vector<Word> product(size), wide(2 * size);
    product[0] = 1;
    Long reduced;
    Pacer pacer;
    for (size_t k = from; k < to; ++k) {
        Number factor = values[k];
        pacer.spend(factor.size());
        if (factor.size() == 0) continue;
        if (factor.size() > size) factor = reduced.set(library.mpz_mod, factor, odd);
        const size_t length = factor.size();
        if (length == 0) return void(result.set(factor));
        library.mpn_mul(wide.data(), product.data(), size, factor.words, length);
        if (size > montgomery_up_to_words) {
            reduced.set(library.mpz_mod, trimmed(wide.data(), size + length), odd);
            std::fill(std::copy_n(reduced.words, reduced.size(), product.begin()), product.end(),
                      0);
            continue;
        }
        // Multiples of the modulus clear the low words, and each carry waits in the word it
        // cleared.
        for (size_t i = 0; i < length; ++i)
            wide[i] = library.mpn_addmul_1(&wide[i], odd.words, size, -inverse * wide[i]);
        const Word carry = library.mpn_add_n(&wide[size], &wide[size], wide.data(), length);
        std::copy_n(&wide[length], size, product.begin());
        if (carry != 0) library.mpn_sub_n(product.data(), product.data(), odd.words, size);
    }
    result.set(trimmed(product.data(), size));
}

}  // namespace

// Each entry's gcd with the denominator d divides g = gcd(∏ entries, d). One product modulo d costs
// a small part of a gcd, and g is usually short.
Output common_factors(const Limbs& numerators, const Number& denominator) {
    const size_t count = numerators.count(), widest = numerators.widest() + denominator.size();
    require_memory(scratch_per_word * widest);
    const size_t most_twos = twos(denominator);
    Long shared;
    library.mpz_tdiv_q_2exp(&shared, &denominator, most_twos);
    double nanoseconds = static_cast<double>(50 * count + numerators.words() * shared.size());
    if (count > 2 && shared.size() > 1) {
        std::deque<Long> products(stretches_for(count, nanoseconds));
        const size_t parts = products.size();
        for_each_task(parts, nanoseconds, [&](size_t k) {
            require_memory(scratch_per_word * widest);
            product_modulo(products[k], numerators, cut(count, parts, k), cut(count, parts, k + 1),
                           shared);
        });
        for_each_task(1, static_cast<double>(10 * widest * widest), [&](size_t) {
            for (size_t k = 1; k < parts; ++k)
                products[0]
                    .set(library.mpz_mul, products[0], products[k])
                    .set(library.mpz_mod, products[0], shared);
            shared.set(library.mpz_gcd, shared, products[0]);
        });
    }
    nanoseconds = static_cast<double>((100 * count + 5 * numerators.words()) * shared.size());
    const Word inverse = word_inverse(shared.words[0]);
    return entry_by_entry(
        count, nanoseconds, widest,
        [&](size_t k) {
            return std::clamp<size_t>(numerators[k].size(), 1, shared.size() + most_twos / 64 + 1);
        },
        [&](size_t k, Spare& spare) -> Number {
            const Number a = numerators[k];
            Word odd = 1;
            const Number short_part{0, 1, &odd};
            if (a.size() == 0) return spare.holding(1);
            if (shared.size() > 1) {
                spare.set(library.mpz_gcd, a, shared);
            } else if (!shared.is_one()) {
                odd = word_gcd(shifted_residue(a, shared.words[0], inverse), shared.words[0]);
            }
            const size_t shift = std::min(most_twos, twos(a));
            if (shared.size() == 1 && shift < 63) return spare.holding(Wide{odd} << shift);
            library.mpz_mul_2exp(&spare, shared.size() > 1 ? &spare : &short_part, shift);
            return spare;
        });
}

}  // namespace quadext

// From residues back to integers. With M the product of the primes and r = x·(M/p)⁻¹ modulo p, the
// integer is Σ r·M/p − qM, where q is nearest to Σ r/p. The rounding error of that sum is below
// 2^-30, so a wrong q is possible only for an x at the very edge, and gives x ± M there.
#pragma once

#include "lanes/expansion.hpp"

namespace quadext {

inline long inverse_modulo(long a, std::int32_t prime) {
    std::int32_t upper = prime, lower = static_cast<std::int32_t>(a % prime), before = 0,
                 inverse = 1;
    while (lower > 1) {
        before = std::exchange(inverse, before - upper / lower * inverse);
        upper = std::exchange(lower, upper % lower);
    }
    require(lower == 1, "The primes must be distinct, and must not divide the divisor.");
    return inverse;
}

struct RemainderTable {
    RemainderTable(const std::vector<std::int32_t>& primes, const Number& divisor, size_t sum_bits)
        : bits(sum_bits + 2 - prime_bits - bit_length(primes.size() + 1)) {
        Long modulus;
        Word factor = 1;
        modulus.set({0, 1, &factor});
        for (const std::int32_t prime : primes) {
            factor = static_cast<Word>(prime);
            modulus.set(library.mpz_mul, modulus, {0, 1, &factor});
        }
        length = modulus.bits() / bits + 1;
        digits.resize((primes.size() + 1) * length);
        std::vector<Word> cofactor(modulus.size());
        for (size_t k = 0; k < primes.size(); ++k) {
            const auto prime = static_cast<Word>(primes[k]);
            library.mpn_divexact_1(cofactor.data(), modulus.words, modulus.size(), prime);
            centred_digits({0, modulus.signed_size, cofactor.data()}, bits, &digits[k * length],
                           length);
            const Word scaled = library.mpn_mod_1(cofactor.data(), cofactor.size(), prime) *
                                library.mpn_mod_1(divisor.words, divisor.size(), prime);
            multipliers.push_back(
                static_cast<double>(inverse_modulo(static_cast<long>(scaled), primes[k])));
            offsets.push_back(static_cast<ptrdiff_t>(k * length));
        }
        centred_digits(modulus, bits, &digits[primes.size() * length], length);
        offsets.push_back(static_cast<ptrdiff_t>(primes.size() * length));
    }

    size_t bits, length = 0;
    // Those of each M/p, and last those of M.
    std::vector<double> digits, multipliers;
    std::vector<ptrdiff_t> offsets;
};

template <class L>
void join_residues(const Residues& residues, const RemainderTable& table, size_t from, size_t to,
                   Writer& writer) {
    using Real = typename L::Real;
    constexpr size_t vectors = Expansion<L>::vectors, entries = Expansion<L>::entries;
    const size_t primes = residues.primes.size();
    Expansion<L> expansion(primes + 1, table.bits, table.length);
    std::vector<Moduli<L>> moduli;
    moduli.reserve(primes);
    for (const std::int32_t prime : residues.primes) moduli.emplace_back(splat<L>(prime));
    for (size_t start = from, round = 1; start < to; start += entries, ++round) {
        const size_t count = std::min(entries, to - start);
        Real quotients[vectors] = {};
        for (size_t k = 0; k < primes; ++k) {
            const std::int32_t* source = residues.by_prime[k] + start;
            std::int32_t padded[entries];
            if (count < entries) {
                std::fill(std::copy_n(source, count, padded), padded + entries, 0);
                source = padded;
            } else if (to - start > 4 * entries) {
                __builtin_prefetch(source + 4 * entries);  // The processor follows fewer streams.
            }
            const Moduli<L> near = moduli[k];
            const double multiplier = table.multipliers[k];
            Real* multiples = expansion.multiples(k);
#pragma GCC unroll 8
            for (size_t v = 0; v < vectors; ++v) {
                const Real multiple = near.reduce(widened<L>(source + v * width<L>) * multiplier);
                multiples[v] = multiple;
                quotients[v] += near.fraction(multiple);
            }
        }
        for (size_t v = 0; v < vectors; ++v)
            expansion.multiples(primes)[v] = rounder - (quotients[v] + rounder);
        expansion.write(table.digits.data(), table.offsets.data(), writer, count);
        if (round % 64 == 0) poll();
    }
}

template <class L>
std::vector<Output> remainders(const Residues& residues, const Number& divisor) {
    const RemainderTable table(residues.primes, divisor, Expansion<L>::sum_bits);
    const size_t count = residues.count, room = Expansion<L>::room(table.bits, table.length);
    const double nanoseconds = static_cast<double>(residues.rows * count * (table.length + 20) *
                                                   (residues.primes.size() + 8)) *
                               nanoseconds_per_multiply_add / width<L>;
    const size_t stretches = stretches_for(count / Expansion<L>::entries, nanoseconds);
    std::vector<Output> outputs = even_outputs(residues.rows, count, stretches, room);
    for_each_task(residues.rows * stretches, nanoseconds, [&](size_t task) {
        const size_t row = task / stretches, k = task % stretches;
        join_residues<L>(residues, table, row * count + cut(count, stretches, k),
                         row * count + cut(count, stretches, k + 1), outputs[row].writer(k));
    });
    join_all(outputs);
    return outputs;
}

}  // namespace quadext

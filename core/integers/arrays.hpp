// Arithmetic on arrays of limbs. Each twin, in `quadext/native/twins/arrays.py`, says what it does.
#pragma once

#include <vector>

#include "integers/limbs.hpp"

namespace quadext {

Output take(const Limbs& source, const std::vector<size_t>& starts,
            const std::vector<size_t>& offsets);
Output concatenate(const std::vector<Limbs>& sources);

Output multiply(const Limbs& values, const Limbs& factors, size_t repeat);
Output divide(const Limbs& values, const Limbs& divisors, size_t repeat);
Output centre(const Limbs& values, const Integer& modulus);
Output gcds(const std::vector<Limbs>& arrays, const Limbs& initial, size_t repeat);
// It first offers the work to `dense`, with the nanoseconds to beat.
using DenseCombine = std::vector<Output> (*)(const Limbs&, const std::vector<Limbs>&, double);
std::vector<Output> combine(const Limbs& weights, const std::vector<Limbs>& rows,
                            DenseCombine dense);

// The gcd of each entry with a positive denominator, but 1 for a zero.
Output common_factors(const Limbs& numerators, const Number& denominator);

// Each entry as about ``values[k] * 2^exponents[k]``.
void approximate(const Limbs& source, double* values, double* exponents);

// The count of entries that all the arrays have.
size_t common_count(const std::vector<Limbs>& arrays);

}  // namespace quadext

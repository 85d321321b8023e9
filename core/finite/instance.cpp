// Which kernels a field gets. The build compiles this file once for each instruction set.
#include "finite/bits.hpp"
#include "finite/long_primes.hpp"
#include "finite/short_primes.hpp"
#include "finite/shuffles.hpp"

namespace quadext::finite::QUADEXT_SET {
namespace {

std::unique_ptr<Field> binary(const Presentation& field) {
    if (field.degree == 1) return std::make_unique<Bits>();
    if (field.degree <= 8) return std::make_unique<Shuffles<Byte>>(field);
    if (field.degree <= 16) return std::make_unique<Shuffles<std::uint16_t>>(field);
    if (field.degree <= 64) return std::make_unique<Carryless<1>>(field, entry_size(field));
    if (field.degree <= 128) return std::make_unique<Carryless<2>>(field, entry_size(field));
    return std::make_unique<Carryless<0>>(field, entry_size(field));
}

// Whether a whole block, with its steps reduced by weights below p, stays under 2^30.
bool needs_one_reduction(const Presentation& field) {
    const Word most = field.prime[0] - 1, monomials = Gauss(field.steps).coefficients.size();
    return longest_block * field.degree * most * most * (1 + (monomials - field.degree) * most) <
           1 << 30;
}

}  // namespace

std::unique_ptr<Field> field_for(const Presentation& field) {
    const Word lowest = field.prime[0];
    const size_t words = field.prime.size();
    if (words > 6) return extension_of<LongPrime<LongResidues<most_words>, 2, 0>>(field);
    if (words > 4) return extension_of<LongPrime<LongResidues<6>, 3, 5>>(field);
    if (words > 1) return extension_of<LongPrime<LongResidues<4>, 2, 5>>(field);
    if (lowest >> 31 != 0) return extension_of<LongPrime<WordResidues, 3, 1>>(field);
    if (lowest >= 256) return extension_of<ShortPrime<std::uint32_t, false>>(field);
    if (lowest == 2) return binary(field);
    if (needs_one_reduction(field)) return extension_of<ShortPrime<Byte, true>>(field);
    return extension_of<ShortPrime<Byte, false>>(field);
}

}  // namespace quadext::finite::QUADEXT_SET

// The fields that use vectors. The build compiles this file once for each instruction set.
#include "finite/bits.hpp"
#include "finite/short_primes.hpp"
#include "finite/shuffles.hpp"

namespace quadext::finite::QUADEXT_SET {

std::unique_ptr<Field> over_short_prime(const Presentation& field) {
    if (field.prime[0] >= 256) return extension_of<ShortPrime<std::uint32_t>>(field);
    if (field.prime[0] != 2) return extension_of<ShortPrime<Byte>>(field);
    if (field.degree == 1) return std::make_unique<Bits>();
    if (field.degree <= 8) return std::make_unique<Shuffles<Byte>>(field);
    if (field.degree <= 16) return std::make_unique<Shuffles<std::uint16_t>>(field);
    if (field.degree <= 64) return std::make_unique<Carryless<1>>(field, entry_size(field));
    if (field.degree <= 128) return std::make_unique<Carryless<2>>(field, entry_size(field));
    return std::make_unique<Carryless<0>>(field, entry_size(field));
}

}  // namespace quadext::finite::QUADEXT_SET

// The entries that an `Extension` is built from, one after another.
#pragma once

#include "finite/field.hpp"

namespace quadext::finite {

// Up to θ^(2·degree − 2), in the flat copy.
std::vector<Byte> powers_of_theta(const Field& ground, const Presentation& field);
// The monomials of `Gauss`, in the tower.
std::vector<Byte> monomials_of(const Field& ground, const Field& flat, const Presentation& field);
// For each step, the q-th power of each basis element, where q is the order of the field below.
std::vector<std::vector<Byte>> conjugations(const Field& ground, const Field& tower,
                                            const Presentation& field);

}  // namespace quadext::finite

// python-flint's `fmpz` and `fmpq`, read and made in place.
//
// Its constructors would pass each number through a Python integer, and take a gcd for each
// fraction. Both objects end in FLINT's own struct, which `link_numbers` proves on examples.
#pragma once

#include <nanobind/nanobind.h>

#include "integers/integer.hpp"

namespace quadext {

// Raises if python-flint is not laid out as expected, and then no kernel may be used.
void link_numbers();

// From an `fmpz` or an `int`, and from those or an `fmpq`. They raise TypeError for all else.
Integer integer_from(nanobind::handle number);
Fraction fraction_from(nanobind::handle number);

// New references. A fraction must be in lowest terms already.
PyObject* to_fmpz(Integer value);
PyObject* to_fmpq(Fraction value);

}  // namespace quadext

"""Matrix algorithms on a tower's polynomials, with no fractions."""

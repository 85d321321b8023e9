"""Elimination and minors on a tower's polynomials, with no fractions."""

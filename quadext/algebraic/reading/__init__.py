"""Expression trees as algebraic numbers, in a field that grows to hold them."""

"""Fields with symbols: rational functions over Q or GF(p), and the towers on them."""

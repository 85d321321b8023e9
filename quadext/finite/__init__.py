"""GF(p), the fields and towers above it, and the maps between them."""

"""Numbers that can be read in two ways: decimal commas, rounded decimals, bits and hexadecimal."""

"""Expressions with symbols, roots and functions, and the function field that holds them."""

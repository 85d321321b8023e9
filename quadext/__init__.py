"""Exact linear algebra over quadratic extensions, towers and finite fields."""

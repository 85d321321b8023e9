"""Matrices in brackets: nested lists, constructors such as ``Matrix(…)``, and LaTeX."""

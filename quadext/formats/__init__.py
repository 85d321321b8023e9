"""Matrices as text and as files."""

"""Matrices as rows of text with separators, typed or saved from a spreadsheet."""

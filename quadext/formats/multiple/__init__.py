"""Texts that hold several matrices, Octave's saved files among them."""

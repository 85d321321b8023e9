"""Linear algebra, written once for any field, and the one place that chooses a method."""

"""Expression trees as elements of a finite field."""

"""Q and the number fields on it, each with its embedding into C."""

"""The rationals and the number fields on them, each with its embedding into C."""

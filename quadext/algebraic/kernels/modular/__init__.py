"""Linear algebra modulo many primes at once, on NumPy's BLAS.

`bounds` says how many primes prove the answer, `primes` finds ones at which the tower splits,
`rings` and `stacks` compute modulo them, and `remainders` goes back to integers. `images`,
`systems` and `operations` put these together.
"""

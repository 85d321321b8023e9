"""Linear algebra modulo many primes at once, on the kernels of `native`.

`bounds` says how many primes prove the answer, and `primes` finds ones at which the tower splits.
`images` runs a kernel on enough of them, and `remainders` goes back to integers. `guesses` ends
the work early where the answer is short. `systems` and `operations` put these together.
"""

"""The tuned paths over Q and number fields.

All work in a ring of integers (`orders`). `direct` is one call into a kernel, for small matrices.
`modular` and `regular` clear denominators (`integral`), and divide once at the end (`division`).
"""

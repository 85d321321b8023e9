"""The tuned paths over Q and number fields.

Both clear denominators (`integral`) into a ring of integers (`orders`), and divide once at the end
(`division`). Between these, `regular` is fastest on small matrices and `modular` on the rest.
"""

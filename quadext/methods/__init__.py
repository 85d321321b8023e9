"""The one place that chooses a method.

Each kind of ground has a module here, named by `Ground.kind`, with two things:

- ``METHODS``: for each tuned method's name, a `Method`;
- ``choose(operation, *matrices)``: the name that ``"auto"`` stands for.

It may add ``power(X, exponent)``, which gives None where squaring is as quick.
"""

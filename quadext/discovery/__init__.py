"""From expression trees to elements, finding the field on the way.

Each kind of ground has a module here, named by `Ground.kind`, whose ``EVALUATOR`` is its
subclass of `Evaluator`.
"""

"""A ground in one file, to hold the contract to its promise: the integers modulo 11."""

from flint import nmod

import quadext as qx
from quadext.expressions import tree
from quadext.fields import square_roots
from quadext.fields.ground import Ground


class Eleven(Ground):
    key = prime = 11
    is_finite = True

    def __reduce__(self):
        return Eleven, ()

    def value_of(self, number):
        return nmod(number.p, 11) / nmod(number.q, 11)

    def random_values(self, generator, count):
        return [nmod(generator.randrange(11), 11) for _ in range(count)]

    def expression_of(self, value):
        return tree.number(int(value))

    def encode(self, value):
        return str(value)

    def decode(self, data):
        return nmod(int(data), 11)

    def label(self, style):
        return "Z/11"

    def square_root(self, a):
        def by_search(b):
            return next((self(k) for k in range(11) if b == k * k), None)

        return square_roots.descend(a, by_search, None)

    def factor(self, polynomial):
        return square_roots.factor_quadratic(polynomial)


FIELDS = {"a new ground": lambda: qx.Tower(Eleven(), ["u^2 + 1", "v^2 - u - 4"])}

"""A ground of your own in one file: the integers modulo 11, with quadratic towers on them."""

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
        if number.q % 11 == 0:
            raise qx.DivisionByZeroError(f"{number} has no value modulo 11.")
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
        if len(polynomial) > 3:
            raise qx.ArgumentError("Z/11 takes quadratic steps only.")
        return square_roots.factor_quadratic(polynomial)


if __name__ == "__main__":
    X = qx.Matrix([[1, "u"], ["u", 3]], Eleven().extend("u^2 + 1"))
    assert X @ X.inv() == qx.Matrix.identity(X.field, 2)
    print(X.inv())

"""The public key of a binary Goppa code, with the sizes of Classic McEliece 348864.

It is for study alone: nothing here is constant-time, and `random` is not a secure generator.
"""

import random

import quadext as qx

BITS, LENGTH, ERRORS = 12, 3488, 64
FIELD = qx.GF(2, BITS, modulus="z^12 + z^3 + 1")


def goppa_polynomial(chance):
    """The minimal polynomial of a random element of the field of degree 64 above, lowest first."""
    times_y = qx.Matrix.companion(FIELD, "y^64 + y^3 + y + z")
    while True:
        times_beta = orbit(times_y, qx.Matrix.random(FIELD, ERRORS, 1, seed=chance))
        powers = orbit(times_beta, qx.Matrix.identity(FIELD, ERRORS)[:, :1])
        if powers.rank() == ERRORS:
            return times_beta.charpoly()[::-1]


def orbit(M, v):
    """The columns v, Mv, M²v, …."""
    columns = [v]
    while len(columns) < ERRORS:
        columns.append(M @ columns[-1])
    return v.hstack(*columns[1:])


def parity_checks(g, support):
    """The entries αⁱ/g(α), with a column for each α of the support."""
    powers = qx.Matrix.vandermonde(FIELD, support, ERRORS + 1)
    weights = qx.batch_inverse((powers @ qx.Matrix(g)).T.tolist()[0])
    columns = [weight * powers[j : j + 1, :ERRORS] for j, weight in enumerate(weights)]
    return columns[0].vstack(*columns[1:]).T


def main():
    chance = random.Random(1)
    support = [FIELD.from_int(n) for n in chance.sample(range(FIELD.order), LENGTH)]
    g = goppa_polynomial(chance)
    H, order = parity_checks(g, support).to_subfield(entry="column").systematic_form()
    support = [support[j] for j in order]  # The support is secret and random, so it may move.
    key = H[:, BITS * ERRORS :]
    print(
        "The public key is {}×{} bits,".format(*key.shape),
        f"or {len(key.to_bytes('little')):,} bytes.",
    )
    print(f"{sum(j != k for k, j in enumerate(order))} columns had to move.")

    # A word is in the code when the sum of 1/(x − α) over its ones is zero modulo g. That sum is
    # f'/f for f = Π(x − α), so g must divide f'. The companion matrix computes modulo g.
    message = qx.Matrix.random(qx.GF(2), key.shape[1], 1, seed=chance)
    word = (key @ message).vstack(message).T.to_ints()[0]
    x = qx.Matrix.companion(FIELD, g[::-1])
    f, derivative = qx.Matrix.identity(FIELD, ERRORS)[:, :1], qx.Matrix.zeros(FIELD, ERRORS, 1)
    for alpha in (alpha for alpha, bit in zip(support, word, strict=True) if bit):
        f, derivative = x @ f - alpha * f, x @ derivative - alpha * derivative + f
    assert derivative.is_zero() and not f.is_zero()
    print(f"A word of weight {sum(word)} made from it meets the definition of the code.")


if __name__ == "__main__":
    main()

"""A linear system over QM31, the field of Circle STARKs: a polynomial from its values."""

import quadext as qx


def main():
    F, size = qx.named_field("qm31"), 32
    secret = qx.Matrix.random(F, size, 1, seed=1)
    points = [F.random(seed) for seed in range(size + 4)]
    vandermonde = qx.Matrix([[z**k for k in range(size)] for z in points])
    values = vandermonde @ secret

    # Four more equations than unknowns: the spare ones are a check.
    found = vandermonde.solve(values)
    assert found == secret
    print(f"Recovered {size} coefficients over {F}.")
    print("The first is", found[0], "with the bytes", found[0].to_bytes("little").hex())

    try:
        vandermonde.solve(values + qx.Matrix([F.gen] + [0] * (size + 3)))
    except qx.InconsistentSystemError as error:
        print("With one value changed:", error)

    with qx.count_operations() as ops:
        vandermonde[:size, :].inv()
    print(
        f"Frobenius inversion takes {ops.multiplications} products and {ops.inversions} "
        f"inversions of matrices over {F.ground}."
    )


if __name__ == "__main__":
    main()

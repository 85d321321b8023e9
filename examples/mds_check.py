"""Is a diffusion layer MDS? It is exactly when every square submatrix has an inverse."""

from itertools import combinations

import quadext as qx


def singular_minor(M):
    """The rows and columns of a smallest singular submatrix, or None if `M` is MDS."""
    height, width = M.shape
    for size in range(1, min(M.shape) + 1):
        for rows in combinations(range(height), size):
            for columns in combinations(range(width), size):
                if not M[rows, columns].det():
                    return rows, columns
    return None


def circulant(field, first_row):
    rows = [first_row[-k:] + first_row[:-k] for k in range(len(first_row))]
    return qx.Matrix.from_ints(field, rows)


def cauchy(field, size):
    """The entries 1/(x − y), for distinct x and y. Such a matrix is always MDS."""
    points = [field.from_int(k) for k in range(2 * size)]
    return qx.Matrix([qx.batch_inverse(x - y for y in points[size:]) for x in points[:size]])


def main():
    aes = qx.named_field("aes")
    mix_columns = circulant(aes, [2, 3, 1, 1])
    candidates = {
        "AES MixColumns": mix_columns,
        "its inverse": mix_columns.inv(),
        "circulant(2, 1, 1, 1)": circulant(aes, [2, 1, 1, 1]),
        "a 6×6 Cauchy matrix over BabyBear": cauchy(qx.named_field("babybear4").ground, 6),
    }
    for name, M in candidates.items():
        found = singular_minor(M)
        verdict = "not MDS: rows {} and columns {} are singular".format(*found) if found else "MDS"
        print(f"{name}: {verdict}")
    print("InvMixColumns starts with", *(f"{a:02x}" for a in mix_columns.inv().tolist()[0]))


if __name__ == "__main__":
    main()

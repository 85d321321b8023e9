"""Is a diffusion layer MDS? It is exactly when every square submatrix has an inverse."""

import quadext as qx


def circulant(field, first_row):
    return qx.Matrix.circulant(field, [field.from_int(n) for n in first_row])


def main():
    aes, babybear = qx.named_field("aes"), qx.named_field("babybear")
    mix_columns = circulant(aes, [2, 3, 1, 1])
    candidates = {
        "AES MixColumns": mix_columns,
        "its inverse": mix_columns.inv(),
        "circulant(2, 1, 1, 1)": circulant(aes, [2, 1, 1, 1]),
        "an 8×8 Cauchy matrix over BabyBear": qx.Matrix.cauchy(babybear, range(8), range(8, 16)),
    }
    for name, M in candidates.items():
        found = M.singular_minor()
        verdict = "not MDS: rows {} and columns {} are singular".format(*found) if found else "MDS"
        print(f"{name}: {verdict}")
    print("InvMixColumns starts with", *(f"{a:02x}" for a in mix_columns.inv().tolist()[0]))


if __name__ == "__main__":
    main()

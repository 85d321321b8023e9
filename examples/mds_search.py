"""A search for the cheapest circulant MDS layer on four bytes, in the field of AES.

The cost is the XOR gates of the plainest circuit: one fewer than the ones in each row of the
layer's 32×32 matrix over GF(2).
"""

from itertools import product

import quadext as qx

FIELD = qx.named_field("aes")


def gates(layer):
    bits = layer.to_subfield(qx.GF(2))
    return int(bits.to_numpy().sum()) - bits.shape[0]


def main():
    units = map(FIELD.from_int, range(1, 256))
    cheapest = sorted(units, key=lambda a: gates(qx.Matrix([[a]])))[:14]
    layers = [qx.Matrix.circulant(FIELD, row) for row in product(cheapest, repeat=4)]
    found = [layer for layer in layers if layer.is_mds()]
    print(f"{len(found):,} of {len(layers):,} circulant layers are MDS.")

    weight = {a: gates(qx.Matrix([[a]])) for a in cheapest}
    best = min(found, key=lambda layer: sum(weight[a] for a in layer.tolist()[0]))
    mix_columns = qx.Matrix.circulant(FIELD, ["0x02", "0x03", "0x01", "0x01"])
    for name, layer in ("The cheapest", best), ("AES's own", mix_columns):
        row = " ".join(f"{n:02x}" for n in layer.to_ints()[0])
        print(f"{name} begins {row}: {gates(layer)} gates, and {gates(layer.inv())} to invert.")
    assert best.inv().is_mds() and gates(best) < gates(mix_columns)


if __name__ == "__main__":
    main()

"""The AES S-box as a compact circuit computes it: in a tower, with one inversion in GF(16).

A change of basis takes a byte into the tower. The way back and the S-box's affine map merge into
one matrix. Each of the eight isomorphisms gives a correct circuit, at a different cost.
"""

import quadext as qx

aes, tower, GF2 = qx.named_field("aes"), qx.named_field("canright"), qx.GF(2)
AFFINE = qx.Matrix([[int((i - j) % 8 < 5) for j in range(8)] for i in range(8)], GF2)
CONSTANT = 0x63


def apply(matrix, a, field):
    """The element of `field` whose bits are `matrix` times those of `a`."""
    return field.from_coordinates((matrix @ qx.Matrix(a.coordinates())).T.tolist()[0])


def inverse_in_tower(a):
    """The conjugate over the norm, which lies in GF(16). Zero goes to zero."""
    return a.conjugate() * a.norm() ** 14


def circuit(phi):
    """The two linear layers."""
    return phi.matrix, AFFINE @ phi.inverse().matrix


def xor_gates(layers):
    """With no sharing between rows."""
    return sum(sum(map(int, row)) - 1 for layer in layers for row in layer)


def sbox(byte, layers):
    inside = apply(layers[0], aes.from_int(byte), tower)
    return int(apply(layers[1], inverse_in_tower(inside), aes)) ^ CONSTANT


def main():
    circuits = [circuit(qx.isomorphism(aes, tower, frobenius=k)) for k in range(8)]
    print("XOR gates in the linear layers, for each isomorphism:", list(map(xor_gates, circuits)))
    layers = min(circuits, key=xor_gates)
    print(f"\nInto the tower:\n{layers[0]}\n\nOut of it, with the affine map:\n{layers[1]}\n")

    table = [sbox(byte, layers) for byte in range(256)]
    direct = [int(apply(AFFINE, aes.from_int(byte) ** 254, aes)) ^ CONSTANT for byte in range(256)]
    assert table == direct
    for start in range(0, 256, 16):
        print(bytes(table[start : start + 16]).hex(" "))


if __name__ == "__main__":
    main()

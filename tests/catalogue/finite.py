import quadext as qx

FIELDS = {
    "GF(2)": lambda: qx.GF(2),
    "GF(3)": lambda: qx.GF(3),
    "GF(2^127 - 1)": lambda: qx.GF(2**127 - 1),
    "GF(4)": lambda: qx.GF(4),
    "GF(3^5)": lambda: qx.GF(3, 5),
    "GF(2^11)": lambda: qx.GF(2, 11),
    "GF(3) tower": lambda: qx.quadratic_tower(qx.GF(3), 2, beta=1),
    "binius8": lambda: qx.named_field("binius8"),
    "qm31": lambda: qx.named_field("qm31"),
    "goldilocks2": lambda: qx.named_field("goldilocks2"),
    "bn254-fp6": lambda: qx.named_field("bn254-fp6"),
}

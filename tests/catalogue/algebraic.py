import quadext as qx

FIELDS = {
    "Q": lambda: qx.QQ,
    "gaussian": lambda: qx.MultiquadraticField(-1),
    "eisenstein": lambda: qx.QuadraticExtension(qx.QQ, 1, beta=1),
    "fractional beta": lambda: qx.QuadraticExtension(qx.QQ, "-5/7", beta="2/3"),
    "three roots": lambda: qx.MultiquadraticField(2, -3, 5),
    "root tower": lambda: qx.RootTower(2, 3),
    "nested": lambda: qx.field_of("sqrt(2 + sqrt(3 + sqrt(5)))"),
    "mixed forms": lambda: qx.Tower(qx.QQ, ["a^2 + a + 2", "b^2 - a/3", "c^2 + b*c + a - 1/2"]),
    "cubic": lambda: qx.QQ.extend("t^3 - t/2 - 1", root=1),
    "quadratic on cubic": lambda: qx.Tower(qx.QQ, ["t^3 - 2", "s^2 + s + t"]),
    "cubic on quadratic": lambda: qx.Tower(qx.QQ, ["u^2 + 1", "v^3 - (1 + u)"]),
}

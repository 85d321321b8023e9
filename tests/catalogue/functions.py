import quadext as qx

FIELDS = {
    "Q(s, t)": lambda: qx.FunctionField(qx.QQ, "s t"),
    "Q(x)(i)": lambda: qx.FunctionField(qx.MultiquadraticField(-1), "x"),
    "root of a symbol": lambda: qx.field_of("sqrt(1/x + 1)", "sqrt(2)"),
    "angle": lambda: qx.field_of("cos(t)", "sin(t)"),
    "cube root of a symbol": lambda: qx.FunctionField(qx.QQ, "x").extend("w^3 - x"),
    "GF(7)(t)": lambda: qx.FunctionField(qx.GF(7), "t").extend("w^2 + t*w + 1/t"),
    "large prime with a symbol": lambda: qx.FunctionField(qx.GF(2**127 - 1), "t").adjoin_sqrt("t"),
    "inseparable": lambda: qx.QuadraticExtension(qx.FunctionField(qx.GF(2), "t"), "t"),
    "Artin-Schreier on inseparable": lambda: qx.Tower(
        qx.FunctionField(qx.GF(2), "t"), ["u^2 + t", "w^2 + w + t"]
    ),
}

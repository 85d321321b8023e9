import quadext as qx

FIELDS = {
    "two symbols": lambda: qx.FunctionField(qx.QQ, "s t"),
    "symbol and i": lambda: qx.FunctionField(qx.MultiquadraticField(-1), "x"),
    "angle": lambda: qx.field_of("cos(t)", "sin(t)"),
    "cube root of a symbol": lambda: qx.FunctionField(qx.QQ, "x").extend("w^3 - 1/x"),
    "symbol modulo a large prime": lambda: qx.FunctionField(qx.GF(2**127 - 1), "t").extend(
        "w^2 + t*w + 1"
    ),
    "inseparable": lambda: qx.QuadraticExtension(qx.FunctionField(qx.GF(2), "t"), "t"),
    "Artin-Schreier with a symbol": lambda: qx.FunctionField(qx.GF(2), "t").extend("w^2 + w + t"),
}

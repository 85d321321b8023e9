"""Wireless power: two tuned loops, coupled by a mutual inductance M."""

from sympy import I, Matrix, factor, symbols

import quadext as qx

R1, R2, L1, L2, C1, C2, M, omega, V = symbols("R1 R2 L1 L2 C1 C2 M omega V", positive=True)

# Kirchhoff's voltage law round each loop: Z·currents = sources.
Z = Matrix(
    [
        [R1 + I * omega * L1 + 1 / (I * omega * C1), I * omega * M],
        [I * omega * M, R2 + I * omega * L2 + 1 / (I * omega * C2)],
    ]
)
sources = Matrix([V, 0])

currents = qx.solve(Z, sources)
assert qx.matmul(Z, currents) == sources
print("The current in the receiving loop:\n ", currents[1])

# The source sees its own loop, and the other one reflected through M.
reflected = qx.rationalize(V / currents[0] - Z[0, 0])
resistance, reactance = reflected.as_real_imag()
print("\nReflected resistance:\n ", resistance)
print("Reflected reactance:\n ", factor(reactance))

tuned = Z.subs({C1: 1 / (omega**2 * L1), C2: 1 / (omega**2 * L2)})
sent, received = qx.solve(tuned, sources, form="rationalized")
efficiency = qx.rationalize(R2 * abs(received) ** 2 / (V * sent))
print("\nAt resonance the currents are a quarter turn apart:\n ", sent, "\n ", received)
print("and the share of the power that reaches R2 is\n ", efficiency)

"""An arm with a waist, a shoulder and an elbow: its inverse transform, and where it locks."""

from sympy import Matrix, cos, eye, factor, pi, sin, symbols

import quadext as qx

q1, q2, q3 = angles = symbols("q1:4", real=True)
h, a2, a3 = symbols("h a2 a3", positive=True)


def link(theta, offset, length, twist):
    """One link's transform, from its Denavit–Hartenberg parameters."""
    c, s = cos(theta), sin(theta)
    return Matrix(
        [
            [c, -s * cos(twist), s * sin(twist), length * c],
            [s, c * cos(twist), -c * sin(twist), length * s],
            [0, sin(twist), cos(twist), offset],
            [0, 0, 0, 1],
        ]
    )


T = link(q1, h, 0, pi / 2) * link(q2, 0, a2, 0) * link(q3, 0, a3, 0)

# sin² + cos² = 1 is part of the field, so nothing is left to simplify.
inverse = qx.inv(T)
assert qx.matmul(T, inverse) == eye(4)
print("The base, seen from the hand:")
for coordinate in inverse[:3, 3]:
    print(" ", coordinate)

jacobian = T[:3, 3].jacobian(angles)
print("\nThe arm is singular where this vanishes:\n ", factor(qx.det(jacobian)))

print("\nThe joint speeds that lift the hand at unit speed:")
for speed in qx.solve(jacobian, Matrix([0, 0, 1])):
    print(" ", speed)

stretched = jacobian.subs(q3, 0)
(motion,) = qx.nullspace(stretched)
print(f"\nStretched out, the rank is {qx.rank(stretched)}, and these speeds leave the hand still:")
print(" ", list(motion))

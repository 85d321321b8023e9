"""The vibrations of five masses on a ring: an eigenspace that needs a hidden zero to be seen."""

from sympy import Matrix, cos, eye, pi, pprint

import quadext as qx

stiffness = Matrix(5, 5, lambda i, j: {0: 2, 1: -1, 4: -1}.get((i - j) % 5, 0))
frequency_squared = 4 * (1 - cos(pi / 5) ** 2)
shifted = stiffness - frequency_squared * eye(5)

print("The squared frequency is", qx.rationalize(frequency_squared))
modes = qx.nullspace(shifted)
print(f"The shifted matrix has rank {qx.rank(shifted)}, and these modes:")
pprint(Matrix.hstack(*modes), use_unicode=False)
assert len(modes) == 2 and all(qx.matmul(shifted, mode).is_zero_matrix for mode in modes)

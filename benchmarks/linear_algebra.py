"""The other operations, nested towers, and matrices with structure."""

import random
from functools import cache

import quadext as qx
from benchmarks import flint_scripts, peers
from benchmarks.harness import Job
from benchmarks.number_fields import dense, inverse_row, large_row, roots

three_roots = roots(2, 3, 5)


def operation_row(work, operands, ours, in_flint, in_sympy, in_pari, in_gp=None):
    """`ours` gives a list of elements, so every fraction is in lowest terms."""

    def job():
        matrices = operands()
        return Job(lambda: ours(*matrices), peers.our_fingerprint)

    others = {
        "python-flint": lambda: in_flint(*operands()),
        "DomainMatrix": lambda: peers.sympy_job(operands(), *in_sympy),
        "PARI": lambda: peers.pari_job(operands(), *in_pari),
    }
    if in_gp:
        name, script = in_gp
        others[name] = lambda: peers.zab_job(operands(), 120, script)
    return large_row(f"{work}, n = 30, Q(√2, √3, √5)", job, others)


def square():
    return [dense(three_roots, 30)()]


def system():
    return [*square(), qx.Matrix.random(three_roots(), 30, 1, seed=2)]


def rank_twenty():
    K = three_roots()
    return [qx.Matrix.random(K, 30, 20, seed=1) @ qx.Matrix.random(K, 20, 30, seed=2)]


def circuit():
    """Sixty seeded Hadamard, T and CNOT gates on six qubits."""
    K, draw = qx.MultiquadraticField(2, -1), random.Random(1)
    gates = [
        qx.Matrix([[1, 1], [1, -1]], K) / K("sqrt(2)"),
        qx.Matrix([[1, 0], [0, "exp(I*pi/4)"]], K),
        qx.Matrix([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]], K),
    ]
    placed = [(gates[0], qubit) for qubit in range(6)]
    placed += [(gate, draw.randrange(7 - gate.shape[0] // 2)) for gate in draw.choices(gates, k=54)]

    @cache
    def widened(gate, qubit):
        before, after = (qx.Matrix.identity(K, n) for n in (2**qubit, 64 // gate.shape[0] >> qubit))
        return before.kron(gate).kron(after)

    unitary = qx.Matrix.identity(K, 64)
    for gate, qubit in placed:
        unitary = widened(gate, qubit) @ unitary
    return unitary


def _flat(M):
    return M.to_list_flat()


def _null_vectors(M):
    """SymPy leaves a common factor in, and dividing by it is left out of its time."""
    rows = M.to_list()
    scale = M.domain.one / rows[0][20]
    return [a * scale for row in rows for a in row]


ROWS = [
    operation_row(
        "`det`",
        square,
        lambda X: [X.det()],
        flint_scripts.det,
        (lambda M: M.det(), lambda d: [d]),
        ("M -> matdet(M)", "d -> [d]"),
    ),
    operation_row(
        "`solve`",
        system,
        lambda X, B: peers.flat(X.solve(B).tolist()),
        flint_scripts.solve,
        (lambda M, B: M.lu_solve(B), _flat),
        ("(M, B) -> matsolve(M, B)", peers.PARI_ENTRIES),
        ("`ZabM_inv`", "N = ZabM_inv(A, P, n, &d); R = over(N * B % P, a * d / b)"),
    ),
    operation_row(
        "`charpoly`",
        square,
        qx.charpoly,
        flint_scripts.charpoly,
        (lambda M: M.charpoly(), list),
        ("M -> charpoly(M)", "f -> Vec(f)"),
    ),
    operation_row(
        "`nullspace` at rank 20",
        rank_twenty,
        lambda X: [a for vector in X.nullspace() for (a,) in vector.tolist()],
        flint_scripts.nullspace,
        (lambda M: M.nullspace(), _null_vectors),
        ("M -> matker(M)", "N -> concat(vector(#N, j, N[, j]~ / N[20 + j, j]))"),
        (
            "`ZabM_ker`",
            "N = ZabM_ker(A, P, n); R = matconcat(vector(#N, j, N[, j] / N[20 + j, j]))~",
        ),
    ),
    inverse_row("`inv`, n = 20, Q(2^(1/8))", dense(lambda: qx.RootTower(2, 3), 20)),
    inverse_row(
        "`inv`, n = 20, Q(√(2 + √(3 + √5)))",
        dense(lambda: qx.Tower(qx.QQ, ["a^2 - 5", "b^2 - 3 - a", "c^2 - 2 - b"]), 20),
    ),
    inverse_row("`inv`, 64×64 unitary of H, T and CNOT", circuit, 8, "ZabM_inv_ratlift"),
    inverse_row("`inv`, n = 8, six roots", dense(roots(2, 3, 5, 7, 11, 13), 8), 120120),
]

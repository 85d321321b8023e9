"""The other operations, nested towers, and matrices with structure."""

import random

import quadext as qx
from benchmarks import peers
from benchmarks.harness import Job, Row
from benchmarks.number_fields import dense, inverse_row, roots

three_roots = roots(2, 3, 5)


def operation_row(work, operands, ours, entries, in_sympy, in_pari):
    def job():
        X, *others = operands()
        return Job(lambda: ours(X, *others), lambda result: peers.our_fingerprint(entries(result)))

    def floor():
        matrices = operands()
        return peers.blas_floor(lambda: ours(*matrices))

    return Row(
        f"{work}, n = 30, Q(√2, √3, √5)",
        job,
        {
            "DomainMatrix": lambda: peers.sympy_job(operands(), *in_sympy),
            "PARI": lambda: peers.pari_job(operands(), *in_pari),
        },
        10,
        {"BLAS floor": floor},
    )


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
    unitary = qx.Matrix.identity(K, 64)
    for gate, qubit in placed:
        before, after = (qx.Matrix.identity(K, n) for n in (2**qubit, 64 // gate.shape[0] >> qubit))
        unitary = before.kron(gate).kron(after) @ unitary
    return unitary


def _flat(M):
    return M.to_list_flat()


def _scaled_null_vector(M):
    row = M.to_list()[0]
    return [a / row[20] for a in row]


ROWS = [
    operation_row(
        "`det`",
        square,
        qx.det,
        lambda d: [d],
        (lambda M: M.det(), lambda d: [d]),
        ("M -> matdet(M)", "d -> [d]"),
    ),
    operation_row(
        "`solve`",
        system,
        qx.solve,
        lambda Y: Y,
        (lambda M, B: M.lu_solve(B), _flat),
        ("(M, B) -> matsolve(M, B)", peers.PARI_ENTRIES),
    ),
    operation_row(
        "`charpoly`",
        square,
        qx.charpoly,
        list,
        (lambda M: M.charpoly(), list),
        ("M -> charpoly(M)", "f -> Vec(f)"),
    ),
    operation_row(
        "`nullspace` at rank 20",
        rank_twenty,
        qx.nullspace,
        lambda basis: basis[0],
        (lambda M: M.nullspace(), _scaled_null_vector),
        ("M -> matker(M)", "N -> N[, 1]~ / N[21, 1]"),
    ),
    inverse_row("`inv`, n = 20, Q(2^(1/8))", dense(lambda: qx.RootTower(2, 3), 20), 20),
    inverse_row(
        "`inv`, n = 20, Q(√(2 + √(3 + √5)))",
        dense(lambda: qx.Tower(qx.QQ, ["a^2 - 5", "b^2 - 3 - a", "c^2 - 2 - b"]), 20),
        20,
    ),
    inverse_row("`inv`, 64×64 unitary of H, T and CNOT", circuit, 20, with_pari=False),
    inverse_row("`inv`, n = 8, six roots", dense(roots(2, 3, 5, 7, 11, 13), 8), 20),
]

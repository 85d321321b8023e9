"""What each experiment computes: its matrices, its methods and its measure of error."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
from scipy.linalg import lapack

from quadext import numeric
from quadext.numeric import gallery
from quadext.numeric.lapack import LU, Array, column_major, max_norm, product

Random = np.random.Generator


@dataclass(frozen=True)
class Case:
    """One problem. Times are given as ratios to the first method."""

    methods: dict[str, Callable[[], Any]]
    errors: Callable[[Any], dict[str, float]]
    input_bytes: int = 0


@dataclass(frozen=True)
class Experiment:
    title: str
    build: Callable[[Any, Random], Case]
    points: Sequence[float]
    paper_points: Sequence[float]
    timed: bool = True
    axis: str = "n"


def _by_method(function: Callable[..., Any], *methods: str) -> dict[str, Callable[[], Any]]:
    return {method: partial(function, method=method) for method in methods}


def _residuals(X: Array) -> Callable[[Array], dict[str, float]]:
    return lambda Y: dict(
        zip(("left residual", "right residual"), numeric.residuals(X, Y), strict=True)
    )


def _distance(truth: Array, computed: Array) -> float:
    return max_norm(computed - truth) / max_norm(truth)


def _forward_error(truth: Array) -> Callable[[Array], dict[str, float]]:
    return lambda computed: {"forward error": _distance(truth, computed)}


def _inverses(X: Array, *methods: str) -> Case:
    return Case(_by_method(partial(numeric.inv, X, seed=0), *methods), _residuals(X))


def inversion(n: int, random: Random) -> Case:
    X = gallery.uniform(n, 0, 1, seed=random)
    peers = {
        "zgetri": lambda: LU.overwriting(column_major(X)).into_inverse(),
        "numpy.linalg.inv": lambda: np.linalg.inv(X),
    }
    ours = _inverses(X, "frobenius", "randomized", "gauss", "auto")
    return Case(peers | ours.methods, ours.errors, X.nbytes)


def large_inversion(n: int, random: Random) -> Case:
    case = inversion(n, random)
    return Case({name: case.methods[name] for name in ("zgetri", "gauss")}, case.errors)


def accuracy(n: int, random: Random) -> Case:
    return _inverses(gallery.with_conditioned_parts(n, 10, seed=random), "lu", "frobenius", "gauss")


def real_part(condition: float, random: Random) -> Case:
    X = gallery.with_ill_conditioned_real_part(200, condition, seed=random)
    return _inverses(X, "lu", "frobenius", "randomized", "gauss", "auto")


def _system(X: Array, random: Random) -> Case:
    x = gallery.uniform(len(X), seed=random)[:, :1]
    solve = partial(numeric.solve, X, product(X, x))
    return Case(_by_method(solve, "lu", "frobenius", "real"), _forward_error(x))


def systems(n: int, random: Random) -> Case:
    return _system(gallery.with_conditioned_parts(n, 10, seed=random), random)


def tame_parts(condition: float, random: Random) -> Case:
    return _system(gallery.with_well_conditioned_parts(200, condition, seed=random), random)


def _similar(random: Random, *spectra: Array) -> list[Array]:
    """`Z·diag(spectrum)·Z⁻¹` for each spectrum, with one random `Z`."""
    Z = gallery.uniform(len(spectra[0]), seed=random)
    inverse = numeric.inv(Z, "lu")
    return [product(Z * spectrum, inverse) for spectrum in spectra]


def _right_half_plane(n: int, random: Random) -> Array:
    return _similar(random, random.uniform(9, 10, n) + 1j * random.uniform(-1, 1, n))[0]


def _iterations(
    function: Callable[..., Any], tol: float, peer: Callable[[], Any]
) -> dict[str, Callable[[], Any]]:
    """The paper's unscaled iteration and loose tolerance, then the defaults, then SciPy."""
    as_in_paper = partial(function, tol=tol, scale=False)
    return _by_method(as_in_paper, "lu", "frobenius") | {"defaults": function, "SciPy": peer}


def sign(n: int, random: Random) -> Case:
    signs = np.where(np.arange(n) < n // 2, 1.0, -1.0)
    X, S = _similar(random, signs * random.uniform(1, 10, n) + 1j * random.uniform(-1, 1, n), signs)
    methods = _iterations(partial(numeric.sign, X), 1e-3, partial(scipy.linalg.signm, X))
    return Case(methods, _forward_error(S))


def sylvester(n: int, random: Random) -> Case:
    A, B = _right_half_plane(n, random), _right_half_plane(n, random)
    Y = gallery.uniform(n, seed=random)
    C = product(A, Y) + product(Y, B)
    peer = partial(scipy.linalg.solve_sylvester, A, B, C)
    return Case(_iterations(partial(numeric.sylvester, A, B, C), 1e-1, peer), _forward_error(Y))


def lyapunov(n: int, random: Random) -> Case:
    A, Y = _right_half_plane(n, random), gallery.uniform(n, seed=random)
    C = product(A, Y) + product(Y, A.conj().T)
    peer = partial(scipy.linalg.solve_continuous_lyapunov, A, C)
    return Case(_iterations(partial(numeric.lyapunov, A, C), 1e-1, peer), _forward_error(Y))


def _gram(n: int, random: Random) -> Array:
    Z = gallery.uniform(n, seed=random)
    return product(Z.conj().T, Z)


def polar(n: int, random: Random) -> Case:
    U, P = gallery.with_condition(n, 1, seed=random), _gram(n, random)
    X = product(U, P)
    return Case(
        _iterations(partial(numeric.polar, X), 1e-3, partial(scipy.linalg.polar, X)),
        lambda pair: {"error of U": _distance(U, pair[0]), "error of P": _distance(P, pair[1])},
    )


def _hermitian_inverses(X: Array) -> dict[str, Callable[[], Any]]:
    return {
        "cholesky": partial(numeric.inv_hpd, X, "cholesky"),
        "frobenius": partial(numeric.inv_hpd, X, "frobenius"),
        "general lu": partial(numeric.inv, X, "lu"),
        "general frobenius": partial(numeric.inv, X, "frobenius"),
    }


def hermitian(n: int, random: Random) -> Case:
    X = _gram(n, random) + 0.01 * np.eye(n)
    peers = {
        "zpotri": lambda: lapack.zpotri(lapack.zpotrf(X)[0], overwrite_c=True)[0],
        "zpotrs on I": lambda: lapack.zpotrs(lapack.zpotrf(X)[0], np.eye(n, dtype=complex))[0],
    }

    def errors(Y: Array) -> dict[str, float]:
        # zpotri fills only the upper triangle.
        return _residuals(X)(Y if Y[-1, 0] else Y + np.triu(Y, 1).conj().T)

    return Case(peers | _hermitian_inverses(X), errors, X.nbytes)


def hermitian_accuracy(n: int, random: Random) -> Case:
    X = gallery.positive_definite(n, 10, seed=random)
    return Case(_hermitian_inverses(X), _residuals(X))


def multiplication(n: int, random: Random) -> Case:
    X, Y = gallery.uniform(n, seed=random), gallery.uniform(n, seed=random)
    methods = {"zgemm": partial(product, X, Y), "gauss": partial(numeric.matmul, X, Y)}
    truth = product(X, Y)
    return Case(methods, lambda Z: {"distance from zgemm": _distance(truth, Z)})


_LARGE, _PAPER_LARGE = (500, 1000, 2000), range(3600, 6001, 600)
_POWERS, _PAPER_POWERS = (2, 8, 32, 128, 512, 1024), [2**k for k in range(1, 13)]
_SMALL, _PAPER_SQUARE, _PAPER_BLOCK = (150, 300, 600), (2100, 3000, 4000), (1050, 1500, 2000)
_CONDITIONS = (1e2, 1e5, 1e8, 1e11, 1e14)

EXPERIMENTS = {
    "inversion": Experiment("Inversion, entries in [0, 1]", inversion, _LARGE, _PAPER_LARGE),
    "large": Experiment("Inversion on Gauss's products", large_inversion, (4000,), (6000,)),
    "accuracy": Experiment("Parts of condition 10", accuracy, _POWERS, _PAPER_POWERS, timed=False),
    "real-part": Experiment(
        "A unitary matrix with an ill-conditioned real part, n = 200",
        real_part,
        _CONDITIONS,
        _CONDITIONS,
        timed=False,
        axis="condition of A",
    ),
    "systems": Experiment("Linear systems, one right-hand side", systems, _LARGE, _PAPER_LARGE),
    "systems-accuracy": Experiment(
        "Linear systems with parts of condition 10", systems, _POWERS, _PAPER_POWERS, timed=False
    ),
    "tame-parts": Experiment(
        "Ill-conditioned systems with parts of condition 1, n = 200",
        tame_parts,
        _CONDITIONS[:-1],
        _CONDITIONS[:-1],
        timed=False,
        axis="condition of X",
    ),
    "sign": Experiment("Sign function", sign, _SMALL, _PAPER_SQUARE),
    "sylvester": Experiment("Sylvester equation", sylvester, _SMALL, _PAPER_BLOCK),
    "lyapunov": Experiment("Lyapunov equation", lyapunov, _SMALL, _PAPER_BLOCK),
    "polar": Experiment("Polar decomposition", polar, _SMALL, _PAPER_SQUARE),
    "hermitian": Experiment("Hermitian positive definite", hermitian, _LARGE, _PAPER_LARGE),
    "hermitian-accuracy": Experiment(
        "Hermitian, of condition 10", hermitian_accuracy, _POWERS, _PAPER_POWERS, timed=False
    ),
    "matmul": Experiment("Multiplication", multiplication, _LARGE, _PAPER_LARGE),
}

import subprocess
import sys
from itertools import combinations, product

import matplotlib
import pytest

import quadext as qx
from quadext import plot
from quadext.plot.diagrams import subfields_of

K = qx.MultiquadraticField(2, 3, 5)
PICTURES = {
    "tower": lambda: plot.tower(K),
    "ground": lambda: plot.tower(qx.QQ),
    "long roots": lambda: plot.tower(qx.field_of("sin(2*pi/17)")),
    "pairing tower": lambda: plot.tower(qx.named_field("bls12-381-fp12")),
    "symbols": lambda: plot.tower(qx.FunctionField(qx.QQ, "x t").adjoin_sqrt("x^2 + t")),
    "awkward name": lambda: plot.tower(qx.QuadraticExtension(qx.QQ, 1, name=r"$\frac{$<")),
    "lattice": lambda: plot.subfields(K),
    "sideways lattice": lambda: plot.subfields(qx.MultiquadraticField(2, 3, 5, -1)),
    "finite lattice": lambda: plot.subfields(qx.GF(2, 60)),
    "recursion": lambda: plot.recursion(qx.Matrix.random(K, 2, seed=1)),
    "deep recursion": lambda: plot.recursion(qx.Matrix.random(qx.RootTower(2, 5), 1, seed=1)),
    "singular": lambda: plot.recursion([[0]]),
    "named tables": lambda: plot.tables(qx.GF(4)),
    "numbered tables": lambda: plot.tables(qx.GF(8)),
}


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")
@pytest.mark.parametrize("name", PICTURES)
def test_labels_neither_overlap_nor_leave_the_picture(name):
    figure = PICTURES[name]()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts]
    assert boxes
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert not any(
        "\\mathbb" in t.get_text() for t in figure.axes[0].texts if not t.get_parse_math()
    )


def test_a_picture_shows_itself_and_changes_no_setting():
    before = dict(matplotlib.rcParams.copy())
    assert plot.tower(K)._repr_png_().startswith(b"\x89PNG")
    assert dict(matplotlib.rcParams.copy()) == before


def test_a_tower_has_its_polynomials_and_degrees():
    shown = texts(plot.tower(qx.named_field("bls12-381-fp12")))
    assert {"$u^{2} + 1$", "$v^{3} - u - 1$", "$w^{2} - v$", "3", "degree 12"} <= set(shown)


@pytest.mark.parametrize(("roots", "count"), [((), 1), ((2, -1), 5), ((6, 10, "7/3"), 16)])
def test_the_lattice_is_the_true_one(roots, count):
    lattice = subfields_of(qx.MultiquadraticField(*roots))
    generators = [repr(node.field)[2:-1].split(", ") if node.rank else [] for node in lattice]
    fields = [qx.field_of(*names) for names in generators]
    assert [field.degree for field in fields] == [node.degree for node in lattice]
    assert len(lattice) == count
    for i, j in product(range(count), repeat=2):
        is_inside = all(name in fields[j] for name in generators[i])
        assert is_inside == (lattice[i].members <= lattice[j].members)


def test_a_finite_field_has_a_subfield_for_each_divisor():
    lattice = subfields_of(qx.named_field("bn254-fp12"))
    assert [node.degree for node in lattice] == [1, 2, 3, 4, 6, 12]
    assert [node.degree for node in lattice if node.is_in_tower] == [1, 2, 6, 12]


def test_the_recursion_tree_has_a_mark_for_each_call():
    figure = plot.recursion(qx.Matrix.random(K, 2, seed=1))
    lowest = [line for line in figure.axes[0].lines if len(line.get_xdata())][-4:-2]
    assert [(line.get_marker(), len(line.get_xdata())) for line in lowest] == [("s", 8), ("o", 57)]
    assert "8 inversions\n57 products" in texts(figure)
    assert "failed inversion" not in texts(figure)
    assert "failed inversion" in texts(plot.recursion([[1, 0], [0, "I"]]))
    assert "failed inversion" in texts(plot.recursion([[1, 2], [3, 1]], field=qx.GF(5)))


def test_the_marks_on_the_chart_are_measured():
    lines = [list(line.get_ydata()) for line in plot.counts(K).axes[0].lines]
    assert lines[::2] == lines[1::2] == [[4, 16, 64], [3, 9, 27], [3, 15, 57], [2, 4, 8]]
    *_, formula, measured = plot.counts(qx.named_field("binius8"), size=6).axes[0].lines
    assert list(formula.get_ydata()) != list(measured.get_ydata())


def test_the_tables_hold_sums_and_products():
    sums, products = (mesh.get_array() for mesh in plot.tables(qx.GF(4)).axes[0].collections[::2])
    assert sums.tolist() == [[i ^ j for j in range(4)] for i in range(4)]
    assert products.tolist() == [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: plot.tower("Q"), "must be a field"),
        (lambda: plot.subfields(qx.RootTower(2, 2)), "square roots of rationals"),
        (lambda: plot.subfields(qx.MultiquadraticField(2, 3, 5, 7, 11)), "too many"),
        (lambda: plot.tables(qx.QQ), "at most 32"),
        (lambda: plot.tables(qx.GF(37)), "at most 32"),
        (lambda: plot.counts(qx.QQ), "has none"),
        (lambda: plot.counts(K, size=0), "size"),
        (lambda: plot.recursion([[1, 2]]), "square"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(qx.QuadextError, match=words):
        call()


def test_only_the_pictures_need_matplotlib():
    code = (
        "import sys; sys.modules['matplotlib'] = None; import quadext as qx;"
        "print(qx.explain([['I']]).counts.inversions); import quadext.plot"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert run.stdout == "2\n"
    assert "pip install 'quadext[plot]'" in run.stderr

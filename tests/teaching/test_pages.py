import re
import shutil
import subprocess

import pytest

import quadext as qx
from quadext.teaching import check, equation, polynomial, table

AWKWARD_NAMES = ["<b>$x`_{%", "\\input{missing}\n#", 'é根ω"~']


def named(name):
    return qx.Matrix.random(qx.QuadraticExtension(qx.QQ, -2, name=name), 2, seed=1)


def explanations():
    K = qx.MultiquadraticField(2, 3, 5)
    cubic = qx.Matrix.random(qx.Tower(qx.QQ, ["u^2 + 1", "v^3 - (1 + u)"]), 2, seed=1)
    yield qx.explain(qx.Matrix.random(K, 2, seed=1), depth=3)
    yield qx.explain(qx.Matrix.random(K.levels[1], 30, seed=1))
    yield qx.explain([[1, 0, 0], [0, "I", 0], [0, 0, "1 + I"]])
    yield qx.explain([[1, 0], [0, "I"]])
    yield qx.explain([[1, "I"], ["I", -1]])
    yield qx.explain([["cos(2*pi/17)", 1], [1, 2]])
    yield qx.explain([["R + I*x", "I*m"], ["I*m", "R + 1/(I*c)"]])
    yield qx.explain(cubic, depth=2)
    yield qx.explain(cubic, cubic, depth=2)
    yield qx.explain(qx.Matrix.random(qx.named_field("bls12-381-fp12"), 2, seed=1), depth=2)
    yield qx.explain(qx.Matrix.random(qx.named_field("binius128"), 2, seed=1))
    yield qx.explain(qx.Matrix.random(qx.GF(2**8), 2, seed=1))
    yield from (qx.explain(named(name)) for name in AWKWARD_NAMES)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_handouts_compile_and_stay_inside_the_margins(tmp_path):
    first, *others = explanations()
    bodies = "".join(worked.latex(standalone=False) for worked in others)
    handout = first.latex().replace(r"\end{document}", bodies + r"\end{document}")
    (tmp_path / "handout.tex").write_text(handout, encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "handout.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert run.returncode == 0, run.stdout[-2000:]
    assert not re.findall(r"Overfull \\[hv]box.*", run.stdout)


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_stay_text(name):
    markdown = qx.explain(named(name)).markdown()
    assert "<" not in markdown and "`" not in markdown and r"\input" not in markdown
    prose = "".join(markdown.split("$")[::2])
    assert re.fullmatch(r"[A-Za-z0-9\s.,:*#()]*", prose)


def test_calls_down_the_tower_are_nested_quotations():
    X = qx.Matrix.random(qx.MultiquadraticField(2, 3, 5), 1, seed=1)
    markdown = qx.explain(X, depth=3)._repr_markdown_()
    assert "\n\n> **The inversion in step 1.**" in markdown
    assert "\n>\n>> **The product in step 1.2.**" in markdown


def test_equations():
    a = qx.MultiquadraticField(2)("1 + sqrt(2)")
    assert equation("A⁻¹τ", a).latex == r"A^{-1}\tau  = 1 + \sqrt{2}"
    assert equation("50% <b>", a).latex.startswith(r"\text{50\% \textless{}b\textgreater{}}")
    assert repr(equation("X", qx.Matrix([[1], [2]]))) == "X =\n  [1]\n  [2]"
    assert repr(polynomial(a.minimal_polynomial(), "t")) == "t^2 - 2t - 1"


def test_tables_typeset_values_and_escape_text():
    markdown = table(["a|b", "<i>"], [(qx.QQ("1/2"), 0.123456)])._repr_markdown_()
    assert markdown.split("\n") == [
        "| a&#124;b | &#60;i&#62; |",
        "|--:|--:|",
        r"| $\displaystyle \frac{1}{2}$ | 0.123 |",
    ]


@pytest.mark.parametrize(
    "call",
    [
        lambda: equation("", qx.QQ),
        lambda: equation("x", 0.5),
        lambda: polynomial("x^2"),
        lambda: polynomial([1, 2], ""),
        lambda: table(["a"], [(1, 2)]),
        lambda: table(["a"], [1, 2]),
        lambda: check(1, True),
    ],
)
def test_bad_input(call):
    with pytest.raises(qx.QuadextError):
        call()


def test_only_a_right_answer_passes():
    verdicts = [check(answer, lambda n: 6 / n == 2, hint="Think.") for answer in (..., 3, 2, 0)]
    assert [verdict.status for verdict in verdicts] == ["open", "right", "wrong", "wrong"]
    assert [bool(verdict) for verdict in verdicts] == [False, True, False, False]
    assert "ZeroDivisionError" in repr(verdicts[3]) and "Think." in repr(verdicts[2])

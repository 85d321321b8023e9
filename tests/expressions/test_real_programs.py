"""The styles as gp, pdfLaTeX and MathJax read them. Each test skips without its program."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import sympy
from sympy import I, Rational, Symbol, pi, sqrt

import quadext as qx
from quadext.expressions import special_functions
from tests.expressions import entries

MATHJAX = Path("/usr/share/javascript/mathjax/MathJax.js")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, timeout=300, **options)
    output = done.stdout.decode(errors="replace")
    assert done.returncode == 0, output[-2000:]
    return output


def gp(lines):
    if not shutil.which("gp"):
        pytest.skip("needs gp")
    return run("gp", "-q", "-f", input="\n".join(lines).encode()).splitlines()


def pari_constants():
    """On both sides of the branch cuts, and on them."""
    points = [
        Rational(7, 3),
        Rational(-7, 3),
        Rational(1, 3),
        2 * I,
        -2 * I,
        Rational(1, 3) - 2 * I,
    ]
    rows = (
        row for rows in special_functions.names_in(special_functions.PARI).values() for row in rows
    )
    functions = [(getattr(sympy, row[0].name), len(row[0].slots)) for row in rows]
    functions += [(getattr(sympy, name), 1) for name in "asin acos atan log cot sec sqrt".split()]
    order = Rational(4, 3)
    calls = [F(*[order] * (count - 1), z) for F, count in functions for z in points]
    further = [(-2) ** Rational(1, 3), sympy.exp(2), sympy.cos(pi / 7), 2**I]
    return [*calls, *further, *entries.CONSTANTS, *entries.ROOTS]


def test_gp_computes_the_same_numbers():
    constants = pari_constants()
    texts = [qx.Matrix([[c]]).to_text("pari") for c in constants]
    lines = [f'z = {text}[1, 1]; printf("%.20f %.20f\\n", real(z), imag(z))' for text in texts]
    values = [complex(*map(float, line.split())) for line in gp(lines)]
    assert len(values) == len(texts)
    expected = (c.eval_approx(15) if c in entries.ROOTS else c for c in constants)
    pairs = zip(texts, values, map(complex, expected), strict=True)
    assert [text for text, a, b in pairs if a != pytest.approx(b, rel=1e-12)] == []


def test_gp_keeps_every_symbol_apart():
    symbols = list(map(Symbol, dict.fromkeys(entries.ODD_NAMES + entries.LETTERS)))
    text = qx.Matrix([symbols]).to_text("pari")
    lines = gp([f"row = {text};", "print(#variables(row))", f"print(row == {text})"])
    assert lines == [str(len(symbols)), "1"]


def test_what_gp_prints_is_read():
    X = qx.Matrix([["1/(x + I)", "y^2"], ["R_1/3", "1 - 2I"]])
    (inverse,) = gp([f"print({X.to_text('pari')}^-1)"])
    assert qx.parse(inverse, X.field) == X.inv()
    for command in "print(M)", "M":
        lines = gp(["\\p 5", "M = [1e-5, 0; -2.5e-9*I, 1e40];", command])
        text = "\n".join(line for line in lines if "realprecision" not in line)
        assert qx.parse(text) == qx.Matrix([["1e-5", 0], ["-2.5e-9*I", "1e40"]])


def formulas():
    """Each name in a matrix, an element, a field and a function, and then all else."""
    for name in entries.ODD_NAMES:
        X = qx.Matrix([[Symbol(name) ** 2, sympy.Function(name)(entries.x)]])
        K = qx.QuadraticExtension(qx.QQ, -2, name=name)
        yield f"${X.to_text('latex')}$"
        yield from (value._repr_latex_() for value in (X, X.field, K, 1 / K.gen))
    others = [*entries.every_function(), *entries.DERIVATIVES, *entries.DECLARED, *entries.ROOTS]
    yield from (f"${qx.Matrix([[entry]]).to_text('latex')}$" for entry in others)
    letters = "".join(map(chr, range(0xA0, 0x180)))
    large = qx.Matrix.random(qx.MultiquadraticField(2, 3, 5), 20, seed=1) * 7**90
    twins = qx.Matrix([[entries.x, Symbol("x", real=True), Symbol(letters), sqrt(Symbol("x₁"))]])
    for X in large, twins, qx.Matrix([["sin(2*pi/17)"]]), qx.Matrix.identity(qx.GF(9), 12):
        yield from (value._repr_latex_() for value in (X, X.field, X[0, 0]))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_has_a_glyph_for_everything(tmp_path):
    start = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    document = "\n\n".join([start, *formulas(), r"\end{document}"])
    (tmp_path / "all.tex").write_text(document, encoding="utf-8")
    run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex", cwd=tmp_path)
    assert "Missing character" not in (tmp_path / "all.log").read_text(errors="replace")


PAGE = """<!doctype html><meta charset="utf-8"><pre id="out"></pre>
<script type="text/x-mathjax-config">
MathJax.Hub.Config({jax: ["input/TeX", "output/NativeMML"], extensions: ["TeX/AMSmath.js"]});
MathJax.Hub.Queue(() => MathJax.Callback.Queue(
  ["Require", MathJax.Ajax, "[MathJax]/jax/element/mml/jax.js"],
  ["Require", MathJax.Ajax, "[MathJax]/jax/input/TeX/jax.js"],
  () => { document.getElementById("out").textContent = JSON.stringify(FORMULAS.map(shown)); }));
const text = node => node.data.map(n => node.isToken ? n : n ? text(n) : "").join("");
function shown(tex) {
  try { return text(MathJax.InputJax.TeX.Parse(tex).mml()); }
  catch (error) { return "Error: " + error.message; }
}
</script><script>const FORMULAS = %s;</script><script src="%s"></script>"""


@pytest.mark.skipif(not (MATHJAX.exists() and shutil.which("chromium")), reason="needs MathJax")
def test_mathjax_shows_no_error_and_no_command(tmp_path):
    written = [formula[1:-1] for formula in formulas()]
    checks = [r"\nosuchcommand", r"\text{a\_b}"]
    page = tmp_path / "all.html"
    page.write_text(PAGE % (json.dumps(checks + written), MATHJAX.as_uri()), encoding="utf-8")
    # Chromium's sandbox is not available to root, nor in most containers.
    flags = "--headless --no-sandbox --disable-background-networking --virtual-time-budget=60000"
    dom = run(
        "chromium", *flags.split(), f"--user-data-dir={tmp_path}", "--dump-dom", page.as_uri()
    )
    shown = json.loads(html.unescape(re.search('<pre id="out">(.*?)</pre>', dom, re.DOTALL)[1]))
    pairs = zip(checks + written, shown, strict=True)
    assert [tex for tex, text in pairs if text.startswith("Error") or "\\" in text] == checks

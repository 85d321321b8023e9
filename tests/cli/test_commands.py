"""What each command prints, and with which status it fails."""

import json
import shlex
from pathlib import Path

import pytest
import sympy
from sympy import I, sqrt
from sympy.physics.wigner import clebsch_gordan

import quadext as qx
from quadext.cli import arguments, commands
from quadext.cli.field_option import read_field
from quadext.cli.output import FORMATS
from quadext.errors import warn
from quadext.storage import loads
from tests.catalogue import FIELDS
from tests.storage.fixtures import STORABLE

EXAMPLES = Path(__file__).parents[2] / "examples"
TEXT = "[[1, sqrt(2)], [sqrt(3), I]]"


def test_a_file_an_argument_and_a_pipe_give_what_sympy_confirms(answer):
    Path("m.txt").write_text(TEXT)
    (text,) = {
        answer("inv", source, "--format", "sympy", piped=TEXT.encode("utf-16"))
        for source in ("m.txt", TEXT, "-")
    }
    product = sympy.sympify(text) * sympy.Matrix([[1, sqrt(2)], [sqrt(3), I]])
    assert product.expand() == sympy.eye(2)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("inv '[1, sqrt(2); sqrt(2), 3]'", "[  3  -√2]\n[-√2    1]"),
        ("inv --method frobenius '[1, I; 0, 1]' --format pari", "[1, -I; 0, 1]"),
        ("det '{{1, Sqrt[2]}, {Sqrt[3], 4}}' --format mathematica", "4 - Sqrt[6]"),
        ("det '1 2; 3 4' --field 'GF(7)'", "5"),
        ("det '[a, b; c, d]' --format sympy", "a*d - b*c"),
        ("rank '[1 + sqrt(2), 1; 1, sqrt(2) - 1]' --format json", "1"),
        ("rref '[sqrt(2), 2; 1, sqrt(2)]' --format csv", "1,sqrt(2)\n0,0"),
        ("nullspace '[1, sqrt(2), 3]' --format pari", "[-sqrt(2), -3; 1, 0; 0, 1]"),
        ("nullspace '[1, 0; 0, 1]' --format sympy", "Matrix(2, 0, [])"),
        ("charpoly '[0, sqrt(2); 1, 1]' --format latex", r"x^{2} - x - \sqrt{2}"),
        ("charpoly '[x, 1; 0, 0]'", "t^2 - x·t"),
        ("charpoly '[1, 2; 3, 4]' --format csv", "1,-5,-2"),
        ("solve '[1, sqrt(2); 0, 2]' '[1, 2]'", "[1 - √2]\n[     1]"),
        ("solve '[1, 1]' 2 --general --format pari", "[[2; 0], [-1; 1]]"),
        ("mul '[1, sqrt(2)]' '[sqrt(3); I]' '[2]'", "[2√3 + 2√2·i]"),
        ("simplify '-1/(1 + sqrt(2))'", "1 - √2"),
        ("simplify 2.e1", "20"),
        ("simplify 'Matrix([[1, 2]]).T'", "[1]\n[2]"),
        ("simplify -sqrt(8)", "-2√2"),
        ("simplify '1 -3'", "-2"),
        ("simplify 1,5 --decimal comma", "3/2"),
        ("simplify 'sqrt(8), 1/I' --format pari", "Mat([2*sqrt(2), -I])"),
        ("simplify u^3 --field 'u^2 + 1'", "-u"),
        ("simplify '53*ca^1' --hex --field aes", "0x1"),
        ("inv 83 --digits --field aes", "[202]"),
        ("det '1,5;;2|0;2;0|0;0;4' --decimal comma --empty 0 --delimiter semicolon", "12"),
        ("det ',a,b|r,1,2|s,3,4' --header", "-2"),
        ("det 'r,1,2|s,3,4' --row-names", "-2"),
        ("det 'a,b|1,2' --no-header", "2a - b"),
        ("rank '1011|0110' --field 'GF(2)'", "2"),
        ("solve 'A = [2]; b = [6]' 'A = [2]; b = [6]' --matrix A --matrix b", "[3]"),
        ("rank '[I, 1; -1, I]' --symbols 'E I'", "2"),
        ("--version", f"quadext {qx.__version__} ({qx.backend()})"),
    ],
)
def test_results(answer, line, expected):
    assert answer(*shlex.split(line.replace("|", "\n"))) == expected


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("inv '[1, sqrt(2); sqrt(2), 2]'", 1, "rank is 1"),
        ("solve '[1; 1]' '[1; 2]'", 1, "no solution"),
        ("solve '[1, 1]' '[2]'", 1, "--general"),
        ("simplify '1/(sqrt(8) - 2*sqrt(2))'", 1, "Division by zero"),
        ("det [1] --field 'x^2 - 4'", 1, "reducible"),
        ("inv '[1, 2]'", 2, "square"),
        ("inv '[1, 2; 3 +]'", 2, "Line 1, column 11"),
        ("mul [1] '[2 $]'", 2, "matrix 2: Line 1"),
        ("inv missing.csv", 2, "Cannot read 'missing.csv'"),
        ("simplify missing.csv", 2, "Cannot read"),
        ("inv 'my matrix'", 2, "no file named 'my matrix'"),
        ("inv .", 2, "Cannot read '.'"),
        ("inv -", 2, "standard input: The text holds no matrix"),
        ("inv", 2, "takes MATRIX, but 0 came"),
        ("inv [1, 2]", 2, "in quotes"),
        ("--format latex inv [1]", 2, "must come first"),
        ("invert [1]", 2, "invalid choice"),
        ("inv [1] --fromat latex", 2, "--fromat"),
        ("inv [1] --format maple", 2, "mathematica"),
        ("inv [1] --method fastest", 2, "'frobenius'"),
        ("inv [1] --digits", 2, "finite field"),
        ("inv [3] --field 'GF(4)'", 2, "--digits"),
        ("inv [sqrt(2)] --field Q", 2, "row 1, column 1"),
        ("inv [1] --field nonesuch", 2, "nonesuch"),
        ("inv [1] --field 'GF(7'", 2, "brackets"),
        ("inv [1] --field 'GF(7^3, u^2 + 1, v^2 - u - 2)'", 2, "degree 4"),
        ("inv [1] -o nowhere/out.txt", 2, "Cannot write"),
        ("inv [1] --limit speed=1", 2, "tower_degree"),
        ("simplify 9^9^9^9", 2, "--limit exponent=N"),
        ("det 'A = [2]; b = [6]'", 2, "'A' (1×1), 'b' (1×1)"),
        ("det [1] --matrix 1 --matrix 2", 2, "once for each"),
        ("count --random 3", 2, "--field"),
        ("count [I] --method elimination", 2, "frobenius"),
        ("count [I] --over 'Q(sqrt(2))'", 2, "of the tower"),
        ("count [I] -o counts.tex", 2, "--format"),
    ],
)
def test_errors(run, line, status, cause):
    outcome = run(*shlex.split(line))
    assert (outcome.status, outcome.out) == (status, "")
    assert outcome.err.startswith("quadext: ") and cause in outcome.err


def test_a_fault_of_our_own_has_its_own_status_and_no_traceback(run, monkeypatch):
    monkeypatch.delenv("QUADEXT_TRACEBACK")
    monkeypatch.setattr(commands, "Printer", None)
    status, _, err = run("inv", "[1]")
    assert status == 70 and "TypeError" in err and "Traceback" not in err


@pytest.mark.parametrize("name", arguments.COMMANDS)
def test_every_example_in_the_help_runs(answer, name):
    for file in "matrix.csv", "matrix.txt":
        Path(file).write_text("1,sqrt(2)\nsqrt(3),I\n")
    lines = answer(name, "--help").partition("examples:\n")[2].splitlines()
    lines += [line for line in answer("help").splitlines() if f"  quadext {name} " in line]
    assert lines
    for line in lines:
        words = shlex.split(line.partition(" < ")[0])[1:]
        assert answer(*words, piped=b"1 2\n3 4") or Path(words[-1]).stat().st_size


@pytest.mark.parametrize("label", STORABLE)
def test_every_format_is_read_back(answer, label):
    F = FIELDS[label]()
    X = qx.Matrix.random(F, 2, 2, seed=7) / (F.random(8) or 1)
    qx.save(X, "X.json")
    for style in FORMATS:
        if style == "pari" and label in ("angle", "inseparable"):
            continue  # GP has no roots or functions of a variable.
        text = answer("simplify", "X.json", "--format", style)
        assert (loads(text) if style == "json" else qx.parse(text, F)) == X, text


def test_commands_chain_through_json(answer):
    inverse = answer("inv", "[u, 1; 2, u]", "--field", "GF(7); u^2 + 1", "--format", "json")
    assert answer("mul", "-", "[u, 1; 2, u]", piped=inverse.encode()) == "[1  0]\n[0  1]"
    both = json.loads(answer("solve", "[1, I]", "[2]", "--general", "--format", "json"))
    assert loads(json.dumps(both["nullspace"])) == qx.Matrix(["-I", 1])


def test_output_goes_to_a_file_in_the_format_of_its_suffix(run):
    assert run("inv", "[2]", "-o", "out.tex") == (0, "", "")
    assert run("inv", "[0]", "-o", "out.tex").status == 1
    assert Path("out.tex").read_text() == "\\begin{pmatrix} \\frac{1}{2} \\end{pmatrix}\n"


def test_a_limit_is_changed_for_one_run(run):
    assert run("simplify", "2^20", "--limit", "exponent=10").status == 2
    assert run("simplify", "2^20").out == "1048576\n"
    assert run("simplify", "(-1)^2000001", "--limit", "exponent=3,000,000").out == "-1\n"


def test_notes_go_to_standard_error(run):
    assert run("det", "[x, none_yet; 0, 1]")[1:] == ("x\n", "Read as symbols: 'none_yet'\n")
    assert run("det", "[x, none_yet; 0, 1]", "-q").err == ""
    assert run("det", "[sin(t), pi; exp(x), sqr(y)]").err == "Read as symbols: 'sqr(y)'\n"
    qx.save(qx.Matrix([[qx.QuadraticExtension(qx.QQ, 1, beta=1).gen]]), "w.json")
    note = "where ξ1 is the root of x^2 + x + 1 near -0.5000000000 + 0.8660254038i\n"
    assert run("det", "w.json")[1:] == ("ξ1\n", note)


def test_a_warning_from_anywhere_is_one_line_even_when_quiet(run, monkeypatch):
    def doubtful(X, method):
        for _ in range(2):
            warn("First half.\nSecond half.", qx.QuadextWarning)
        return 1

    monkeypatch.setattr(qx.Matrix, "rank", doubtful)
    assert run("rank", "[1]", "-q") == (0, "1\n", "quadext: warning: First half. Second half.\n")


@pytest.mark.parametrize(
    ("text", "flag", "usual", "chosen"),
    [
        ("0,1\n1,2\n3,4", "--header", "0,1\n1,2\n3,4", "1,2\n3,4"),
        ("0,5,6\n1,7,8", "--row-names", "0,5,6\n1,7,8", "5,6\n7,8"),
        ("101\n011", "--packed", "101\n11", "1,0,1\n0,1,1"),
        ("0.3333", "--rounded", "3333/10000", "1/3"),
        ("0.3333", "--no-rounded", "3333/10000", "3333/10000"),
        ("1b,2b", "--no-hex", "b,2*b", "b,2*b"),
        ("Col 1,Col 2\n5,", "--skip-empty", "5", "5"),
        ("1\n2\n\n3\n4", "--matrix 2", "1\n2\n3\n4", "3\n4"),
    ],
)
def test_a_warning_names_the_file_and_the_flag_that_silences_it(run, text, flag, usual, chosen):
    Path("m.txt").write_text(text)
    status, out, err = run("simplify", "m.txt", "--format", "csv")
    assert (status, out) == (0, usual + "\n") and err.count("\n") == 1
    assert err.startswith("quadext: warning: m.txt: Line ") and f"({flag})" in err
    assert run("simplify", "m.txt", "--format", "csv", *flag.split()) == (0, chosen + "\n", "")


def test_a_constant_among_the_symbols_of_a_field(run):
    words = "det", "[[E*I, 0], [0, I]]", "--format", "sympy", "--field"
    assert "Euler's number" in run(*words, "Q(E, I, L)").err
    assert run(*words, "Q(exp(1), I, L)") == (0, "-exp(1)\n", "")
    chosen = run(*words, 'Q(Symbol("E"), Symbol("I"))')
    assert chosen == (0, "Symbol('E')*Symbol('I')**2\n", "")


def test_a_warning_comes_before_the_error_that_it_explains(run):
    warning, error = run("det", "0,1\n1,2\n3,4").err.splitlines()
    assert "--header" in warning and "square" in error


def test_count(answer):
    def counted(*words):
        return json.loads(answer("count", *words, "--format", "json"))

    tower = "--random", 3, "--field", "Q(sqrt(2), sqrt(3), sqrt(5))"
    report = counted(*tower)
    assert report["counted"].items() >= report["predicted"].items()
    assert report["predicted"] == {"multiplications": 57, "inversions": 8}
    assert counted(*tower, "--over", "Q(sqrt(2))")["counted"]["inversions"] == 4
    assert counted(*tower, "--method", "schoolbook")["counted"]["multiplications"] == 64
    assert counted("[1 + I]", "[2 - I]")["counted"]["multiplications"] == 3
    assert "multiplications       57         57" in answer("count", *tower)


def test_explain(run):
    steps = qx.explain(qx.parse(TEXT), depth=2)
    assert run("explain", TEXT, "--depth", 2) == (0, f"{steps}".rstrip("\n") + "\n", "")
    status, out, err = run("explain", "[1, I; I, -1]", "--format", "latex")
    assert status == 1 and "\\begin" in out and "singular" in err


def test_fields(answer):
    assert [line.split()[0] for line in answer("fields").splitlines()[1:]] == [*qx.named_fields()]
    assert json.loads(answer("fields", "--format", "json"))["aes"]["ground"]["kind"] == "prime"
    assert "u is the root of x^2 - 2 near 1.414213562" in answer("fields", "u^2 - 2")
    answer("fields", "qm31", "-o", "field.json")
    assert read_field("field.json") == qx.named_field("qm31")


@pytest.mark.parametrize(
    ("text", "build"),
    [
        ("QQ", lambda: qx.QQ),
        ("Q(√2, i)", lambda: qx.MultiquadraticField(2, -1)),
        ("Q(s, t)", lambda: qx.FunctionField(qx.QQ, "s t")),
        ("Q(t, sqrt(t))", lambda: qx.FunctionField(qx.QQ, "t").adjoin_sqrt("t")),
        ("u^2 + 1, v^3 - (1 + u)", lambda: qx.Tower(qx.QQ, ["u^2 + 1", "v^3 - (1 + u)"])),
        ("GF(2^8)", lambda: qx.GF(256)),
        ("gf(2, 8)", lambda: qx.GF(256)),
        ("GF(7)(sqrt(3))", lambda: qx.GF(7).adjoin_sqrt(3)),
        ("F_7", lambda: qx.GF(7)),
        ("GF(2**31 - 1)", lambda: qx.GF(2**31 - 1)),
        ("GF(256, 0x11b)", lambda: qx.named_field("aes")),
        ("GF(2, 8, modulus='x^8 + x^4 + x^3 + x + 1')", lambda: qx.named_field("aes")),
        ("GF(7)[u]/(u^2 + 1)", lambda: qx.GF(7).extend("u^2 + 1")),
        ("GF(2)(t); w^2 + w + t", lambda: qx.FunctionField(qx.GF(2), "t").extend("w^2 + w + t")),
        (str(qx.named_field("qm31")), lambda: qx.named_field("qm31")),
    ],
)
def test_descriptions_of_fields(text, build):
    assert read_field(text) == build()


def test_the_clebsch_gordan_example_is_real_and_orthogonal(answer):
    coupled = [(J, M) for M in range(2, -3, -1) for J in range(2, abs(M) - 1, -1)]
    pairs = [(m, M - m) for M in range(2, -3, -1) for m in (1, 0, -1) if abs(M - m) <= 1]
    table = sympy.Matrix([[clebsch_gordan(1, 1, J, *m, M) for m in pairs] for J, M in coupled])
    inverse = answer("inv", EXAMPLES / "clebsch_gordan.txt", "--format", "sympy")
    assert sympy.sympify(inverse) == table.T


def test_the_other_examples(answer):
    mix = answer("inv", EXAMPLES / "aes_mix_columns.txt", "--field", "aes", "--hex")
    assert mix.splitlines()[0] == "[0xe  0xb  0xd  0x9]"
    assert answer("det", EXAMPLES / "rigid_motion.csv") == "1"
    assert qx.parse(answer("det", EXAMPLES / "t_gate_circuit.tex")) == qx.parse("-exp(I*pi/4)")

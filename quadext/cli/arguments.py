"""The command line and its help."""

import argparse
import os
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, NoReturn

from quadext import limits
from quadext._version import __version__
from quadext.cli import commands, reports
from quadext.cli.output import FORMATS, Answer
from quadext.errors import ArgumentError
from quadext.native import backend


class Command(NamedTuple):
    run: Callable[[argparse.Namespace], Answer]
    summary: str
    operands: str
    """Their names, as the usage line shows them."""
    examples: tuple[str, ...]


COMMANDS = {
    "inv": Command(
        commands.inv,
        "the inverse, with no radical in a denominator",
        "MATRIX",
        ('"[[1, sqrt(2)], [sqrt(3), I]]"', "matrix.csv --format latex", "matrix.txt -o out.json"),
    ),
    "det": Command(
        commands.det, "the determinant", "MATRIX", ('"[1, 2; 3, 4]" --field "GF(7)"', "- < m.txt")
    ),
    "solve": Command(
        commands.solve,
        "the Y with MATRIX * Y = RIGHT",
        "MATRIX RIGHT",
        ('"[1, sqrt(2); 0, 2]" "[1; 1]"', '"[1, 1]" "[2]" --general'),
    ),
    "rank": Command(commands.rank, "the rank", "MATRIX", ('"[1 + sqrt(2), 1; 1, sqrt(2) - 1]"',)),
    "rref": Command(
        commands.rref, "the reduced row echelon form", "MATRIX", ('"{{Sqrt[2], 2, 1}, {1, I, 0}}"',)
    ),
    "nullspace": Command(
        commands.nullspace,
        "a matrix whose columns are a basis of the null space",
        "MATRIX",
        ('"[1, sqrt(2); sqrt(2), 2]"',),
    ),
    "charpoly": Command(
        commands.charpoly,
        "the characteristic polynomial, det(x*I - MATRIX)",
        "MATRIX",
        ('"[0, sqrt(2); 1, 1]"',),
    ),
    "mul": Command(
        commands.mul,
        "the product of two or more matrices",
        "MATRIX MATRIX [MATRIX ...]",
        ('"[1, sqrt(2)]" "[sqrt(3); I]"',),
    ),
    "simplify": Command(
        commands.simplify,
        "the canonical form of an expression, or of each entry of a matrix",
        "EXPRESSION",
        ('"1/(1 + sqrt(2) + sqrt(3))"', "matrix.csv --format mathematica"),
    ),
    "explain": Command(
        reports.explain,
        "the worked steps of an inverse, or of a product of two matrices",
        "MATRIX [MATRIX]",
        ('"[1, sqrt(2); sqrt(2), 3]"', "matrix.txt --depth 2 --format latex"),
    ),
    "count": Command(
        reports.count,
        "the operations that an inverse takes, or a product of two matrices",
        "[MATRIX] [MATRIX]",
        ("matrix.txt", '--random 4 --field "Q(sqrt(2), sqrt(3), sqrt(5))"'),
    ),
    "fields": Command(
        reports.fields,
        "the named fields, or the steps of one field",
        "[FIELD]",
        ("", "bls12-381-fp12", '"Q; u^2 + 1; v^3 - (1 + u)"'),
    ),
}

_OVERVIEW = """\
A MATRIX is a file, the matrix itself in quotes, or - for standard input. It may
be written as in Python, SymPy, Mathematica, PARI, MATLAB or LaTeX, or be a CSV
file or a saved JSON result. The field is found from the entries.

examples:
  quadext inv "[[1, sqrt(2)], [sqrt(3), I]]"
  quadext det matrix.csv --format latex
  quadext inv "[0x02, 0x03; 0x01, 0x02]" --field "GF(2^8)"
  quadext simplify "sqrt(5 + 2*sqrt(6))"
  quadext inv --help

exit status: 0 for an answer, 1 if mathematics has none, 2 for bad input"""

_FORMAT_OF_SUFFIX = {
    ".json": "json",
    ".tex": "latex",
    ".py": "sympy",
    ".wl": "mathematica",
    ".gp": "pari",
    ".csv": "csv",
    ".md": "markdown",
}
_METHODS = {
    "inv": "frobenius, elimination, or a tuned method",
    "mul": "gauss, schoolbook, or a tuned method",
    "count": "frobenius, gauss or schoolbook",
}
_SWITCH = argparse.BooleanOptionalAction
_SHORT_OPTIONS = ("-", "-h", "-o", "-q")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ArgumentError(f"{message[0].upper()}{message[1:]}. See '{self.prog} --help'.")


class _Version(argparse.Action):
    """Unlike argparse's own, it loads the back end only when it is asked."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> NoReturn:
        print(f"quadext {__version__} ({backend()})")
        parser.exit()


def parse(argv: Sequence[str]) -> argparse.Namespace:
    words = [_protected(word) for word in argv] or ["--help"]
    if words[0] == "help":
        words = [*words[1:2], "--help"]
    name = words[0]
    if name not in COMMANDS:
        _overview().parse_known_args(words[:1])  # Prints the help or the version, or raises.
        raise ArgumentError("The command must come first. See 'quadext --help'.")
    parser, command = _command_parser(name), COMMANDS[name]
    options = parser.parse_intermixed_args(words[1:])
    options.operands = [_unprotected(word) for word in options.operands]
    names = command.operands.split()
    least, given = sum(word.isalpha() for word in names), len(options.operands)
    if given < least or (given > len(names) and "..." not in command.operands):
        advice = ". Put a matrix that has spaces in quotes" if given > len(names) else ""
        parser.error(f"the command {name} takes {command.operands}, but {given} came{advice}")
    if len(getattr(options, "matrix", ())) > given:
        parser.error("--matrix can be given once for each MATRIX, in their order")
    if options.output is not None:
        options.output = None if options.output == "-" else _unprotected(options.output)
    suffix = os.path.splitext(options.output or "")[1].lower()
    options.format = options.format or _FORMAT_OF_SUFFIX.get(suffix, "pretty")
    if options.format not in reports.FORMATS.get(name, FORMATS):
        parser.error(f"the command {name} cannot write a {suffix} file. Choose with --format")
    options.command, options.run, options.notes = name, command.run, []
    return options


def _protected(word: str) -> str:
    """With a space in front if it is an entry such as ``-sqrt(2)``, so that it is no option."""
    is_option = word in _SHORT_OPTIONS or word.startswith("--")
    return f" {word}" if word.startswith("-") and not is_option else word


def _unprotected(word: str) -> str:
    return word[1:] if word.startswith(" -") else word


def _parser(prog: str, usage: str, description: str, epilog: str) -> _Parser:
    parser = _Parser(
        prog=prog,
        usage=f"{prog} {usage} [options]",
        description=description,
        epilog=epilog,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "--version",
        action=_Version,
        nargs=0,
        default=argparse.SUPPRESS,
        help="show the version and the back end",
    )
    return parser


def _overview() -> _Parser:
    listed = "\n".join(f"  {name:<11}{command.summary}" for name, command in COMMANDS.items())
    about = "Exact linear algebra with square roots, field towers and finite fields."
    parser = _parser("quadext", "COMMAND MATRIX", f"{about}\n\ncommands:\n{listed}", _OVERVIEW)
    parser.add_argument(
        "command", nargs="?", choices=list(COMMANDS), metavar="COMMAND", help=argparse.SUPPRESS
    )
    return parser


def _command_parser(name: str) -> _Parser:
    command, prog = COMMANDS[name], f"quadext {name}"
    examples = "".join(f"\n  {prog} {example}".rstrip() for example in command.examples)
    parser = _parser(prog, command.operands, f"Print {command.summary}.", "examples:" + examples)
    add = parser.add_argument
    add("operands", nargs="*", help=argparse.SUPPRESS)
    formats = reports.FORMATS.get(name, FORMATS)
    add("--format", choices=formats, metavar="FORMAT", help=", ".join(formats))
    add("-o", "--output", metavar="FILE", help="write the result to FILE, whole or not at all")
    add("-q", "--quiet", action="store_true", help="show no progress and no notes, only warnings")
    add(
        "--limit",
        type=_limit,
        action="append",
        default=[],
        metavar="NAME=N",
        help="raise the limit that an error names, such as tower_degree=8192",
    )
    if name != "fields":
        _add_mathematics(parser, name)
        _add_reading(parser)
    return parser


def _add_mathematics(parser: _Parser, name: str) -> None:
    add = parser.add_argument_group("mathematics").add_argument
    add(
        "--field",
        help='"GF(2^8)", "Q(sqrt(2), I)", a name from "quadext fields", a saved file, '
        'or a tower such as "GF(7); u^2 + 1; v^3 - (1 + u)"',
    )
    add(
        "--digits",
        action="store_true",
        help="in GF(p^k), read and print integers whose base-p digits are the coordinates",
    )
    add("--hex", action=_SWITCH, help="the same in hexadecimal, with or without 0x")
    if name not in ("simplify", "explain"):
        usual = _METHODS.get(name, "elimination, or a tuned method")
        add("--method", default="auto", help=f"auto (the default), {usual}")
    if name == "solve":
        add("--general", action="store_true", help="one solution and a basis of the null space")
    elif name == "explain":
        add("--depth", type=int, default=1, metavar="N", help="how many steps of the tower to open")
    elif name == "count":
        add("--random", type=int, metavar="N", help="invert a random N by N matrix over --field")
        add("--over", metavar="FIELD", help="the field of the tower in which to count")


def _add_reading(parser: _Parser) -> None:
    add = parser.add_argument_group("where a file can be read in two ways").add_argument
    add("--decimal", metavar="MARK", help="the decimal mark: point or comma")
    add("--header", action=_SWITCH, help="whether row 1 names the columns")
    add("--row-names", action=_SWITCH, help="whether column 1 names the rows")
    add("--empty", metavar="ENTRY", help="the value of an empty cell, such as 0")
    add("--skip-empty", action=_SWITCH, help="whether to leave out rows and columns with no values")
    add("--delimiter", metavar="MARK", help="comma, semicolon, tab, space, '|', '&' or ':'")
    add("--encoding", metavar="NAME", help="such as cp1252, mac-roman or shift-jis")
    add("--packed", action=_SWITCH, help="whether each digit is an entry, as in the row 1011")
    add("--rounded", action=_SWITCH, help="whether 0.33333333 is 1/3, or exactly these digits")
    add("--symbols", metavar="NAMES", help='names that are symbols and not constants, as in "E I"')
    add(
        "--matrix",
        action="append",
        default=[],
        metavar="NAME",
        help="the name or number of one of several in a file; give it again for the next MATRIX",
    )


def _limit(setting: str) -> tuple[str, int]:
    match = re.fullmatch(r"([a-z_-]+)=([0-9][0-9,_]{0,30})", setting)
    name = match[1].replace("-", "_") if match else None
    if match is None or name is None or name not in limits.NAMES:
        raise argparse.ArgumentTypeError(
            f"needs NAME=N, with a whole number and one of {', '.join(limits.NAMES)}"
        )
    return name, int(re.sub("[,_]", "", match[2]))

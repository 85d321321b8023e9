"""The commands whose result is a matrix, an element or a polynomial."""

from argparse import Namespace
from functools import reduce

from quadext.cli import inputs
from quadext.cli.output import Answer, Printer
from quadext.fields.reading.entries import Table
from quadext.linalg import systems
from quadext.matrix import Matrix


def _one_matrix(options: Namespace) -> tuple[Matrix, Printer]:
    (X,) = inputs.matrices(options)
    return X, Printer(options, X.field)


def inv(options: Namespace) -> Answer:
    X, printer = _one_matrix(options)
    return printer.matrix(X.inv(options.method))


def det(options: Namespace) -> Answer:
    X, printer = _one_matrix(options)
    return printer.scalar(X.det(options.method))


def rank(options: Namespace) -> Answer:
    (X,) = inputs.matrices(options)
    return Answer(str(X.rank(options.method)))


def rref(options: Namespace) -> Answer:
    X, printer = _one_matrix(options)
    return printer.matrix(X.rref(options.method)[0])


def nullspace(options: Namespace) -> Answer:
    X, printer = _one_matrix(options)
    basis = Matrix(systems.nullspace(X.raw, method=options.method))
    answer = printer.matrix(basis)
    return answer if basis.shape[1] else Answer(answer.text, "The null space holds only zero.")


def charpoly(options: Namespace) -> Answer:
    X, printer = _one_matrix(options)
    return printer.polynomial(X.charpoly(options.method))


def mul(options: Namespace) -> Answer:
    product = reduce(lambda X, Y: X.matmul(Y, options.method), inputs.matrices(options))
    return Printer(options, product.field).matrix(product)


def solve(options: Namespace) -> Answer:
    X, B = inputs.matrices(options)
    if B.shape == (1, X.shape[0]):  # People type a vector along a line.
        B = B.T
    solution, basis = map(Matrix, systems.solve_general(X.raw, B.raw, method=options.method))
    printer = Printer(options, X.field)
    if options.general:
        return printer.solutions(solution, basis)
    systems.require_unique(basis.raw, "Add --general")
    return printer.matrix(solution)


def simplify(options: Namespace) -> Answer:
    field = inputs.chosen_field(options)
    (operand,) = inputs.operands(options, field, expressions=True)
    (X,) = inputs.in_common_field([operand], field, options)
    printer = Printer(options, X.field)
    is_entry = isinstance(operand, Table) and not operand.is_matrix
    return printer.scalar(X[0, 0]) if is_entry else printer.matrix(X)

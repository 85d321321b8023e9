"""Elements and matrices of any field, skewed to the cases that uniform draws never reach."""

from hypothesis import strategies as st

import quadext as qx

seeds = st.integers(0, 2**16)


def elements(F):
    dense = seeds.map(F.random)
    in_subfield = st.builds(lambda K, s: F(K.random(s)), st.sampled_from(F.levels), seeds)
    pure_radical = st.builds(
        lambda k, s: F.basis_element(k) * F.ground.random(s), st.integers(0, F.degree - 1), seeds
    )
    fraction = st.builds(lambda a, s: a / (F.ground.random(s) or 1), dense, seeds)
    small = st.sampled_from([F.zero, F.one, -F.one, F.gen, 1 + F.gen])
    return st.one_of(small, in_subfield, pure_radical, dense, fraction)


def largest_size(F):
    """Entries swell fastest with symbols, and the textbook methods slow down with the degree."""
    return 2 if F.ground.variables else 4 if F.degree <= 8 else 3 if F.degree <= 32 else 2


@st.composite
def matrices(draw, F, rows, columns):
    kind = draw(st.sampled_from(["dense", "mixed", "sparse", "permuted", "low rank"]))
    if kind == "dense" or not rows or not columns:
        return qx.Matrix.random(F, rows, columns, seed=draw(seeds))
    if kind == "low rank":
        inner = draw(st.integers(0, min(rows, columns) - 1))
        left = qx.Matrix.random(F, rows, inner, seed=draw(seeds))
        return left.matmul(draw(matrices(F, inner, columns)), method="schoolbook")
    order = draw(st.permutations(range(max(rows, columns))))

    def entry(i, j):
        is_kept = kind == "mixed" or order[i] == j or (kind == "sparse" and draw(st.booleans()))
        return draw(elements(F)) if is_kept else F.zero

    return qx.Matrix([[entry(i, j) for j in range(columns)] for i in range(rows)], F)


def sizes(F):
    return st.sampled_from([*range(largest_size(F), -1, -1)])


def square_matrices(F):
    return sizes(F).flatmap(lambda n: matrices(F, n, n))


def any_matrices(F):
    return st.tuples(sizes(F), sizes(F)).flatmap(lambda shape: matrices(F, *shape))

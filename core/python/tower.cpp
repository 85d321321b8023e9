#include "integers/tower.hpp"

#include "python/arguments.hpp"
#include "threads.hpp"

namespace quadext {
namespace {

Tower::Step step_from(nb::handle pair) {
    const Items step(pair, 2);
    return {size_from(step[0]), Items(step[1]).map([](nb::handle triple) {
                const Items term(triple, 3);
                return Tower::Term(size_from(term[0]), size_from(term[1]), integer_from(term[2]));
            })};
}

bool is_monomial(const Fractions& a) {
    return std::count_if(a.begin(), a.end(), [](const Fraction& c) { return bool(c.numerator); }) <=
           1;
}

bool has_long_denominator(const Fractions& a) {
    return std::any_of(a.begin(), a.end(),
                       [](const Fraction& c) { return c.denominator.size() > 1; });
}

Scaled matrix_from(const Tower& tower, nb::handle blocks) {
    return tower.read(blocks_from(Items(blocks)));
}

nb::object to_element(const Tower& tower, const Integer* values, const Integer& denominator) {
    Fractions coordinates = tower.element(values, denominator);
    return new_tuple(coordinates.size(),
                     [&](size_t k) { return to_fmpq(std::move(coordinates[k])); });
}

// As blocks of the same class of tuple as those of the matrix `like`.
nb::object to_blocks(const Tower& tower, Scaled X, const nb::tuple& like) {
    PyTypeObject* kind = Py_TYPE(PyTuple_GET_ITEM(like.ptr(), 0));
    require(PyType_HasFeature(kind, Py_TPFLAGS_BASETYPE) != 0, "A block must be a plain tuple.");
    std::vector<Output> blocks = tower.blocks(X);
    const nb::object denominator = to_python(std::move(X.denominator)),
                     shape = nb::make_tuple(X.rows, X.columns);
    return new_tuple(blocks.size(), [&](size_t k) {
        nb::object numerators = to_python(std::move(blocks[k]));
        PyObject* block = kind == &PyTuple_Type ? PyTuple_New(4) : kind->tp_alloc(kind, 4);
        if (block == nullptr) throw nb::python_error();
        PyTuple_SET_ITEM(block, 0, numerators.release().ptr());
        PyTuple_SET_ITEM(block, 1, denominator.inc_ref().ptr());
        PyTuple_SET_ITEM(block, 2, shape.inc_ref().ptr());
        PyTuple_SET_ITEM(block, 3, nb::none().release().ptr());
        return block;
    });
}

// ``work()``, without the GIL if so many products of entries like those of X take long.
template <class Work>
auto unlocked(const Tower& tower, const Scaled& X, size_t products, const Work& work) {
    size_t words = 0;
    for (const Integer& value : X.values) words = std::max(words, value.size());
    const double nanoseconds = static_cast<double>(products * tower.degree() * tower.degree()) *
                               (2 + static_cast<double>(words * words));
    if (nanoseconds < 10e3) return work();
    decltype(work()) result;
    for_each_task(1, nanoseconds, [&](size_t) { result = work(); });
    return result;
}

Scaled product(const Tower& tower, const Scaled& X, const Scaled& Y) {
    const bool is_longer = X.values[0].size() > Y.values[0].size();
    return unlocked(tower, is_longer ? X : Y, X.rows * X.columns * Y.columns,
                    [&] { return tower.product(X, Y); });
}

std::optional<Scaled> inverse(const Tower& tower, const Scaled& X) {
    return unlocked(tower, X, X.rows * X.rows * (X.rows * X.rows + tower.degree()),
                    [&] { return tower.inverse(X); });
}

// The coefficients of det(xI + X) from that of x^(n − first) on, and the adjugate.
std::pair<nb::object, Scaled> faddeev(const Tower& tower, const Scaled& X, size_t first,
                                      bool alternating) {
    auto found =
        unlocked(tower, X, X.rows * X.rows * X.rows * X.rows, [&] { return tower.faddeev(X); });
    Integers powers{Integer(1)};
    while (powers.size() <= X.rows) powers.push_back(powers.back() * X.denominator);
    const nb::object coefficients = new_list(X.rows + 1 - first, [&](size_t at) {
        const size_t k = first + at;
        Integer* values = &found.first[k * tower.degree()];
        for (size_t t = 0; t < tower.degree() && alternating && k % 2 == 1; ++t) values[t].negate();
        return to_element(tower, values, powers[k]).release().ptr();
    });
    return {coefficients, {std::move(found.second), powers[X.rows - 1], X.rows, X.rows}};
}

}  // namespace

void bind_tower(nb::module_& module) {
    nb::class_<Tower>(module, "Tower")
        .def("__init__",
             [](Tower* place, nb::handle steps, nb::handle scales) {
                 new (place) Tower(Items(steps).map(step_from), Items(scales).map(integer_from));
             })
        .def("multiply",
             [](const Tower& tower, nb::handle first, nb::handle second) -> nb::object {
                 const Fractions a = Items(first).map(fraction_from),
                                 b = Items(second).map(fraction_from);
                 if ((is_monomial(a) && has_long_denominator(b)) ||
                     (is_monomial(b) && has_long_denominator(a)))
                     return nb::none();
                 const Scaled c = product(tower, tower.read(a), tower.read(b));
                 return to_element(tower, c.values.data(), c.denominator);
             })
        .def("invert",
             [](const Tower& tower, nb::handle a) {
                 const std::optional<Scaled> b =
                     inverse(tower, tower.read(Items(a).map(fraction_from)));
                 require(b.has_value(), "Zero has no inverse.");
                 return to_element(tower, b->values.data(), b->denominator);
             })
        .def("matmul",
             [](const Tower& tower, const nb::tuple& X, nb::handle Y) {
                 return to_blocks(tower,
                                  product(tower, matrix_from(tower, X), matrix_from(tower, Y)), X);
             })
        .def("inv",
             [](const Tower& tower, const nb::tuple& X) {
                 std::optional<Scaled> Y = inverse(tower, matrix_from(tower, X));
                 return Y ? to_blocks(tower, std::move(*Y), X) : nb::none();
             })
        .def("adjugate",
             [](const Tower& tower, const nb::tuple& blocks) {
                 const Scaled X = matrix_from(tower, blocks);
                 auto [last, adjugate] = faddeev(tower, X, X.rows, false);
                 return nb::make_tuple(to_blocks(tower, std::move(adjugate), blocks), last[0]);
             })
        .def("det",
             [](const Tower& tower, nb::handle blocks) -> nb::object {
                 const Scaled X = matrix_from(tower, blocks);
                 return faddeev(tower, X, X.rows, false).first[0];
             })
        .def("charpoly",
             [](const Tower& tower, nb::handle X) {
                 return faddeev(tower, matrix_from(tower, X), 0, true).first;
             })
        .def("tables",
             [](const Tower& tower, nb::handle elements) {
                 const Limbs source = limbs_from(elements);
                 require_memory(2 * source.words());
                 Scaled X;
                 for (size_t k = 0; k < source.count(); ++k) X.values.emplace_back(source[k]);
                 const Integers found = unlocked(tower, X, source.count() / tower.degree(),
                                                 [&] { return tower.tables(X.values); });
                 return to_python(Output::of(found.data(), found.size()));
             })
        .def("cofactor", [](const Tower& tower, nb::handle element) {
            const Scaled a{Items(element).map(integer_from)};
            auto [found, norm, excess] =
                unlocked(tower, a, tower.degree(), [&] { return tower.cofactor(a.values); });
            return nb::make_tuple(to_python(Output::of(found.data(), found.size())),
                                  to_python(std::move(norm)), to_python(std::move(excess)));
        });
}

}  // namespace quadext

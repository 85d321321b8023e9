#include "python/numbers.hpp"

namespace nb = nanobind;

namespace quadext {
namespace {

PyTypeObject *fmpz_type, *fmpq_type;
PyObject* no_arguments;

Fmpz* last_words(PyObject* object, size_t count) {
    return reinterpret_cast<Fmpz*>(reinterpret_cast<char*>(object) +
                                   Py_TYPE(object)->tp_basicsize) -
           count;
}

// It holds 0 or 0/1, which own no memory.
PyObject* blank(PyTypeObject* type) {
    PyObject* object = type->tp_new(type, no_arguments, nullptr);
    if (object == nullptr) throw nb::python_error();
    return object;
}

bool ends_in(const nb::object& object, std::initializer_list<Fmpz> expected) {
    const auto size = static_cast<size_t>(Py_TYPE(object.ptr())->tp_basicsize);
    return size >= sizeof(PyObject) + expected.size() * sizeof(Fmpz) &&
           std::equal(expected.begin(), expected.end(), last_words(object.ptr(), expected.size()));
}

}  // namespace

void link_numbers() {
    const nb::module_ flint = nb::module_::import_("flint");
    const nb::object fmpz = flint.attr("fmpz"), fmpq = flint.attr("fmpq");
    const nb::object path = nb::module_::import_("flint.types.fmpz").attr("__file__");
    borrow_library(nb::bytes(nb::module_::import_("os").attr("fsencode")(path)).c_str());
    const auto expect = [](bool holds) {
        if (!holds) throw std::runtime_error("python-flint lays out its numbers in an unknown way");
    };
    expect(PyType_Check(fmpz.ptr()) && PyType_Check(fmpq.ptr()));
    fmpz_type = reinterpret_cast<PyTypeObject*>(fmpz.inc_ref().ptr());
    fmpq_type = reinterpret_cast<PyTypeObject*>(fmpq.inc_ref().ptr());
    no_arguments = nb::tuple().release().ptr();
    constexpr Fmpz largest = (1L << 62) - 1;
    expect(ends_in(fmpz(largest), {largest}) && ends_in(fmpq(-largest, 14), {-largest, 14}));
    expect(ends_in(nb::steal(blank(fmpz_type)), {0}) &&
           ends_in(nb::steal(blank(fmpq_type)), {0, 1}));
    expect(*last_words(fmpz(-largest - 1).ptr(), 1) > largest);
    const nb::object known = fmpq(-largest, 14).attr("__pow__")(3);
    expect(nb::steal(to_fmpq(fraction_from(known))).equal(known));
}

Integer integer_from(nb::handle number) {
    if (Py_IS_TYPE(number.ptr(), fmpz_type)) return Integer::copy_of(*last_words(number.ptr(), 1));
    if (!PyLong_Check(number.ptr())) throw nb::type_error("An integer must be an int or an fmpz.");
    int overflow = 0;
    const long value = PyLong_AsLongAndOverflow(number.ptr(), &overflow);
    if (overflow == 0) {
        Word magnitude = value < 0 ? -static_cast<Word>(value) : static_cast<Word>(value);
        return Integer(
            Number{0, static_cast<int>(value > 0) - static_cast<int>(value < 0), &magnitude});
    }
    const nb::object converted = nb::handle(reinterpret_cast<PyObject*>(fmpz_type))(number);
    return Integer::copy_of(*last_words(converted.ptr(), 1));
}

Fraction fraction_from(nb::handle number) {
    if (!Py_IS_TYPE(number.ptr(), fmpq_type)) return {integer_from(number), Integer(1)};
    const Fmpz* parts = last_words(number.ptr(), 2);
    return {Integer::copy_of(parts[0]), Integer::copy_of(parts[1])};
}

PyObject* to_fmpz(Integer value) {
    PyObject* object = blank(fmpz_type);
    *last_words(object, 1) = value.release();
    return object;
}

PyObject* to_fmpq(Fraction value) {
    PyObject* object = blank(fmpq_type);
    Fmpz* parts = last_words(object, 2);
    parts[0] = value.numerator.release();
    parts[1] = value.denominator.release();
    return object;
}

}  // namespace quadext

// Checked arguments from Python's objects, and results back to them.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <vector>

#include "finite/field.hpp"
#include "integers/limbs.hpp"
#include "lanes/kernels.hpp"
#include "python/numbers.hpp"

namespace quadext {

namespace nb = nanobind;

// A sequence's items. They stay alive and in place, whatever other threads do to a list.
class Items {
  public:
    explicit Items(nb::handle sequence) : tuple_(nb::borrow(sequence)) {
        if (!PyTuple_Check(sequence.ptr())) tuple_ = nb::steal(PySequence_Tuple(sequence.ptr()));
        if (!tuple_) throw nb::python_error();
    }
    Items(nb::handle sequence, size_t length) : Items(sequence) {
        require(size() == length, "A tuple has the wrong length.");
    }

    [[nodiscard]] size_t size() const {
        return static_cast<size_t>(PyTuple_GET_SIZE(tuple_.ptr()));
    }
    nb::handle operator[](size_t k) const { return PyTuple_GET_ITEM(tuple_.ptr(), k); }
    [[nodiscard]] const nb::object& owner() const { return tuple_; }

    template <class Read>
    [[nodiscard]] auto map(const Read& read) const {
        std::vector<decltype(read(nb::handle()))> values;
        values.reserve(size());
        for (size_t k = 0; k < size(); ++k) values.push_back(read((*this)[k]));
        return values;
    }

  private:
    nb::object tuple_;
};

inline size_t size_from(nb::handle number) {
    const size_t size = PyLong_AsSize_t(number.ptr());
    if (size == SIZE_MAX && PyErr_Occurred() != nullptr) throw nb::python_error();
    return size;
}

inline Limbs limbs_from(nb::handle bytes) {
    if (!PyBytes_Check(bytes.ptr())) throw nb::type_error("An array of limbs must be bytes.");
    const auto size = static_cast<size_t>(PyBytes_GET_SIZE(bytes.ptr()));
    require(size % sizeof(Word) == 0, "An array of limbs must be whole words.");
    return {reinterpret_cast<const Word*>(PyBytes_AS_STRING(bytes.ptr())), size / sizeof(Word)};
}

// From a tuple (numerators, denominator, (rows, columns), suspect or None).
inline Block block_from(nb::handle tuple) {
    if (!PyTuple_Check(tuple.ptr())) throw nb::type_error("A block must be a tuple.");
    const Items parts(tuple, 4), shape(parts[2], 2);
    Block block{limbs_from(parts[0]), integer_from(parts[1]), size_from(shape[0]),
                size_from(shape[1]), parts[3].is_none() ? Integer() : integer_from(parts[3])};
    require(block.numerators.count() == checked_size(block.rows, block.columns),
            "A block does not fit its shape.");
    require(block.denominator && !block.denominator.is_negative() && !block.suspect.is_negative(),
            "A denominator must be positive.");
    return block;
}

inline std::vector<Block> blocks_from(const Items& items) {
    std::vector<Block> blocks = items.map(block_from);
    require(!blocks.empty(), "A matrix must have a coordinate.");
    for (const Block& block : blocks)
        require(block.rows == blocks[0].rows && block.columns == blocks[0].columns,
                "The blocks differ in shape.");
    return blocks;
}

// The owners of what a kernel reads without the GIL.
class Held {
  public:
    Items items(nb::handle sequence) { return kept(Items(sequence)); }
    Items items(nb::handle sequence, size_t length) { return kept(Items(sequence, length)); }

    // From (coordinates, rows, columns).
    Matrix matrix(nb::handle triple) {
        const Items parts = items(triple, 3);
        Matrix X{items(parts[0]).map(limbs_from), size_from(parts[1]), size_from(parts[2])};
        require(!X.coordinates.empty() && X.rows > 0 && X.columns > 0,
                "A matrix must not be empty.");
        for (const Limbs& each : X.coordinates)
            require(each.count() / X.rows == X.columns && each.count() % X.rows == 0,
                    "The coordinates of a matrix do not fit its shape.");
        return X;
    }

    template <class T, size_t Axes>
    using Array = nb::ndarray<T, nb::ndim<Axes>, nb::c_contig, nb::device::cpu>;

    template <size_t Axes>
    Array<const std::int32_t, Axes> residues(nb::handle object) {
        Array<const std::int32_t, Axes> array;
        if (object.is_none() || !nb::try_cast(object, array, false))
            throw nb::type_error(
                "Residues must be a contiguous array of int32, with the right number of axes.");
        require(reinterpret_cast<std::uintptr_t>(array.data()) % alignof(std::int32_t) == 0,
                "An array is not aligned.");
        arrays_.emplace_back(array);
        return array;
    }

  private:
    Items kept(Items found) {
        objects_.push_back(found.owner());
        return found;
    }

    std::vector<nb::object> objects_;
    std::vector<nb::ndarray<nb::ro>> arrays_;
};

// A new NumPy array, and where its entries are.
template <class T, class... Sides>
std::pair<nb::object, T*> new_array(const char* type, Sides... sides) {
    nb::object array = nb::module_::import_("numpy").attr("empty")(nb::make_tuple(sides...), type);
    Py_buffer buffer;
    if (PyObject_GetBuffer(array.ptr(), &buffer, PyBUF_WRITABLE) != 0) throw nb::python_error();
    T* data = static_cast<T*>(buffer.buf);
    PyBuffer_Release(&buffer);
    return {std::move(array), data};
}

// Of the new references ``make(k)``.
template <class Make>
nb::object new_list(size_t count, const Make& make) {
    nb::object list = nb::steal(PyList_New(static_cast<Py_ssize_t>(count)));
    if (!list) throw nb::python_error();
    for (size_t k = 0; k < count; ++k) {
        PyList_SET_ITEM(list.ptr(), static_cast<Py_ssize_t>(k), make(k));
        if (k % 4096 == 4095 && PyErr_CheckSignals() != 0) throw nb::python_error();
    }
    return list;
}

template <class Make>
nb::object new_tuple(size_t count, const Make& make) {
    nb::object tuple = nb::steal(PyTuple_New(static_cast<Py_ssize_t>(count)));
    if (!tuple) throw nb::python_error();
    for (size_t k = 0; k < count; ++k)
        PyTuple_SET_ITEM(tuple.ptr(), static_cast<Py_ssize_t>(k), make(k));
    return tuple;
}

inline void require_plain_class(nb::handle kind) {
    if (!PyType_Check(kind.ptr()) ||
        reinterpret_cast<PyTypeObject*>(kind.ptr())->tp_new != PyBaseObject_Type.tp_new ||
        !PyType_HasFeature(reinterpret_cast<PyTypeObject*>(kind.ptr()), Py_TPFLAGS_HEAPTYPE))
        throw nb::type_error("Entries must be of a plain class.");
}

// As ``kind(field, raw)`` would, for a class that only stores the two.
inline PyObject* wrapped(nb::handle kind, nb::handle field, nb::handle raw) {
    static PyObject* const names[] = {PyUnicode_InternFromString("field"),
                                      PyUnicode_InternFromString("raw")};
    nb::object entry =
        nb::steal(PyType_GenericAlloc(reinterpret_cast<PyTypeObject*>(kind.ptr()), 0));
    if (!entry || PyObject_SetAttr(entry.ptr(), names[0], field.ptr()) != 0 ||
        PyObject_SetAttr(entry.ptr(), names[1], raw.ptr()) != 0)
        throw nb::python_error();
    return entry.release().ptr();
}

inline nb::object to_python(Output output) { return nb::steal(output.release()); }
inline nb::object to_python(Integer value) { return nb::steal(to_fmpz(std::move(value))); }
inline nb::object to_python(std::vector<Output> outputs) {
    return new_list(outputs.size(), [&](size_t k) { return outputs[k].release(); });
}

void bind_arrays(nb::module_& module);
void bind_tower(nb::module_& module);
void bind_finite_field(nb::module_& module);
// These are for the submodule of one instruction set.
void bind_lanes(nb::module_& module, const LaneKernels* kernels);
void bind_finite_set(nb::module_& module, finite::Builder* field_for);

}  // namespace quadext

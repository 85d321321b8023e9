#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "finite/matrices.hpp"
#include "python/arguments.hpp"
#include "threads.hpp"

namespace quadext {
namespace {

using namespace finite;

struct Bytes {
    const Byte* data;
    size_t size;

    explicit Bytes(nb::handle object) {
        if (!PyBytes_Check(object.ptr())) throw nb::type_error("Entries must be bytes.");
        data = reinterpret_cast<const Byte*>(PyBytes_AS_STRING(object.ptr()));
        size = static_cast<size_t>(PyBytes_GET_SIZE(object.ptr()));
    }
    Bytes(nb::handle object, size_t expected) : Bytes(object) {
        require(size == expected, "The entries do not fit their shape.");
    }
};

// New bytes, as a matrix of zeros.
struct Result : View {
    nb::object object;

    Result(const Field& F, size_t height, size_t width) : View(F.dense(nullptr, height, width)) {
        checked_size(width, F.size);
        const size_t size = checked_size(height, stride);
        object = nb::steal(PyBytes_FromStringAndSize(nullptr, static_cast<Py_ssize_t>(size)));
        if (!object) throw nb::python_error();
        data = reinterpret_cast<Byte*>(PyBytes_AS_STRING(object.ptr()));
        std::memset(data, 0, size);
    }
};

Presentation presentation_from(nb::handle prime, nb::handle steps, nb::handle top_power,
                               nb::handle to_flat, nb::handle to_tower) {
    const Bytes digits(prime);
    require(digits.size > 0 && digits.size % 8 == 0 && digits.size <= 8 * most_words,
            "A prime must be 1 to 16 whole words.");
    Presentation field{std::vector<Word>(digits.size / 8), Items(steps).map(size_from)};
    std::memcpy(field.prime.data(), digits.data, digits.size);
    const bool is_two = field.prime == std::vector<Word>{2};
    require(is_two || (field.prime[0] % 2 == 1 && field.prime.back() > (digits.size > 8 ? 0U : 2U)),
            "A prime must be 2, or odd and above it.");
    size_t monomials = 1;
    for (const size_t step : field.steps) {
        require(step > 1 && step <= (is_two ? 64 * most_words : most_odd_degree) / field.degree,
                "The degree of a step is out of range.");
        field.degree *= step, monomials *= 2 * step - 1;
    }
    require(is_two || monomials <= most_monomials, "The tower is too tall.");
    const size_t size = entry_size(field);
    field.top_power = Bytes(top_power, size).data;
    field.to_flat = Bytes(to_flat, field.degree * size).data;
    field.to_tower = Bytes(to_tower, field.degree * size).data;
    return field;
}

// A range is read without its members.
Indices indices_from(nb::handle sequence, size_t length) {
    Indices found;
    const auto add = [&](size_t first, size_t count) {
        if (first >= length || count > length - first)
            throw nb::index_error("An index is past the end.");
        found.add(first, count);
    };
    if (PyRange_Check(sequence.ptr()) && nb::len(sequence) > 16 &&
        sequence.attr("step").equal(nb::int_(1))) {
        add(size_from(sequence.attr("start")), nb::len(sequence));
        return found;
    }
    const Items items(sequence);
    for (size_t k = 0; k < items.size(); ++k) add(size_from(items[k]), 1);
    return found;
}

class FiniteField {
  public:
    explicit FiniteField(std::unique_ptr<Field> field) : owner_(std::move(field)), F(*owner_) {}

    [[nodiscard]] nb::object add(nb::handle first, nb::handle second) const {
        const View a = all_of(first), b = matrix(second, 1, a.columns);
        const Result sum(F, 1, a.columns);
        linear(a, [&] { F.add(sum.data, a.data, b.data, a.stride); });
        return sum.object;
    }

    [[nodiscard]] nb::object subtract(nb::handle first, nb::handle second) const {
        const View a = all_of(first), b = matrix(second, 1, a.columns);
        const Result rest(F, 1, a.columns);
        linear(a, [&] {
            F.negate(rest.data, b.data, a.stride);
            F.add(rest.data, a.data, rest.data, a.stride);
        });
        return rest.object;
    }

    [[nodiscard]] nb::object negate(nb::handle entries) const {
        const View a = all_of(entries);
        const Result negated(F, 1, a.columns);
        linear(a, [&] { F.negate(negated.data, a.data, a.stride); });
        return negated.object;
    }

    [[nodiscard]] nb::object multiply(nb::handle factor, nb::handle entries) const {
        const View a = single(Bytes(factor, F.size).data), b = all_of(entries);
        const Result product(F, 1, b.columns);
        run(b.columns, 8, [&] { F.add_product(product, a, b); });
        return product.object;
    }

    [[nodiscard]] nb::object invert(nb::handle entry) const {
        const Bytes a(entry, F.size);
        require(!is_zero(a.data, a.size), "Zero has no inverse.");
        const Result inverse(F, 1, 1);
        run(F.degree, 8, [&] { F.invert(inverse.data, a.data); });
        return inverse.object;
    }

    [[nodiscard]] nb::object power(nb::handle entry, nb::handle exponent) const {
        const Bytes a(entry, F.size), digits(exponent);
        const Result result(F, 1, 1);
        run(digits.size, 100, [&] { F.power(result.data, a.data, digits.data, digits.size); });
        return result.object;
    }

    [[nodiscard]] nb::object frobenius(nb::handle entry, size_t times) const {
        const Bytes a(entry, F.size);
        const Result image(F, 1, 1);
        std::memcpy(image.data, a.data, a.size);
        run(times %= F.degree, 0, [&] {
            for (; times > 0; --times) F.conjugate(image.data, 0);
        });
        return image.object;
    }

    [[nodiscard]] nb::object product(nb::handle left, size_t rows, size_t inner, nb::handle right,
                                     size_t columns) const {
        const View A = matrix(left, rows, inner), B = matrix(right, inner, columns);
        const Result C(F, rows, columns);
        run(rows * columns, inner, [&] { F.add_product(C, A, B); });
        return C.object;
    }

    [[nodiscard]] nb::object inverse(nb::handle entries, size_t n) const {
        const View X = filled(entries, n, n);
        const Result inverse(F, n, n);
        size_t rank = 0;
        cubic(X, [&] { rank = finite::invert(F, inverse, X, nullptr); });
        return rank == n ? inverse.object : nb::none();
    }

    [[nodiscard]] nb::object inverse_and_determinant(nb::handle entries, size_t n) const {
        const View X = filled(entries, n, n);
        const Result inverse(F, n, n), determinant(F, 1, 1);
        size_t rank = 0;
        cubic(X, [&] { rank = finite::invert(F, inverse, X, determinant.data); });
        if (rank < n) return nb::none();
        return nb::make_tuple(inverse.object, determinant.object);
    }

    [[nodiscard]] nb::object determinant(nb::handle entries, size_t n) const {
        const View X = filled(entries, n, n);
        const Result found(F, 1, 1);
        cubic(X, [&] { finite::rank(F, X, found.data); });
        return found.object;
    }

    [[nodiscard]] size_t rank(nb::handle entries, size_t rows, size_t columns) const {
        const View X = filled(entries, rows, columns);
        size_t found = 0;
        cubic(X, [&] { found = finite::rank(F, X, nullptr); });
        return found;
    }

    [[nodiscard]] nb::object echelon(nb::handle entries, size_t rows, size_t columns) const {
        const View X = filled(entries, rows, columns);
        const Result form(F, rows, columns);
        std::vector<size_t> pivots;
        cubic(X, [&] {
            const Reduced found = reduced(F, {F, X});
            write_echelon_form(F, form, found);
            for (const auto [first, count] : found.pivots.runs())
                for (size_t j = first; j < first + count; ++j) pivots.push_back(j);
        });
        return nb::make_tuple(form.object, nb::tuple(nb::cast(pivots)));
    }

    [[nodiscard]] nb::object solution(nb::handle left, size_t rows, size_t unknowns,
                                      nb::handle right, size_t sides) const {
        const View A = filled(left, rows, unknowns), B = filled(right, rows, sides);
        if (rows < unknowns) return nb::none();
        const Result found(F, unknowns, sides);
        bool is_unique = false;
        run(rows * unknowns, unknowns + sides, [&] {
            finite::Matrix system(F, rows, unknowns + sides);
            join(system, {A, B});
            const Reduced form = reduced(F, std::move(system));
            is_unique = form.pivots.size() == unknowns && form.free.runs()[0].first == unknowns;
            if (is_unique) copy(F, found, form.rest);
        });
        return is_unique ? found.object : nb::none();
    }

    [[nodiscard]] nb::object characteristic(nb::handle entries, size_t n) const {
        const View X = filled(entries, n, n);
        const Result coefficients(F, 1, n + 1);
        run(n * n, 8 * n, [&] { characteristic_polynomial(F, coefficients, X); });
        return coefficients.object;
    }

    [[nodiscard]] std::optional<Minor> singular_minor(nb::handle entries, size_t rows,
                                                      size_t columns, size_t most) const {
        const View X = filled(entries, rows, columns);
        std::optional<Minor> found;
        // One task, whose products are too small to share.
        for_each_task(1, rows + columns > 10 || F.size > 64 ? 1e5 : 0,
                      [&](size_t) { found = finite::singular_minor(F, X, most); });
        return found;
    }

    [[nodiscard]] nb::object take(nb::handle entries, size_t rows, size_t columns, nb::handle down,
                                  nb::handle across) const {
        const View X = matrix(entries, rows, columns);
        const Indices these = indices_from(down, rows), those = indices_from(across, columns);
        const Result part(F, these.size(), those.size());
        linear(part, [&] { finite::take(F, part, X, these, those); });
        return part.object;
    }

    [[nodiscard]] nb::object transpose(nb::handle entries, size_t rows, size_t columns) const {
        const View X = matrix(entries, rows, columns);
        const Result turned(F, columns, rows);
        linear(X, [&] { finite::transpose(F, turned, X); });
        return turned.object;
    }

    [[nodiscard]] nb::object beside(nb::handle matrices, size_t rows, nb::handle widths) const {
        const Items given(matrices), counts(widths, given.size());
        std::vector<View> parts;
        size_t columns = 0;
        for (size_t k = 0; k < given.size(); ++k) {
            parts.push_back(matrix(given[k], rows, size_from(counts[k])));
            columns = checked_size(columns + parts.back().columns, 1);
        }
        const Result whole(F, rows, columns);
        linear(whole, [&] { join(whole, parts); });
        return whole.object;
    }

    [[nodiscard]] nb::object entries(nb::handle given, size_t rows, size_t columns, nb::handle kind,
                                     nb::handle field) const {
        const View X = matrix(given, rows, columns);
        require_plain_class(kind);
        return new_list(rows, [&](size_t i) {
            if (i % 16 == 15 && PyErr_CheckSignals() != 0) throw nb::python_error();
            const auto entry = [&](size_t j) {
                const Result raw(F, 1, 1);
                copy_run(F, raw.data, 0, X.row(i), j, 1);
                return wrapped(kind, field, raw.object);
            };
            return new_list(columns, entry).release().ptr();
        });
    }

  private:
    [[nodiscard]] View matrix(nb::handle entries, size_t rows, size_t columns) const {
        checked_size(rows, F.size), checked_size(columns, F.size);
        return F.dense(Bytes(entries, checked_size(rows, F.row_bytes(columns))).data, rows,
                       columns);
    }

    [[nodiscard]] View filled(nb::handle entries, size_t rows, size_t columns) const {
        require(rows > 0 && columns > 0, "A matrix must not be empty.");
        return matrix(entries, rows, columns);
    }

    // Any number of entries, as one row.
    [[nodiscard]] View all_of(nb::handle entries) const {
        const Bytes all(entries);
        const size_t count = all.size == F.size ? 1 : all.size / F.size;
        require(count * F.size == all.size, "The entries must be whole.");
        return F.dense(all.data, 1, F.has_bits() ? 64 * count : count);
    }

    void join(const View& whole, const std::vector<View>& parts) const {
        size_t left = 0;
        for (const View& X : parts) {
            for (size_t i = 0; i < X.rows; ++i)
                copy_run(F, whole.row(i), left, X.row(i), 0, X.columns);
            left += X.columns;
        }
    }

    // ``work()``, without the GIL if it is long.
    template <class Work>
    static void timed(double nanoseconds, const Work& work) {
        if (nanoseconds < 20e3) return work();
        for_each_task(1, nanoseconds, [&](size_t) { work(); });
    }

    // For so many sums of so many products each.
    template <class Work>
    void run(size_t count, size_t terms, const Work& work) const {
        timed(static_cast<double>(count) * static_cast<double>(terms + 16) * F.nanoseconds, work);
    }

    template <class Work>
    void cubic(const View& X, const Work& work) const {
        run(X.rows * X.columns, std::min(X.rows, X.columns), work);
    }

    // For one pass over X. With nothing in it, a side may have any length.
    template <class Work>
    static void linear(const View& X, const Work& work) {
        if (X.rows * X.stride > 0) timed(0.2 * static_cast<double>(X.rows * X.stride), work);
    }

    std::unique_ptr<Field> owner_;
    const Field& F;
};

}  // namespace

void bind_finite_field(nb::module_& module) {
    nb::class_<FiniteField>(module, "_FiniteField")
        .def("add", &FiniteField::add)
        .def("subtract", &FiniteField::subtract)
        .def("negate", &FiniteField::negate)
        .def("multiply", &FiniteField::multiply)
        .def("invert", &FiniteField::invert)
        .def("power", &FiniteField::power)
        .def("frobenius", &FiniteField::frobenius)
        .def("product", &FiniteField::product)
        .def("inverse", &FiniteField::inverse)
        .def("inverse_and_determinant", &FiniteField::inverse_and_determinant)
        .def("determinant", &FiniteField::determinant)
        .def("rank", &FiniteField::rank)
        .def("echelon", &FiniteField::echelon)
        .def("solution", &FiniteField::solution)
        .def("characteristic", &FiniteField::characteristic)
        .def("singular_minor", &FiniteField::singular_minor)
        .def("take", &FiniteField::take)
        .def("transpose", &FiniteField::transpose)
        .def("beside", &FiniteField::beside)
        .def("entries", &FiniteField::entries);
}

void bind_finite_set(nb::module_& module, Builder* field_for) {
    module.def("finite_field", [field_for](nb::handle prime, nb::handle steps, nb::handle top_power,
                                           nb::handle to_flat, nb::handle to_tower) {
        const Presentation field = presentation_from(prime, steps, top_power, to_flat, to_tower);
        std::unique_ptr<Field> built;
        for_each_task(1, field.degree > 16 ? 1e5 : 0, [&](size_t) { built = field_for(field); });
        return FiniteField(std::move(built));
    });
}

}  // namespace quadext

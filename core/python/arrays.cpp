#include "integers/arrays.hpp"

#include "python/arguments.hpp"

namespace quadext {
namespace {

// What FLINT and the allocator add to the words of a long number.
constexpr size_t overhead_words = 8;

void require_room_for_numbers(const Limbs& source, size_t words_each) {
    const size_t count = std::min(source.count(), source.words());
    if (source.words() > count || words_each > 1) require_memory(source.words() + checked_size(count, words_each + 2 * overhead_words));
}

nb::object pack(nb::handle values) {
    const std::vector<Integer> integers = Items(values).map(integer_from);
    return to_python(Output::of(integers.data(), integers.size()));
}

nb::object unpack(nb::handle limbs) {
    const Limbs source = limbs_from(limbs);
    require_room_for_numbers(source, 0);
    return new_list(source.count(), [&](size_t k) { return to_fmpz(Integer(source[k])); });
}

nb::object pack_fractions(nb::handle values) {
    const Items items(values);
    Integer denominator(1);
    size_t words = 0, count = 0;
    for (size_t k = 0; k < items.size(); ++k) {
        const Fraction value = fraction_from(items[k]);
        denominator.include_factor(value.denominator);
        words += value.numerator.size();
        count += static_cast<size_t>(bool(value.numerator));
    }
    Output output(items.size(), words + (denominator.is_one() ? 0 : checked_size(count, denominator.size())));
    Integer::Room room;
    for (size_t k = 0; k < items.size(); ++k) {
        auto [above, below] = fraction_from(items[k]);
        if (above && !denominator.is_one()) above = above * (denominator / below);
        output.writer().put(above.view(room));
        if (k % 4096 == 4095 && PyErr_CheckSignals() != 0) throw nb::python_error();
    }
    return nb::make_tuple(to_python(std::move(output)), to_python(std::move(denominator)));
}

nb::object fractions(nb::handle limbs, nb::handle below) {
    const Limbs numerators = limbs_from(limbs);
    const Integer denominator = integer_from(below);
    require(denominator && !denominator.is_negative(), "A denominator must be positive.");
    require_room_for_numbers(numerators, denominator.size());
    if (denominator.size() == 1 && numerators.words() <= numerators.count()) {
        return new_list(numerators.count(), [&](size_t k) { return to_fmpq(in_lowest_terms(Integer(numerators[k]), denominator)); });
    }
    Integer::Room room;
    const Number whole = denominator.view(room);
    Output found = common_factors(numerators, whole);
    const Limbs factors = found.view();
    Long spare;
    return new_list(numerators.count(), [&](size_t k) {
        const Number a = numerators[k], common = factors[k];
        const auto divided = [&](const Number& b) { return Integer(common.is_one() ? b : spare.set(library.mpz_divexact, b, common)); };
        return to_fmpq({divided(a), a.size() == 0 ? Integer(1) : divided(whole)});
    });
}

nb::object floats(nb::handle arrays) {
    const Items items(arrays);
    const std::vector<Limbs> sources = items.map(limbs_from);
    const size_t count = common_count(sources);
    const auto [both, values] = new_array<double>("float64", 2, sources.size(), count);
    for (size_t k = 0; k < sources.size(); ++k) approximate(sources[k], values + k * count, values + (sources.size() + k) * count);
    return both;
}

template <Output (*kernel)(const Limbs&, const Limbs&, size_t)>
nb::object repeating(nb::handle values, nb::handle others, size_t repeat) {
    return to_python(kernel(limbs_from(values), limbs_from(others), repeat));
}

}  // namespace

void bind_arrays(nb::module_& module) {
    module.def("pack", pack);
    module.def("unpack", unpack);
    module.def("pack_fractions", pack_fractions);
    module.def("fractions", fractions);
    module.def("floats", floats);
    module.def("longest", [](nb::handle limbs) { return limbs_from(limbs).longest(); });
    module.def("take", [](nb::handle limbs, nb::handle starts, nb::handle offsets) {
        return to_python(take(limbs_from(limbs), Items(starts).map(size_from), Items(offsets).map(size_from)));
    });
    module.def("concatenate", [](nb::handle arrays) { return to_python(concatenate(Items(arrays).map(limbs_from))); });
    module.def("multiply", repeating<multiply>);
    module.def("divide", repeating<divide>);
    module.def("centre", [](nb::handle limbs, nb::handle modulus) { return to_python(centre(limbs_from(limbs), integer_from(modulus))); });
    module.def("gcds", [](nb::handle arrays, nb::handle initial, size_t repeat) {
        return to_python(gcds(Items(arrays).map(limbs_from), limbs_from(initial), repeat));
    });
    module.def("combine", [](nb::handle weights, nb::handle rows) { return to_python(combine(limbs_from(weights), Items(rows).map(limbs_from))); });
}

}  // namespace quadext

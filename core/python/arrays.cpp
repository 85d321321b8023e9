#include "integers/arrays.hpp"

#include <memory>

#include "python/arguments.hpp"

namespace quadext {
namespace {

// What FLINT and the allocator add to the words of a long number.
constexpr size_t overhead_words = 8;

size_t room_for_numbers(const Limbs& source, size_t denominator_words) {
    const size_t count = std::min(source.count(), source.words());
    if (source.words() == count && denominator_words <= 1) return 0;
    return source.words() + checked_size(count, denominator_words + 2 * overhead_words);
}

nb::object pack(nb::handle values) {
    const std::vector<Integer> integers = Items(values).map(integer_from);
    return to_python(Output::of(integers.data(), integers.size()));
}

nb::object unpack(nb::handle limbs) {
    const Limbs source = limbs_from(limbs);
    require_memory(room_for_numbers(source, 0));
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
    Output output(items.size(),
                  words + (denominator.is_one() ? 0 : checked_size(count, denominator.size())));
    Integer::Room room;
    for (size_t k = 0; k < items.size(); ++k) {
        auto [above, below] = fraction_from(items[k]);
        if (above && !denominator.is_one()) above = above * (denominator / below);
        output.writer().put(above.view(room));
        if (k % 4096 == 4095 && PyErr_CheckSignals() != 0) throw nb::python_error();
    }
    return nb::make_tuple(to_python(std::move(output)), to_python(std::move(denominator)));
}

// The entries of a block in lowest terms.
class Quotients {
  public:
    explicit Quotients(Block block)
        : numerators_(block.numerators), denominator_(std::move(block.denominator)) {
        if (denominator_.size() == 1 && numerators_.words() <= numerators_.count()) return;
        long_ = std::make_unique<ForLong>(numerators_, denominator_,
                                          block.suspect ? block.suspect : denominator_);
    }

    [[nodiscard]] size_t count() const { return numerators_.count(); }
    [[nodiscard]] size_t room() const { return room_for_numbers(numerators_, denominator_.size()); }

    PyObject* operator()(size_t k) const {
        const Number a = numerators_[k];
        if (!long_ || a.size() == 0)
            return to_fmpq(in_lowest_terms(Integer(a), a.size() == 0 ? Integer(1) : denominator_));
        const Number common = long_->factors[k];
        const auto divided = [&](const Number& b) {
            return Integer(common.is_one() ? b : long_->spare.set(library.mpz_divexact, b, common));
        };
        return to_fmpq({divided(a), divided(long_->whole)});
    }

  private:
    struct ForLong {
        ForLong(const Limbs& numerators, const Integer& denominator, const Integer& suspect)
            : whole(denominator.view(room)),
              found(common_factors(numerators, suspect.view(second_room))),
              factors(found.view()) {}
        Integer::Room room, second_room;
        Number whole;
        Output found;
        Limbs factors;
        Long spare;
    };

    Limbs numerators_;
    Integer denominator_;
    std::unique_ptr<ForLong> long_;
};

nb::object fractions(nb::handle block) {
    const Quotients quotients(block_from(block));
    require_memory(quotients.room());
    return new_list(quotients.count(), quotients);
}

nb::object entries(nb::handle given, nb::handle kind, nb::handle field) {
    require_plain_class(kind);
    const Items items(given);
    std::vector<Block> blocks = blocks_from(items);
    std::vector<Quotients> coordinates;
    coordinates.reserve(blocks.size());
    size_t room = 0;
    const size_t rows = blocks[0].rows, columns = blocks[0].columns;
    for (Block& block : blocks) room += coordinates.emplace_back(std::move(block)).room();
    require_memory(room);
    return new_list(rows, [&](size_t i) {
        if (i % 16 == 15 && PyErr_CheckSignals() != 0) throw nb::python_error();
        return new_list(columns,
                        [&](size_t j) {
                            const nb::object raw = new_tuple(coordinates.size(), [&](size_t k) {
                                return coordinates[k](i * columns + j);
                            });
                            PyObject_GC_UnTrack(raw.ptr());  // Numbers make no cycle.
                            return wrapped(kind, field, raw);
                        })
            .release()
            .ptr();
    });
}

nb::object floats(nb::handle arrays) {
    const Items items(arrays);
    const std::vector<Limbs> sources = items.map(limbs_from);
    const size_t count = common_count(sources);
    const auto [both, values] = new_array<double>("float64", 2, sources.size(), count);
    for (size_t k = 0; k < sources.size(); ++k)
        approximate(sources[k], values + k * count, values + (sources.size() + k) * count);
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
    module.def("entries", entries);
    module.def("floats", floats);
    module.def("longest", [](nb::handle limbs) { return limbs_from(limbs).longest(); });
    module.def("take", [](nb::handle limbs, nb::handle starts, nb::handle offsets) {
        return to_python(
            take(limbs_from(limbs), Items(starts).map(size_from), Items(offsets).map(size_from)));
    });
    module.def("concatenate", [](nb::handle arrays) {
        return to_python(concatenate(Items(arrays).map(limbs_from)));
    });
    module.def("multiply", repeating<multiply>);
    module.def("divide", repeating<divide>);
    module.def("centre", [](nb::handle limbs, nb::handle modulus) {
        return to_python(centre(limbs_from(limbs), integer_from(modulus)));
    });
    module.def("gcds", [](nb::handle arrays, nb::handle initial, size_t repeat) {
        return to_python(gcds(Items(arrays).map(limbs_from), limbs_from(initial), repeat));
    });
}

}  // namespace quadext

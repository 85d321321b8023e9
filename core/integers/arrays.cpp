#include "integers/arrays.hpp"

#include <cmath>
#include <deque>

#include "integers/entrywise.hpp"

namespace quadext {
namespace {

constexpr double nanoseconds_per_call = 25, nanoseconds_per_word_product = 0.6;

double mean_words(const Limbs& a) {
    return static_cast<double>(a.words()) / static_cast<double>(std::max<size_t>(a.count(), 1));
}

// Of one product for each entry of `a`, by so many words. Karatsuba's method starts near 24 words.
double product_cost(const Limbs& a, double words) {
    const double saving = std::pow(std::max(1.0, std::min(words, mean_words(a)) / 24), 0.415);
    return nanoseconds_per_call * static_cast<double>(a.count()) +
           nanoseconds_per_word_product * static_cast<double>(a.words()) * words / saving;
}

// Below 2^52, so that a sum of millions of products fits two words.
bool is_short(const Number& a) { return a.fits(52); }
// These are the commonest long denominators, and need no division.
bool is_power_of_two(const Number& a) { return a.signed_size > 0 && twos(a) + 1 == a.bits(); }

// Whether the gcd is plainly the first of the two, for an `a` that is not zero.
bool plainly_divides(const Number& divisor, const Number& a) {
    if (is_power_of_two(divisor)) return twos(divisor) <= twos(a);
    return a.size() == 1 && divisor.size() == 1 && a.words[0] % divisor.words[0] == 0;
}

// The entry of a shorter array that belongs to entry k: its row's, its column's or the only one.
auto repeating(const Limbs& shorter, size_t count, size_t repeat) {
    require(count == 0 || (shorter.count() > 0 && repeat > 0), "There is nothing to repeat.");
    return [length = shorter.count(), repeat](size_t k) {
        return length == 1 ? 0 : k / repeat % length;
    };
}

}  // namespace

size_t common_count(const std::vector<Limbs>& arrays) {
    require(!arrays.empty(), "There must be at least one array.");
    for (const Limbs& each : arrays)
        require(each.count() == arrays[0].count(), "The arrays differ in length.");
    return arrays[0].count();
}

Output take(const Limbs& source, const std::vector<size_t>& starts,
            const std::vector<size_t>& offsets) {
    const size_t count = checked_size(starts.size(), offsets.size());
    const auto each_entry = [&](const auto& visit) {
        for (const size_t start : starts) {
            for (const size_t offset : offsets) {
                if (start >= source.count() || offset >= source.count() - start)
                    throw std::out_of_range("An index is past the end of the array.");
                visit(source[start + offset]);
            }
        }
    };
    size_t words = 0;
    each_entry([&](const Number& a) { words += a.size(); });
    Output output(count, words);
    for_each_task(1, static_cast<double>(count + words), [&](size_t) {
        Writer writer = output.writer();
        each_entry([&](const Number& a) { writer.put(a); });
        output.writer() = writer;
    });
    return output;
}

Output concatenate(const std::vector<Limbs>& sources) {
    size_t count = 0, words = 0;
    for (const Limbs& each : sources) count += each.count(), words += each.words();
    Output output(count, words);
    for_each_task(1, static_cast<double>(count + words), [&](size_t) {
        Writer writer = output.writer();
        for (const Limbs& each : sources)
            for (size_t k = 0; k < each.count(); ++k) writer.put(each[k]);
        output.writer() = writer;
    });
    return output;
}

Output multiply(const Limbs& values, const Limbs& factors, size_t repeat) {
    const auto place = repeating(factors, values.count(), repeat);
    return entry_by_entry(
        values.count(), product_cost(values, mean_words(factors)),
        values.widest() + factors.widest(),
        [&](size_t k) {
            return values[k].size() == 0 ? 0 : values[k].size() + factors[place(k)].size();
        },
        [&](size_t k, Spare& spare) -> Number {
            const Number a = values[k], b = factors[place(k)];
            if (is_short(a) && is_short(b))
                return spare.holding(Wide{a.short_value()} * b.short_value());
            return spare.set(library.mpz_mul, a, b);
        });
}

Output divide(const Limbs& values, const Limbs& divisors, size_t repeat) {
    const auto place = repeating(divisors, values.count(), repeat);
    return entry_by_entry(
        values.count(), product_cost(values, mean_words(divisors)),
        values.widest() + divisors.widest(), [&](size_t k) { return values[k].size(); },
        [&](size_t k, Spare& spare) -> Number {
            const Number a = values[k], divisor = divisors[place(k)];
            require(divisor.size() > 0, "A divisor is zero.");
            if (is_short(a) && is_short(divisor))
                return spare.holding(a.short_value() / divisor.short_value());
            if (!is_power_of_two(divisor)) return spare.set(library.mpz_divexact, a, divisor);
            library.mpz_tdiv_q_2exp(&spare, &a, twos(divisor));
            return spare;
        });
}

Output centre(const Limbs& values, const Integer& modulus) {
    require(modulus && !modulus.is_negative(), "A modulus must be positive.");
    Integer::Room room;
    const Number whole = modulus.view(room);
    require_memory(whole.size());
    Long half;
    library.mpz_tdiv_q_2exp(&half, &whole, 1);
    const double excess = std::max(1.0, mean_words(values) - static_cast<double>(whole.size()));
    return entry_by_entry(
        values.count(),
        static_cast<double>(50 * values.count()) + static_cast<double>(values.words()) * excess,
        values.widest() + whole.size(),
        [&](size_t k) { return std::min(values[k].size(), whole.size()); },
        [&](size_t k, Spare& spare) -> Number {
            spare.set(library.mpz_mod, values[k], whole);
            return library.mpz_cmp(&spare, &half) > 0 ? spare.set(library.mpz_sub, spare, whole)
                                                      : spare;
        });
}

Output gcds(const std::vector<Limbs>& arrays, const Limbs& initial, size_t repeat) {
    const size_t count = common_count(arrays);
    const auto place = repeating(initial, count, repeat);
    std::deque<Long> found(initial.count());
    size_t words = initial.words(), widest = initial.widest();
    for (const Limbs& each : arrays)
        words += each.words(), widest = std::max(widest, each.widest());
    require_memory(scratch_per_word * widest +
                   2 * widest * std::min(found.size(), words / (widest + 1)));
    for_each_task(1, static_cast<double>(10 * words), [&](size_t) {
        size_t unsettled = found.size();
        for (size_t k = 0; k < found.size(); ++k)
            unsettled -=
                static_cast<size_t>(found[k].set(library.mpz_gcd, found[k], initial[k]).is_one());
        Pacer pacer;
        for (size_t k = 0; k < count && unsettled > 0; ++k) {
            Long& common = found[place(k)];
            for (const Limbs& each : arrays) {
                if (common.is_one()) break;
                const Number a = each[k];
                if (a.size() == 0 || plainly_divides(common, a)) continue;
                pacer.spend(16 * a.size());
                if (common.set(library.mpz_gcd, common, a).is_one()) --unsettled;
            }
        }
    });
    size_t room = 0;
    for (const Long& common : found) room += common.size();
    Output output(found.size(), room);
    for (const Long& common : found) output.writer().put(common);
    return output;
}

std::vector<Output> combine(const Limbs& weights, const std::vector<Limbs>& rows,
                            DenseCombine dense) {
    const size_t count = common_count(rows), terms = rows.size();
    require(weights.count() % terms == 0, "The weights do not fill their last row.");
    // Zeros cost nothing, so that a few long entries among many are a cheap product.
    std::vector<std::vector<std::pair<Number, const Limbs*>>> sums(weights.count() / terms);
    double nanoseconds = static_cast<double>(count * sums.size());
    size_t widest = 0;
    for (const Limbs& row : rows) widest = std::max(widest, row.widest());
    for (size_t k = 0; k < weights.count(); ++k) {
        const Limbs& row = rows[k % terms];
        if (weights[k].size() == 0 || row.words() == 0) continue;
        sums[k / terms].emplace_back(weights[k], &row);
        nanoseconds += product_cost(row, static_cast<double>(weights[k].size()));
    }
    if (weights.words() > weights.count() || terms > 2) {
        std::vector<Output> outputs = dense(weights, rows, nanoseconds);
        if (!outputs.empty()) return outputs;
    }
    const size_t stretches = stretches_for(count, nanoseconds);
    const auto from = [&](size_t stretch) { return cut(count, stretches, stretch); };
    std::vector<Output> outputs;
    for (const auto& sum : sums) {
        std::vector<size_t> rooms(stretches);
        for (size_t stretch = 0; stretch < stretches; ++stretch) {
            for (size_t k = from(stretch), end = from(stretch + 1); k < end; ++k) {
                size_t room = 0;
                for (const auto& [weight, row] : sum)
                    if (const size_t size = (*row)[k].size())
                        room = std::max(room, size + weight.size() + 1);
                rooms[stretch] += room;
            }
        }
        outputs.emplace_back(count, rooms);
    }
    const size_t widest_operands = widest + weights.widest();
    for_each_task(stretches * sums.size(), nanoseconds, [&](size_t task) {
        require_memory(scratch_per_word * widest_operands);
        const size_t stretch = task % stretches;
        Writer writer = outputs[task / stretches].writer(stretch);
        Long total;
        Spare spare;
        Pacer pacer;
        Word one = 1;
        for (size_t k = from(stretch), end = from(stretch + 1); k < end; ++k) {
            Wide of_short = 0;
            total.signed_size = 0;
            for (const auto& [weight, row] : sums[task / stretches]) {
                const Number a = (*row)[k];
                if (is_short(a) && is_short(weight) && terms < 1 << 22) {
                    of_short += Wide{a.short_value()} * weight.short_value();
                } else {
                    total.set(library.mpz_addmul, weight, a);
                }
                pacer.spend(total.size());
            }
            const Number rest = spare.holding(of_short);
            writer.put(total.size() == 0 ? rest
                                         : total.set(library.mpz_addmul, rest, {0, 1, &one}));
        }
        outputs[task / stretches].writer(stretch) = writer;
    });
    join_all(outputs);
    return outputs;
}

void approximate(const Limbs& source, double* values, double* exponents) {
    for (size_t k = 0; k < source.count(); ++k) {
        const Number a = source[k];
        const size_t size = a.size();
        double value = size == 0 ? 0 : static_cast<double>(a.words[size - 1]);
        if (size > 1) value += static_cast<double>(a.words[size - 2]) * 0x1p-64;
        values[k] = __builtin_copysign(value, a.signed_size);
        exponents[k] = size > 1 ? static_cast<double>(64 * (size - 1)) : 0;
    }
}

}  // namespace quadext

// `combine` for dense weights and entries of like lengths. Each digit of an entry is a short
// multiple of a weight, shifted to its place, so the whole is one `Expansion`.
#pragma once

#include "lanes/expansion.hpp"

namespace quadext {

// Nothing, where GMP would take less than this many nanoseconds for it.
template <class L>
std::vector<Output> combine(const Limbs& weights, const std::vector<Limbs>& rows, double rival) {
    constexpr size_t entries = Expansion<L>::entries, most_terms = 1 << 14;
    const size_t count = rows[0].count(), sums = weights.count() / rows.size();
    size_t longest = 1, bits = prime_bits;
    for (const Limbs& row : rows) longest = std::max(longest, row.longest());
    const auto places_at = [&] { return (longest + bits - 1) / bits; };
    while (bits > 16 &&
           2 * bits - 1 + bit_length(rows.size() * places_at()) > Expansion<L>::sum_bits)
        --bits;
    const size_t places = places_at(), terms = rows.size() * places;
    const size_t length = (longest + weights.longest() + bit_length(rows.size())) / bits + 1;
    const double nanoseconds =
        static_cast<double>(sums * (count + entries)) *
            static_cast<double>((length + 20) * (terms + 8)) * nanoseconds_per_multiply_add /
            width<L> +
        static_cast<double>(2 * weights.count() * length + 2 * count * terms);
    if (terms > most_terms || nanoseconds > rival) return {};

    // Zeros before each weight's digits are what a shift brings in.
    const size_t stride = places + length;
    std::vector<double> digits(checked_size(weights.count(), stride));
    for (size_t k = 0; k < weights.count(); ++k)
        centred_digits(weights[k], bits, &digits[k * stride + places], length);
    std::vector<ptrdiff_t> offsets;
    offsets.reserve(terms);
    for (size_t k = 0; k < terms; ++k)
        offsets.push_back(static_cast<ptrdiff_t>(k / places * stride + places - k % places));

    const size_t stretches = stretches_for(count / entries, nanoseconds);
    std::vector<Output> outputs =
        even_outputs(sums, count, stretches, Expansion<L>::room(bits, length));
    for_each_task(stretches, nanoseconds, [&](size_t stretch) {
        Expansion<L> expansion(terms, bits, length);
        const size_t end = cut(count, stretches, stretch + 1);
        for (size_t start = cut(count, stretches, stretch); start < end; start += entries) {
            const size_t taken = std::min(entries, end - start);
            for (size_t row = 0; row < rows.size(); ++row) {
                auto* multiples = reinterpret_cast<double*>(expansion.multiples(row * places));
                for (size_t entry = 0; entry < taken; ++entry) {
                    const Number a = rows[row][start + entry];
                    const long sign = a.is_negative() ? -1 : 1;
                    for (size_t k = 0; k < places; ++k)
                        multiples[k * entries + entry] = static_cast<double>(
                            sign * static_cast<long>(bits_of(a, k * bits, bits)));
                }
            }
            for (size_t sum = 0; sum < sums; ++sum)
                expansion.write(&digits[sum * rows.size() * stride], offsets.data(),
                                outputs[sum].writer(stretch), taken);
            poll();
        }
    });
    join_all(outputs);
    return outputs;
}

}  // namespace quadext

// A tower of odd characteristic, GF(p) included, on any `Ring` of residues.
//
// A ring has a `Value` in range(p), `Lanes` of them, and these:
//   read, write, width       a stored residue
//   add, subtract            on values or on lanes
//   multiply, invert         on values
//   add_product, add_dot     add to a `Sum`, which is not reduced
//   reduce                   the sum over 2^radix_bits
//   add_multiple             of one stored row to another
//   gather, scatter          residues of a stored line for each lane; add lanes to those
//   weight, times            the product of lanes with a constant
//   prepare                  `planes` vectors for each of some lanes
//   tile                     for each of some lanes of `right`, its dot products with all those of
//                            `left`, over 2^tile_radix_bits. Both are prepared.
#pragma once

#include <utility>

#include "finite/gauss.hpp"
#include "finite/tables.hpp"

namespace quadext::finite {

constexpr size_t longest_block = 256;

// Of an odd number, modulo 2^64. Each round doubles the bits that are right.
inline Word inverse_of_word(Word odd) {
    Word inverse = odd;
    for (int round = 0; round < 5; ++round) inverse *= 2 - odd * inverse;
    return inverse;
}

// Euclid's. The cofactors alternate in sign, so their sizes are enough.
template <class T>
T inverse_modulo(T a, T prime) {
    T b = prime, x = 1, y = 0;
    while (a > 1) {
        y += b / a * x, b %= a;
        if (b <= 1) return b == 0 ? 0 : prime - y;
        x += a / b * y, a %= b;
    }
    return a * x;
}

template <class Ring>
typename Ring::Value power_of_two(const Ring& ring, size_t exponent) {
    typename Ring::Value power{1};
    while (exponent-- > 0) power = ring.add(power, power);
    return power;
}

template <class Ring>
class Extension final : public Field {
    using Value = typename Ring::Value;
    using Lanes = typename Ring::Lanes;
    using Plane = typename Ring::Plane;
    using Sum = typename Ring::Sum;
    static constexpr size_t lanes = Ring::lanes;

  public:
    // `monomials` has the entry that each of those of `Gauss` is.
    Extension(const Ring& ring, const std::vector<size_t>& steps, const Byte* monomials)
        : ring_(ring), steps_(steps), gauss_(steps), pairs_(gauss_.coefficients.size()) {
        const size_t width = ring.width(), products = gauss_.operands.size();
        degree = gauss_.monomials.size(), size = degree * width, bits = 8 * size;
        nanoseconds = ring.nanoseconds() * static_cast<double>(products);
        narrow = degree == 1 && size <= 8 ? 16 : 8, spare_rows = size <= 4 ? 4 : 0;
        prefers_columns = degree > 1 || !Ring::is_short;
        // The packed right factor should stay near in the caches, and a block take under 10 ms.
        const size_t packed = products * ring.planes() * sizeof(Plane) / lanes;
        block_inner =
            std::clamp<size_t>((1 << 14) / packed, 32, std::min(longest_block, ring.longest_dot()));
        block_columns = std::clamp<size_t>((1 << 18) / (packed * block_inner), 1, 32) * 8;
        block_rows = std::clamp<size_t>(
            static_cast<size_t>(1e7 / nanoseconds) / (block_inner * block_columns), 8, 512);

        for (size_t i = 0; i < degree; ++i)
            for (size_t j = 0; j < degree; ++j)
                pairs_[gauss_.monomials[i] + gauss_.monomials[j]].emplace_back(i * width,
                                                                               j * width);
        reduction_ = linear_map(monomials, pairs_.size(), 2);
        tile_radix_ = ring.weight(power_of_two(ring, ring.tile_radix_bits()));
        const Value one{1}, minus_one = ring.subtract(Value{}, one);
        for (const Gauss::Update& update : gauss_.updates)
            updates_.push_back({update.target, update.source, update.subtracts ? -1 : 1, {}});
        for (size_t t = 0; t < degree; ++t) {
            const size_t own = gauss_.monomials[t];
            for (const Term& term : reduction_[t]) {
                const Value weight = ring.read(monomials + term.index * size + t * width);
                if (term.index != own)
                    updates_.push_back({gauss_.coefficients[own], gauss_.coefficients[term.index],
                                        weight == one         ? 1
                                        : weight == minus_one ? -1
                                                              : 0,
                                        ring.weight(weight)});
            }
        }
    }

    // For each step from the lowest on, the entries that `conjugate` takes the basis to.
    void add_conjugation(const Byte* images) {
        conjugations_.push_back(linear_map(images, degree, 1));
    }

    void add(Byte* sum, const Byte* a, const Byte* b, size_t bytes) const override {
        const Ring ring = ring_;
        for (size_t k = 0; k < bytes; k += ring.width())
            ring.write(sum + k, ring.add(ring.read(a + k), ring.read(b + k)));
    }

    void negate(Byte* negated, const Byte* a, size_t bytes) const override {
        const Ring ring = ring_;
        for (size_t k = 0; k < bytes; k += ring.width())
            ring.write(negated + k, ring.subtract(Value{}, ring.read(a + k)));
    }

    void invert(Byte* inverse, const Byte* a) const override {
        invert_in(steps_.size(), inverse, a);
    }

    void conjugate(Byte* a, size_t step) const override {
        const Scratch<Value> values(degree);
        for (size_t t = 0; t < degree; ++t) values[t] = ring_.read(a + t * ring_.width());
        std::memset(a, 0, size);
        add_image(a, conjugations_[step], values);
    }

    void add_block_product(const View& C, const View& A, const View& B) const override {
        const size_t m = C.rows, inner = A.columns, n = C.columns;
        const size_t few = std::min(m, n);
        const bool by_rows = Ring::is_short ? std::min(m, inner) <= 2 || m * inner * n <= 64
                                            : inner == 1 && (few == 1 || m * n <= 16 || size == 8);
        // Lanes pay for their setting up sooner in an extension, and there also for one column.
        const bool by_dots = Ring::is_short && degree > 1
                                 ? m * n <= 2 || (m * n <= 4 && degree <= 4)
                                 : few == 1 || m * n <= 8;
        if (degree == 1 && n > 1 && by_rows) {
            for (size_t i = 0; i < m; ++i)
                for (size_t k = 0; k < inner; ++k)
                    if (const Value a = ring_.read(A.row(i) + k * size); a != Value{})
                        ring_.add_multiple(C.row(i), B.row(k), n, a);
        } else if (by_dots) {
            for (size_t i = 0; i < m; ++i)
                for (size_t j = 0; j < n; ++j)
                    add_dot(C.row(i) + j * size, A.row(i), B.data + j * size, B.stride, inner);
        } else if (m >= n) {
            add_by_gauss({C.data, m, C.stride, size}, {A.data, m, A.stride, size},
                         {B.data, n, size, B.stride}, inner);
        } else {
            add_by_gauss({C.data, n, size, C.stride}, {B.data, n, size, B.stride},
                         {A.data, m, A.stride, size}, inner);
        }
    }

  private:
    struct Term {
        size_t index;
        Value weight;
    };
    // The terms of each coordinate.
    using LinearMap = std::vector<std::vector<Term>>;

    // The weight is 1 or −1, or else `sign` is 0.
    struct Update {
        size_t target, source;
        int sign;
        typename Ring::Weight weight;
    };

    // Rows or columns of a matrix: where they begin, how many, how far apart, and how far their
    // entries are.
    struct Lines {
        Byte* data;
        size_t count, apart, step;
    };

    // Its weights make up for so many calls of `reduce`.
    [[nodiscard]] LinearMap linear_map(const Byte* images, size_t count, size_t reductions) const {
        const auto scale = power_of_two(ring_, reductions * ring_.radix_bits());
        LinearMap map(degree);
        for (size_t k = 0; k < count * degree; ++k)
            if (const Value weight = ring_.read(images + k * ring_.width()); weight != Value{})
                map[k % degree].push_back({k / degree, ring_.multiply(weight, scale)});
        return map;
    }

    void add_image(Byte* entry, const LinearMap& map, const Value* values) const {
        for (const std::vector<Term>& terms : map) {
            Sum sum{};
            for (const Term& term : terms) ring_.add_product(sum, values[term.index], term.weight);
            ring_.write(entry, ring_.add(ring_.read(entry), ring_.reduce(sum)));
            entry += ring_.width();
        }
    }

    // The product of the `count` other conjugates. As Itoh and Tsujii have it, that of 2m in a row
    // is that of m, times its own m-th image.
    void cofactor(Byte* result, const Byte* a, size_t step, size_t count) const {
        const Scratch<Byte> image(size);
        std::memcpy(result, a, size);
        for (int bit = 62 - __builtin_clzl(count); bit >= 0; --bit) {
            std::memcpy(image, result, size);
            for (size_t k = count >> (bit + 1); k > 0; --k) conjugate(image, step);
            multiply(result, result, image);
            if ((count >> bit) % 2 == 0) continue;
            conjugate(result, step);
            multiply(result, result, a);
        }
        conjugate(result, step);
    }

    // For an element of the field so many steps up, by the inverse of its norm one step down.
    void invert_in(size_t height, Byte* inverse, const Byte* a) const {
        if (height == 0) return ring_.write(inverse, ring_.invert(ring_.read(a)));
        const Scratch<Byte> others(2 * size);
        Byte* const norm = others + size;
        cofactor(others, a, height - 1, steps_[height - 1] - 1);
        multiply(norm, others, a);
        std::memset(inverse, 0, size);
        if (height == 1)
            return ring_.add_multiple(inverse, others, degree, ring_.invert(ring_.read(norm)));
        invert_in(height - 1, inverse, norm);
        multiply(inverse, inverse, others);
    }

    // The schoolbook way, which has nothing to set up.
    void add_dot(Byte* entry, const Byte* a, const Byte* b, size_t b_step, size_t inner) const {
        const Scratch<Value> coefficients(pairs_.size());
        Value* next = coefficients;
        for (const auto& pairs : pairs_) {
            Sum sum{};
            for (const auto& [i, j] : pairs) ring_.add_dot(sum, a + i, size, b + j, b_step, inner);
            *next++ = ring_.reduce(sum);
        }
        add_image(entry, reduction_, coefficients);
    }

    // ``move(data, vectors, count)`` for each stretch of residues in the first `length` entries.
    template <class Move>
    void for_each_stretch(const Lines X, size_t first, size_t length, Lanes* entries,
                          const Move& move) const {
        Byte* const data = X.data + first * X.apart;
        const size_t stretch = X.step == size ? length : 1;
        for (size_t k = 0; k < length; k += stretch)
            move(data + k * X.step, entries + k * degree, stretch * degree);
    }

    // The planes of one lane for each line from `first` on, for one product after another.
    void pack(Plane* planes, Lanes* operands, Lanes* entries, const Lines X, size_t first,
              size_t inner, bool is_scaled) const {
        const Ring ring = ring_;
        const size_t lines = std::min(lanes, X.count - first), coordinates = degree;
        for_each_stretch(X, first, inner, coordinates > 1 ? entries : operands,
                         [&](const Byte* data, Lanes* out, size_t count) {
                             ring.gather(out, data, X.apart, lines, count);
                         });
        for (size_t t = 0; t < coordinates && coordinates > 1; ++t)
            for (size_t k = 0; k < inner; ++k)
                operands[t * inner + k] = entries[k * coordinates + t];
        Lanes* next = operands + coordinates * inner;
        for (Lanes* own = operands; is_scaled && own < next; ++own)
            *own = ring.times(*own, tile_radix_);
        for (const auto& [a, b] : gauss_.sums)
            for (size_t k = 0; k < inner; ++k)
                *next++ = ring.add(operands[a * inner + k], operands[b * inner + k]);
        for (const size_t operand : gauss_.operands) {
            ring.prepare(planes, operands + operand * inner, inner);
            planes += inner * ring.planes();
        }
    }

    // From the products to the coordinates, for `count` vectors of each.
    void interpolate(Lanes* products, size_t apart, size_t count) const {
        const Ring ring = ring_;
        for (const Update& update : updates_) {
            Lanes* const target = products + update.target * apart;
            const Lanes* const source = products + update.source * apart;
            const auto weight = update.weight;
            if (update.sign > 0)
                for (size_t j = 0; j < count; ++j) target[j] = ring.add(target[j], source[j]);
            else if (update.sign < 0)
                for (size_t j = 0; j < count; ++j) target[j] = ring.subtract(target[j], source[j]);
            else
                for (size_t j = 0; j < count; ++j)
                    target[j] = ring.add(target[j], ring.times(source[j], weight));
        }
    }

    // Adds the dot product of line i of `left` and line j of `right` to entry j of line i of C.
    void add_by_gauss(const Lines C, const Lines left, const Lines right, size_t inner) const {
        const Ring ring = ring_;
        const size_t n = right.count, products = gauss_.operands.size(), coordinates = degree;
        const size_t each = inner * ring.planes(), strip = products * each;
        const size_t strips = pieces_of(n, lanes), apart = pieces_of(n, 4) * 4;
        const Scratch<Plane> planes((strips + 1) * strip);
        const Scratch<Lanes> room(products * apart + (coordinates + gauss_.sums.size()) * inner +
                                  coordinates * std::max(n, inner));
        Plane *const own = planes, *const others = own + strip;
        Lanes *const found = room, *const operands = found + products * apart;
        Lanes* const entries = operands + (coordinates + gauss_.sums.size()) * inner;
        for (size_t s = 0; s < strips; ++s)
            pack(others + s * strip, operands, entries, right, s * lanes, inner,
                 ring.tile_radix_bits() > 0);
        for (size_t first = 0; first < left.count; first += lanes) {
            pack(own, operands, entries, left, first, inner, false);
            for (size_t t = 0; t < products; ++t)
                for (size_t s = 0; s < strips; ++s)
                    ring.tile(found + t * apart + s * lanes, own + t * each,
                              others + s * strip + t * each, inner, std::min(lanes, n - s * lanes));
            interpolate(found, apart, n);
            for (size_t t = 0; t < coordinates && coordinates > 1; ++t) {
                const Lanes* const sums = found + gauss_.coefficients[gauss_.monomials[t]] * apart;
                for (size_t j = 0; j < n; ++j) entries[j * coordinates + t] = sums[j];
            }
            for_each_stretch(C, first, n, coordinates > 1 ? entries : found,
                             [&](Byte* data, const Lanes* sums, size_t count) {
                                 ring.scatter(data, C.apart, std::min(lanes, left.count - first),
                                              sums, count);
                             });
        }
    }

    Ring ring_;
    std::vector<size_t> steps_;
    Gauss gauss_;
    // For each monomial, the offsets of each two coordinates whose basis elements multiply to it.
    std::vector<std::vector<std::pair<size_t, size_t>>> pairs_;
    LinearMap reduction_;
    std::vector<LinearMap> conjugations_;
    std::vector<Update> updates_;
    typename Ring::Weight tile_radix_{};
};

// The tables of a tower come from its flat copy, and those of that from GF(p).
template <class Ring>
std::unique_ptr<Field> extension_of(const Presentation& field) {
    const Ring ring(field.prime);
    std::vector<Byte> one(ring.width());
    one[0] = 1;
    auto ground = std::make_unique<Extension<Ring>>(ring, std::vector<size_t>(), one.data());
    if (field.steps.empty()) return ground;
    const Extension<Ring> flat(ring, {field.degree}, powers_of_theta(*ground, field).data());
    auto tower = std::make_unique<Extension<Ring>>(ring, field.steps,
                                                   monomials_of(*ground, flat, field).data());
    for (const std::vector<Byte>& images : conjugations(*ground, *tower, field))
        tower->add_conjugation(images.data());
    return tower;
}

}  // namespace quadext::finite

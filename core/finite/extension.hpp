// A tower of odd characteristic, GF(p) included, on any `Ring` of residues.
//
// A ring has a `Value` in range(p), `Lanes` of them, and these:
//   read, write, width       a stored residue
//   add, subtract            on values or lanes
//   add_product, add_dot     add to a `Sum`, which is not reduced
//   reduce                   the sum over 2^radix_bits
//   factor, times            the product with a constant
//   add_multiple             of one stored row to another
//   prepare, tile            for each of some lanes of `right`, the dot products with all those of
//                            `left`, over 2^tile_radix_bits. Both come from `prepare`.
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
class Extension final : public Field {
    using Value = typename Ring::Value;
    using Lanes = typename Ring::Lanes;
    using Sum = typename Ring::Sum;
    static constexpr size_t lanes = Ring::lanes;

  public:
    // `monomials` has the entry that each of those of `Gauss` is.
    Extension(const Ring& ring, const std::vector<size_t>& steps, const Byte* monomials)
        : ring_(ring), gauss_(steps), pairs_(gauss_.coefficients.size()) {
        const size_t width = ring.width(), products = gauss_.operands.size();
        degree = gauss_.monomials.size(), size = degree * width, bits = 8 * size;
        nanoseconds = ring.nanoseconds() * static_cast<double>(products);
        narrow = lanes == 1 ? 4 : degree == 1 ? 16 : 8, spare_rows = size <= 4 ? 4 : 0;
        prefers_columns = degree > 1 || lanes == 1;
        // The packed right factor should stay in the second cache, and a block take under 10 ms.
        const size_t packed = products * sizeof(Value);
        block_inner = std::clamp<size_t>((1 << 15) / packed, 16, longest_block);
        block_columns = std::clamp<size_t>((1 << 16) / (packed * block_inner), 1, 32) * 8;
        block_rows = std::clamp<size_t>(
            static_cast<size_t>(1e7 / nanoseconds) / (block_inner * block_columns), 8, 512);

        for (size_t i = 0; i < degree; ++i)
            for (size_t j = 0; j < degree; ++j)
                pairs_[gauss_.monomials[i] + gauss_.monomials[j]].emplace_back(i * width,
                                                                               j * width);
        reduction_ = linear_map(monomials, pairs_.size(), 2);
        tile_radix_ = ring.factor(power_of_two(ring.tile_radix_bits()));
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
                                        ring.factor(weight)});
            }
        }
    }

    // The entries that a ↦ a^p takes the basis to.
    void set_frobenius(const Byte* images) { frobenius_ = linear_map(images, degree, 1); }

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
        if (degree == 1) return ring_.write(inverse, ring_.invert(ring_.read(a)));
        const Scratch<Byte> others(2 * size);
        Byte* const norm = others + size;
        cofactor(others, a);
        multiply(norm, others, a);
        std::memset(inverse, 0, size);
        ring_.add_multiple(inverse, others, degree, ring_.invert(ring_.read(norm)));
    }

    void add_block_product(const View& C, const View& A, const View& B) const override {
        const size_t m = C.rows, inner = A.columns, n = C.columns;
        if (degree == 1 && n > 1 &&
            (lanes == 1 ? inner == 1 : std::min(m, inner) <= 2 || m * inner * n <= 64)) {
            for (size_t i = 0; i < m; ++i)
                for (size_t k = 0; k < inner; ++k)
                    if (const Value a = ring_.read(A.row(i) + k * size); a != Value{})
                        ring_.add_multiple(C.row(i), B.row(k), n, a);
        } else if (lanes == 1 || degree == 1
                       ? std::min(m, n) == 1
                       : m * n <= 2 || (m * n <= 4 && inner > 1 && degree <= 4)) {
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
        typename Ring::Factor weight;
    };

    // Rows or columns of a matrix: where they begin, how many, how far apart, and how far their
    // entries are.
    struct Lines {
        Byte* data;
        size_t count, apart, step;
    };

    [[nodiscard]] Value power_of_two(size_t exponent) const {
        Value power{1};
        while (exponent-- > 0) power = ring_.add(power, power);
        return power;
    }

    // Its weights make up for so many calls of `reduce`.
    [[nodiscard]] LinearMap linear_map(const Byte* images, size_t count, size_t reductions) const {
        const auto scale = ring_.factor(power_of_two(reductions * ring_.radix_bits()));
        LinearMap map(degree);
        for (size_t k = 0; k < count * degree; ++k)
            if (const Value weight = ring_.read(images + k * ring_.width()); weight != Value{})
                map[k % degree].push_back({k / degree, ring_.times(weight, scale)});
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

    void frobenius(Byte* a) const override {
        const Scratch<Value> values(degree);
        for (size_t t = 0; t < degree; ++t) values[t] = ring_.read(a + t * ring_.width());
        std::memset(a, 0, size);
        add_image(a, frobenius_, values);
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

    static Byte* lane(Lanes* vector, size_t index) {
        return reinterpret_cast<Byte*>(vector) + index * sizeof(Value);
    }

    // The planes of one lane for each line from `first` on: `inner` vectors for each product.
    void pack(Lanes* planes, Lanes* operands, const Lines X, size_t first, size_t inner,
              bool is_scaled) const {
        const Ring ring = ring_;
        const size_t count = std::min(lanes, X.count - first), coordinates = degree;
        if (count < lanes) std::fill_n(operands, coordinates * inner, Lanes{});
        for (size_t t = 0; t < coordinates; ++t) {
            for (size_t i = 0; i < count; ++i) {
                const Byte* source = X.data + (first + i) * X.apart + t * ring.width();
                for (size_t k = 0; k < inner; ++k, source += X.step)
                    store(lane(operands + t * inner + k, i), ring.read(source));
            }
        }
        Lanes* next = operands + coordinates * inner;
        for (Lanes* own = operands; is_scaled && own < next; ++own)
            *own = ring.times(*own, tile_radix_);
        for (const auto& [a, b] : gauss_.sums)
            for (size_t k = 0; k < inner; ++k)
                *next++ = ring.add(operands[a * inner + k], operands[b * inner + k]);
        for (const size_t operand : gauss_.operands) {
            ring.prepare(planes, operands + operand * inner, inner);
            planes += inner;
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
        const size_t n = right.count, products = gauss_.operands.size(), strip = products * inner;
        const size_t strips = pieces_of(n, lanes), apart = strips * lanes;
        const Scratch<Lanes> room((strips + 1) * strip + products * apart +
                                  (degree + gauss_.sums.size()) * inner);
        Lanes *const own = room, *const others = own + strip,
                     *const found = others + strips * strip;
        Lanes* const operands = found + products * apart;
        for (size_t s = 0; s < strips; ++s)
            pack(others + s * strip, operands, right, s * lanes, inner, ring.tile_radix_bits() > 0);
        for (size_t first = 0; first < left.count; first += lanes) {
            pack(own, operands, left, first, inner, false);
            for (size_t t = 0; t < products; ++t)
                for (size_t s = 0; s < strips; ++s)
                    ring.tile(found + t * apart + s * lanes, own + t * inner,
                              others + s * strip + t * inner, inner,
                              std::min(lanes, n - s * lanes));
            interpolate(found, apart, n);
            for (size_t t = 0; t < degree; ++t) {
                Lanes* const sums = found + gauss_.coefficients[gauss_.monomials[t]] * apart;
                for (size_t i = 0; i < std::min(lanes, left.count - first); ++i) {
                    Byte* target = C.data + (first + i) * C.apart + t * ring.width();
                    for (size_t j = 0; j < n; ++j, target += C.step)
                        ring.write(target,
                                   ring.add(ring.read(target), load<Value>(lane(sums + j, i))));
                }
            }
        }
    }

    Ring ring_;
    Gauss gauss_;
    // For each monomial, the offsets of each two coordinates whose basis elements multiply to it.
    std::vector<std::vector<std::pair<size_t, size_t>>> pairs_;
    LinearMap reduction_, frobenius_;
    std::vector<Update> updates_;
    typename Ring::Factor tile_radix_{};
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
    tower->set_frobenius(frobenius_images(*tower, field).data());
    return tower;
}

}  // namespace quadext::finite

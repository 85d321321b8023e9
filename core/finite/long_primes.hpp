// Residues modulo a prime above 2^31, a vector at a time. extension.hpp has the contract.
//
// A vector holds one limb of 26 bits of several residues. A product of two limbs leaves room in 64
// bits for a long sum, so no carry is passed on before Montgomery's reduction at the end.
#pragma once

#include "finite/long_residues.hpp"
#include "finite/vectors.hpp"

namespace quadext::finite::QUADEXT_SET {

// The limbs are `Groups` runs of `Run` each, or of as few as will do if that is 0. Karatsuba's
// trick on each two runs leaves one product of runs where the schoolbook has two.
template <class Residues, size_t Groups, size_t Run>
class LongPrime : public Residues {
    static constexpr size_t limb_bits = 26, room = Groups * (Run > 0 ? Run : 20);
    static constexpr std::uint32_t limb_mask = (1U << limb_bits) - 1;
    using Limbs = std::array<std::uint32_t, room>;

  public:
    using Residues::add;
    using Residues::subtract;
    using typename Residues::Sum;
    using typename Residues::Value;
    struct Lanes {
        U32 limbs[room];
    };
    using Weight = Limbs;
    using Plane = U32;
    static constexpr size_t lanes = vector_bytes / 4;
    static constexpr bool is_short = false;

    explicit LongPrime(const std::vector<Word>& prime)
        : Residues(prime),
          run_(pieces_of(64 * prime.size(), Groups * limb_bits)),
          inverse_(static_cast<std::uint32_t>(0 - inverse_of_word(prime[0]))) {
        p_ = split(this->read(reinterpret_cast<const Byte*>(prime.data())));
        radix_squared_ = power_of_two(*this, 2 * radix_bits());
        tile_radix_ = power_of_two(*this, tile_radix_bits());
    }

    // Each is one place more than p has, so that a long sum comes down below 2p.
    [[nodiscard]] size_t radix_bits() const { return 8 * this->width() + 64; }
    [[nodiscard]] size_t tile_radix_bits() const { return limb_bits * (limbs() + 1); }
    [[nodiscard]] size_t planes() const { return pairs * run(); }
    [[nodiscard]] size_t longest_dot() const {
        return (size_t{1} << (64 - 2 * limb_bits)) / limbs() - 2;
    }
    [[nodiscard]] double nanoseconds() const {
        return 0.4 * static_cast<double>(planes() * run()) / lanes;
    }

    [[nodiscard]] Value multiply(const Value& a, const Value& b) const {
        return montgomery(montgomery(a, radix_squared_), b);
    }

    void add_multiple(Byte* row, const Byte* source, size_t count, const Value& a) const {
        const Value by = montgomery(a, radix_squared_);
        for (; count > 0; --count, row += this->width(), source += this->width())
            this->write(row, add(this->read(row), montgomery(this->read(source), by)));
    }

    void gather(Lanes* out, const Byte* data, size_t apart, size_t lines, size_t count) const {
        if (lines < lanes) std::fill_n(out, count, Lanes{});
        for (size_t i = 0; i < lines; ++i, data += apart) {
            for (size_t k = 0; k < count; ++k) {
                const Limbs own = split(this->read(data + k * this->width()));
                for (size_t l = 0; l < limbs(); ++l) set_lane(out[k].limbs[l], i, own[l]);
            }
        }
    }

    void scatter(Byte* data, size_t apart, size_t lines, const Lanes* sums, size_t count) const {
        for (size_t i = 0; i < lines; ++i, data += apart) {
            for (size_t k = 0; k < count; ++k) {
                Value a{};
                for (size_t l = 0; l < limbs(); ++l) {
                    const size_t word = l * limb_bits / 64, shift = l * limb_bits % 64;
                    const Word limb = lane(sums[k].limbs[l], i);
                    if (word < a.size()) a[word] |= limb << shift;
                    if (shift + limb_bits > 64 && word + 1 < a.size())
                        a[word + 1] |= limb >> (64 - shift);
                }
                Byte* const place = data + k * this->width();
                this->write(place, add(this->read(place), a));
            }
        }
    }

    [[nodiscard]] Lanes add(const Lanes& a, const Lanes& b) const {
        return in_range([&](size_t l) { return a.limbs[l] + b.limbs[l] - p_[l]; });
    }
    [[nodiscard]] Lanes subtract(const Lanes& a, const Lanes& b) const {
        return in_range([&](size_t l) { return a.limbs[l] - b.limbs[l]; });
    }

    [[nodiscard]] Weight weight(const Value& a) const { return split(multiply(a, tile_radix_)); }

    [[nodiscard]] Lanes times(const Lanes& a, const Weight& b) const {
        U64 sums[2 * room + 1][2]{};
        for (size_t i = 0; i < limbs(); ++i) {
            const U64 even = (U64)a.limbs[i], odd = even >> 32;
            for (size_t j = 0; j < limbs(); ++j) {
                const U64 limb = (U64)everywhere(&b[j]);
                sums[i + j][0] += times_low(even, limb), sums[i + j][1] += times_low(odd, limb);
            }
        }
        Lanes product;
        reduce_lanes<1>(&product, sums);
        return product;
    }

    // Each run, and the sum of each two, with the limbs of an entry together.
    void prepare(U32* plane, const Lanes* values, size_t count) const {
        for (size_t u = 0; u < Groups; ++u) {
            for (size_t v = 0; v <= u; ++v) {
                for (size_t k = 0; k < count; ++k) {
                    const U32 *const first = values[k].limbs + u * run(), *const second =
                                                                              values[k].limbs +
                                                                              v * run();
                    for (size_t l = 0; l < run(); ++l)
                        *plane++ = u == v ? first[l] : first[l] + second[l];
                }
            }
        }
    }

    void tile(Lanes* out, const U32* left, const U32* right, size_t inner, size_t columns) const {
        for (size_t j = 0; j < columns; j += 4) {
            U64 sums[2 * room + 1][8];
            for (size_t place = 0; place <= 2 * limbs(); ++place)
                std::fill_n(sums[place], 8, U64{});
            size_t start = 0;
#pragma GCC unroll 4
            for (size_t u = 0; u < Groups; ++u)
#pragma GCC unroll 4
                for (size_t v = 0; v <= u; ++v, start += inner * run())
                    add_runs(sums, u, v, left + start,
                             reinterpret_cast<const Byte*>(right + start) + 4 * j, inner);
            reduce_lanes<4>(out + j, sums);
        }
    }

  private:
    static constexpr size_t pairs = Groups * (Groups + 1) / 2;

    [[nodiscard]] size_t run() const { return Run > 0 ? Run : run_; }
    [[nodiscard]] size_t limbs() const { return Groups * run(); }

    [[nodiscard]] Value montgomery(const Value& a, const Value& b) const {
        Sum sum{};
        this->add_product(sum, a, b);
        return this->reduce(sum);
    }

    [[nodiscard]] Limbs split(const Value& a) const {
        Limbs found{};
        for (size_t l = 0; l < limbs(); ++l) {
            const size_t word = l * limb_bits / 64, shift = l * limb_bits % 64;
            Word bits = word < a.size() ? a[word] >> shift : 0;
            if (shift + limb_bits > 64 && word + 1 < a.size()) bits |= a[word + 1] << (64 - shift);
            found[l] = static_cast<std::uint32_t>(bits) & limb_mask;
        }
        return found;
    }

    // From signed limbs whose value lies between −p and p.
    template <class Limb>
    [[nodiscard]] Lanes in_range(const Limb& limb) const {
        Lanes a;
        I32 carry{};
        for (size_t l = 0; l < limbs(); ++l)
            carry = (I32)((a.limbs[l] = limb(l)) + (U32)carry) >> limb_bits;
        const auto is_negative = (U32)carry;
        carry = I32{};
        for (size_t l = 0; l < limbs(); ++l) {
            const U32 total = a.limbs[l] + (is_negative & p_[l]) + (U32)carry;
            a.limbs[l] = total & limb_mask, carry = (I32)total >> limb_bits;
        }
        return a;
    }

    // One place of the product of two planes. Inlined, its sums would not stay in registers.
    [[gnu::noinline]] void dots_at(U64* found, size_t place, const U32* left, const Byte* right,
                                   size_t inner) const {
        const size_t n = run();
        U64 dots[8]{};
        for (size_t i = place < n ? 0 : place - n + 1; i <= std::min(place, n - 1); ++i) {
            const Byte* other = right + (place - i) * vector_bytes;
            for (size_t at = i; at < inner * n; at += n, other += n * vector_bytes)
                add_outer<times_low>(dots, left[at], other);
        }
        for (size_t s = 0; s < 8; ++s) found[s] = dots[s];
    }

    // The product of one pair of planes, in its places. Sums may wrap round on the way.
    [[gnu::always_inline]] void add_runs(U64 (*sums)[8], size_t u, size_t v, const U32* left,
                                         const Byte* right, size_t inner) const {
        const size_t n = run();
        for (size_t place = 0; place < 2 * n - 1; ++place) {
            U64 dots[8];
            dots_at(dots, place, left, right, inner);
            for (size_t w = 0; w < Groups; ++w) {
                if (w != v && u != v) continue;
                U64* const target = sums[(u + w) * n + place];
                for (size_t s = 0; s < 8; ++s) target[s] += w == v ? dots[s] : -dots[s];
            }
        }
    }

    // For each column, the sums of its even lanes and of its odd ones.
    template <size_t Columns>
    void reduce_lanes(Lanes* out, U64 (*sums)[2 * Columns]) const {
        constexpr size_t count = 2 * Columns;
        const size_t n = limbs();
        const U64 inverse = (U64)everywhere(&inverse_);
        U64 multiples[room + 1][count], total[count]{};
        for (size_t place = 0; place <= 2 * n; ++place) {
            for (size_t s = 0; s < count; ++s) total[s] = (total[s] >> limb_bits) + sums[place][s];
            for (size_t i = place < n ? 0 : place - n + 1; i < std::min(place, n + 1); ++i) {
                const U64 limb = (U64)everywhere(&p_[place - i]);
                for (size_t s = 0; s < count; ++s) total[s] += times_low(multiples[i][s], limb);
            }
            for (size_t s = 0; s < count && place <= n; ++s) {
                multiples[place][s] = times_low(total[s], inverse) & limb_mask;
                total[s] += times_low(multiples[place][s], (U64)everywhere(p_.data()));
            }
            // The top limb keeps the bit that the value, which is below 2p, may have beyond it.
            const Word mask = place < 2 * n ? limb_mask : UINT32_MAX;
            for (size_t j = 0; j < Columns && place > n; ++j)
                out[j].limbs[place - n - 1] =
                    (U32)((total[2 * j] & mask) | (total[2 * j + 1] & mask) << 32);
        }
        for (size_t j = 0; j < Columns; ++j)
            out[j] = in_range([&](size_t l) { return out[j].limbs[l] - p_[l]; });
    }

    size_t run_;
    // −1/p modulo a limb.
    std::uint32_t inverse_;
    Limbs p_{};
    Value radix_squared_{}, tile_radix_{};
};

}  // namespace quadext::finite::QUADEXT_SET

// GF(2^k) by carry-less products of words. A tower goes to GF(2)[θ] and back by tables, and the way
// back also reduces: both are linear maps on bits.
#pragma once

#include <array>

#include "finite/vectors.hpp"

namespace quadext::finite::QUADEXT_SET {

using Pair [[gnu::vector_size(16)]] = Word;

#if defined(QUADEXT_IS_AVX2)

[[gnu::target("vpclmulqdq")]] inline Pair carryless_quads(const Word* a, const Word* b,
                                                          size_t count) {
    __m256i sum = _mm256_setzero_si256();
    for (size_t k = 0; k < count; k += 4) {
        const __m256i x = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(a + k));
        const __m256i y = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(b + k));
        sum ^= _mm256_clmulepi64_epi128(x, y, 0) ^ _mm256_clmulepi64_epi128(x, y, 0x11);
    }
    return (Pair)(_mm256_castsi256_si128(sum) ^ _mm256_extracti128_si256(sum, 1));
}

// The sum of the carry-less products a[k]·b[k].
inline Pair carryless_dot(const Word* a, const Word* b, size_t count) {
    size_t k = count >= 4 && __builtin_cpu_supports("vpclmulqdq") ? count / 4 * 4 : 0;
    Pair sum = k > 0 ? carryless_quads(a, b, k) : Pair{};
    for (; k < count; ++k)
        sum ^= (Pair)_mm_clmulepi64_si128((__m128i)Pair{a[k]}, (__m128i)Pair{b[k]}, 0);
    return sum;
}

#elif defined(QUADEXT_IS_NEON) && defined(__ARM_FEATURE_AES)

inline Pair carryless_dot(const Word* a, const Word* b, size_t count) {
    Pair sum{};
    for (size_t k = 0; k < count; ++k) sum ^= (Pair)vreinterpretq_u64_p128(vmull_p64(a[k], b[k]));
    return sum;
}

#else

// In an ordinary product of every fifth bit, no carry reaches the next such bit.
inline Pair carryless_dot(const Word* a, const Word* b, size_t count) {
    constexpr Word fifths = 0x1084210842108421;
    constexpr DoubleWord all_fifths = DoubleWord{fifths} << 65 | fifths;
    DoubleWord total = 0;
    for (size_t place = 0; place < 5; ++place) {
        DoubleWord sum = 0;
        for (size_t k = 0; k < count; ++k)
            for (size_t i = 0; i < 5; ++i)
                sum ^= DoubleWord{a[k] & fifths << i} * (b[k] & fifths << (place + 5 - i) % 5);
        total |= sum & all_fifths << place;
    }
    return load<Pair>(&total);
}

#endif

// An entry has `Words` words, or any number of them if that is 0.
template <size_t Words>
class Carryless final : public Field {
  public:
    Carryless(const Presentation& field, size_t bytes) : words_(pieces_of(field.degree, 64)) {
        size = bytes, bits = 8 * size, degree = field.degree;
        nanoseconds = (vector_bytes > 16 ? 0.5 : 8) * static_cast<double>(planes());
        narrow = 4, spare_rows = 0, prefers_columns = true;
        block_inner = 256, block_columns = words() > 2 ? 16 : 128,
        block_rows = words() > 2 ? 32 : 256;
        const std::vector<Word> tower = entries(field.to_tower, degree),
                                flat = entries(field.to_flat, degree);
        for (size_t k = 0; k < degree; ++k)
            for (size_t w = 0; w < words(); ++w)
                is_tower_ |= flat[k * words() + w] != (w == k / 64 ? Word{1} << k % 64 : 0);
        // The powers of θ that a product can hold, in the tower. Each is the last one times θ.
        std::vector<Word> powers = tower, power = entries(field.top_power, 1);
        const std::vector<Word> top = power, to_tower = tabulated(tower);
        for (size_t k = degree; k < 2 * degree - 1; ++k) {
            powers.resize((k + 1) * words());
            add_image(&powers[k * words()], to_tower, power.data(), words());
            const Word overflow = 0 - (power.back() >> (degree - 1) % 64 & 1);
            power.back() &= ~(Word{1} << (degree - 1) % 64);
            for (size_t w = words(); w-- > 0;)
                power[w] = (power[w] << 1 | (w > 0 ? power[w - 1] >> 63 : 0)) ^ (top[w] & overflow);
        }
        from_product_ = tabulated(powers);
        if (is_tower_) to_flat_ = tabulated(flat);
        std::copy(top.begin(), top.end(), modulus_.begin());
        modulus_[degree / 64] |= Word{1} << degree % 64;
    }

    // Euclid's algorithm on polynomials, with the cofactor of a beside each remainder.
    void invert(Byte* inverse, const Byte* a) const override {
        Wide first{}, second = modulus_, first_cofactor{1}, second_cofactor{};
        Wide *u = &first, *v = &second, *g = &first_cofactor, *h = &second_cofactor;
        read_flat(first.data(), a);
        for (size_t own = length_of(*u), other = length_of(*v); own > 1; own = length_of(*u)) {
            if (own < other) std::swap(u, v), std::swap(g, h), std::swap(own, other);
            add_shifted(*u, *v, own - other);
            add_shifted(*g, *h, own - other);
        }
        Word found[room]{};
        add_image(found, from_product_, g->data(), words());
        write(inverse, found);
    }

    void add_block_product(const View& C, const View& A, const View& B) const override {
        const size_t inner = A.columns, each = planes() * inner;
        const Scratch<Word> packed((C.columns + 1) * each);
        Word *const left = packed, *const right = left + each;
        for (size_t k = 0; k < inner; ++k)
            for (size_t j = 0; j < C.columns; ++j)
                spread(right + j * each + k, inner, B.row(k) + j * size);
        for (size_t i = 0; i < C.rows; ++i) {
            for (size_t k = 0; k < inner; ++k) spread(left + k, inner, A.row(i) + k * size);
            for (size_t j = 0; j < C.columns; ++j)
                add_dot(C.row(i) + j * size, left, right + j * each, inner);
        }
    }

  private:
    static constexpr size_t room = Words > 0 ? Words : most_words;
    using Wide = std::array<Word, room + 1>;
    // A table has an entry for each value of so many bits.
    static constexpr size_t key_bits = Words > 0 ? 8 : 4, keys = 64 / key_bits;

    [[nodiscard]] size_t words() const { return Words > 0 ? Words : words_; }
    // Karatsuba's: each word, and the sum of each two.
    [[nodiscard]] size_t planes() const { return words() * (words() + 1) / 2; }

    void read(Word* entry, const Byte* place) const {
        if (Words == 1 && size == 4)
            entry[0] = load<std::uint32_t>(place);
        else
            std::memcpy(entry, place, 8 * words());
    }
    void write(Byte* place, const Word* entry) const {
        if (Words == 1 && size == 4)
            store(place, static_cast<std::uint32_t>(entry[0]));
        else
            std::memcpy(place, entry, 8 * words());
    }

    [[nodiscard]] std::vector<Word> entries(const Byte* data, size_t count) const {
        std::vector<Word> found(count * words());
        for (size_t k = 0; k < count; ++k) read(&found[k * words()], data + k * size);
        return found;
    }

    // A linear map, from the image of each bit.
    [[nodiscard]] std::vector<Word> tabulated(std::vector<Word> images) const {
        const size_t count = pieces_of(images.size() / words(), 64) * 64;
        images.resize(count * words());
        std::vector<Word> tables((count / key_bits << key_bits) * words());
        for (size_t bit = 0; bit < count; ++bit) {
            Word* const table = &tables[(bit / key_bits << key_bits) * words()];
            const size_t known = words() << bit % key_bits;
            for (size_t at = 0; at < known; ++at)
                table[known + at] = table[at] ^ images[bit * words() + at % words()];
        }
        return tables;
    }

    // Adds the image of so many words, which stand for the bits from word `first` on.
    void add_image(Word* sum, const std::vector<Word>& tables, const Word* source, size_t count,
                   size_t first = 0) const {
        const size_t each = words() << key_bits;
        const Word* table = tables.data() + first * keys * each;
        Pair pair{};
        for (size_t at = first; at < count; ++at) {
            const Word own = source[at];
#pragma GCC unroll 8
            for (size_t k = 0; k < keys; ++k, table += each) {
                const size_t key = own >> k * key_bits & ((1 << key_bits) - 1);
                if constexpr (Words == 0)
                    for (size_t w = 0; w < words(); ++w) sum[w] ^= table[key * words() + w];
                else
                    pair ^= Words == 2 ? load<Pair>(table + 2 * key) : Pair{table[key]};
            }
        }
        for (size_t w = 0; w < Words; ++w) sum[w] ^= pair[w];
    }

    [[nodiscard]] size_t length_of(const Wide& f) const {
        size_t w = words();
        while (w > 0 && f[w] == 0) --w;
        return f[w] == 0 ? 0 : 64 * w + 64 - static_cast<size_t>(__builtin_clzl(f[w]));
    }

    void add_shifted(Wide& sum, const Wide& f, size_t shift) const {
        Word below = 0;
        for (size_t w = shift / 64, from = 0; w <= words(); ++w, below = f[from++])
            sum[w] ^= f[from] << shift % 64 | below >> 1 >> (63 - shift % 64);
    }

    // Into zeros.
    void read_flat(Word* flat, const Byte* place) const {
        Word entry[room];
        read(is_tower_ ? entry : flat, place);
        if (is_tower_) add_image(flat, to_flat_, entry, words());
    }

    void spread(Word* plane, size_t step, const Byte* place) const {
        Word flat[room]{};
        read_flat(flat, place);
        for (size_t i = 0; i < words(); ++i, plane += step) *plane = flat[i];
        for (size_t i = 0; i < words(); ++i)
            for (size_t j = 0; j < i; ++j, plane += step) *plane = flat[i] ^ flat[j];
    }

    void add_dot(Byte* place, const Word* a, const Word* b, size_t inner) const {
        Pair diagonal[room];
        Word product[2 * room]{}, sum[room];
        const auto add = [&](size_t at, Pair term) {
            product[at] ^= term[0], product[at + 1] ^= term[1];
        };
        for (size_t i = 0; i < words(); ++i, a += inner, b += inner)
            add(2 * i, diagonal[i] = carryless_dot(a, b, inner));
        for (size_t i = 0; i < words(); ++i)
            for (size_t j = 0; j < i; ++j, a += inner, b += inner)
                add(i + j, carryless_dot(a, b, inner) ^ diagonal[i] ^ diagonal[j]);
        read(sum, place);
        // Without a tower, the whole words below θ^degree are their own image.
        const size_t kept = is_tower_ ? 0 : degree / 64;
        for (size_t w = 0; w < kept && w < room; ++w) sum[w] ^= product[w];
        add_image(sum, from_product_, product, pieces_of(2 * degree - 1, 64), kept);
        write(place, sum);
    }

    size_t words_;
    bool is_tower_ = false;
    std::vector<Word> to_flat_, from_product_;
    Wide modulus_{};
};

}  // namespace quadext::finite::QUADEXT_SET

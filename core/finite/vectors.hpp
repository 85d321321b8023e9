// Vectors of integers, and the operations on them that C++ has no operator for.
//
// All that includes this is compiled once for each instruction set, into a namespace of that name.
#pragma once

#include "finite/field.hpp"

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(QUADEXT_IS_NEON)
#include <arm_neon.h>
#endif

namespace quadext::finite::QUADEXT_SET {

constexpr size_t vector_bytes = size_t{8} * QUADEXT_WIDTH;
using U8 [[gnu::vector_size(vector_bytes)]] = Byte;
using U16 [[gnu::vector_size(vector_bytes)]] = std::uint16_t;
using U32 [[gnu::vector_size(vector_bytes)]] = std::uint32_t;
using U64 [[gnu::vector_size(vector_bytes)]] = Word;
using I32 [[gnu::vector_size(vector_bytes)]] = std::int32_t;

// Sixteen bytes that depend linearly on their index.
using Table [[gnu::vector_size(16)]] = Byte;

// times_low, times_low_signed: the 64-bit products of the low halves of the lanes.
// pair_products: for 15-bit halves, the product of the low ones plus that of the high ones.
// look_up: the table's entry for each byte, which is below 16.
#if defined(QUADEXT_IS_AVX2)

inline U64 times_low(U64 a, U64 b) { return (U64)_mm256_mul_epu32((__m256i)a, (__m256i)b); }
inline U64 times_low_signed(U64 a, U64 b) { return (U64)_mm256_mul_epi32((__m256i)a, (__m256i)b); }
inline U32 pair_products(U32 a, U32 b) { return (U32)_mm256_madd_epi16((__m256i)a, (__m256i)b); }
// As a float it is a load alone, where an integer would take one of the vector units too.
inline U32 everywhere(const void* place) { return (U32)_mm256_set1_ps(load<float>(place)); }
inline U8 look_up(Table table, U8 places) {
    return (U8)_mm256_shuffle_epi8(_mm256_broadcastsi128_si256((__m128i)table), (__m256i)places);
}

#elif defined(QUADEXT_IS_NEON)

inline U64 times_low(U64 a, U64 b) {
    return (U64)vmull_u32(vmovn_u64((uint64x2_t)a), vmovn_u64((uint64x2_t)b));
}
inline U64 times_low_signed(U64 a, U64 b) {
    return (U64)vmull_s32(vmovn_s64((int64x2_t)a), vmovn_s64((int64x2_t)b));
}
inline U32 pair_products(U32 a, U32 b) {
    const auto x = (uint16x8_t)a, y = (uint16x8_t)b;
    return (U32)vpaddq_u32(vmull_u16(vget_low_u16(x), vget_low_u16(y)), vmull_high_u16(x, y));
}
inline U8 look_up(Table table, U8 places) {
    return (U8)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)places);
}

#else

#if defined(__SSE2__)
inline U64 times_low(U64 a, U64 b) { return (U64)_mm_mul_epu32((__m128i)a, (__m128i)b); }
inline U32 pair_products(U32 a, U32 b) { return (U32)_mm_madd_epi16((__m128i)a, (__m128i)b); }
#else
inline U64 times_low(U64 a, U64 b) { return (a & UINT32_MAX) * (b & UINT32_MAX); }
inline U32 pair_products(U32 a, U32 b) {
    return (a & 0xFFFF) * (b & 0xFFFF) + (a >> 16) * (b >> 16);
}
#endif
inline U64 times_low_signed(U64 a, U64 b) {
    const auto x = (I32)a, y = (I32)b;
    return U64{static_cast<Word>(long{x[0]} * y[0]), static_cast<Word>(long{x[2]} * y[2])};
}
inline U8 look_up(Table table, U8 places) {
    U8 sum{};
    for (const Byte bit : {Byte{1}, Byte{2}, Byte{4}, Byte{8}})
        sum ^= (U8)((places & bit) == bit) & table[bit];
    return sum;
}

#endif

inline std::uint32_t lane(const U32& vector, size_t i) {
    return load<std::uint32_t>(reinterpret_cast<const Byte*>(&vector) + 4 * i);
}
inline void set_lane(U32& vector, size_t i, std::uint32_t value) {
    store(reinterpret_cast<Byte*>(&vector) + 4 * i, value);
}

// everywhere: these 32 bits in each lane.
// widened, store_narrowed: between lanes and as many stored integers.
// transpose: of as many vectors as there are lanes.
#if defined(QUADEXT_IS_AVX2)

template <class Stored>
U32 widened(const Byte* place) {
    if constexpr (sizeof(Stored) == 4) return load<U32>(place);
    return (U32)_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(load<long long>(place)));
}

template <class Stored>
void store_narrowed(Byte* place, U32 a) {
    if constexpr (sizeof(Stored) == 4) return store(place, a);
    const __m128i halves = _mm_packus_epi32(_mm256_castsi256_si128((__m256i)a),
                                            _mm256_extracti128_si256((__m256i)a, 1));
    store(place, _mm_cvtsi128_si64(_mm_packus_epi16(halves, halves)));
}

[[gnu::always_inline]] inline void transpose(U32* out, const U32* rows) {
    __m256i pairs[8], fours[8];
    for (size_t i = 0; i < 8; i += 2) {
        pairs[i] = _mm256_unpacklo_epi32((__m256i)rows[i], (__m256i)rows[i + 1]);
        pairs[i + 1] = _mm256_unpackhi_epi32((__m256i)rows[i], (__m256i)rows[i + 1]);
    }
    for (size_t i = 0; i < 8; i += 2) {
        const size_t first = i / 4 * 4 + i % 4 / 2;
        fours[i] = _mm256_unpacklo_epi64(pairs[first], pairs[first + 2]);
        fours[i + 1] = _mm256_unpackhi_epi64(pairs[first], pairs[first + 2]);
    }
    for (size_t i = 0; i < 4; ++i) {
        out[i] = (U32)_mm256_permute2x128_si256(fours[i], fours[i + 4], 0x20);
        out[i + 4] = (U32)_mm256_permute2x128_si256(fours[i], fours[i + 4], 0x31);
    }
}

#else

inline U32 everywhere(const void* place) { return U32{} + load<std::uint32_t>(place); }

template <class Stored>
U32 widened(const Byte* place) {
    using Narrow [[gnu::vector_size(4 * sizeof(Stored))]] = Stored;
    return __builtin_convertvector(load<Narrow>(place), U32);
}

template <class Stored>
void store_narrowed(Byte* place, U32 a) {
    using Narrow [[gnu::vector_size(4 * sizeof(Stored))]] = Stored;
    store(place, __builtin_convertvector(a, Narrow));
}

inline void transpose(U32* out, const U32* rows) {
    for (size_t j = 0; j < 4; ++j) out[j] = U32{rows[0][j], rows[1][j], rows[2][j], rows[3][j]};
}

#endif

// For each of four integers at `right`, its products with the even lanes and with the odd ones.
template <U64 (*Times)(U64, U64)>
[[gnu::always_inline]] inline void add_outer(U64* sums, U32 left, const Byte* right) {
    const U64 even = (U64)left, odd = even >> 32;
    for (size_t j = 0; j < 4; ++j) {
        const auto b = (U64)everywhere(right + 4 * j);
        sums[2 * j] += Times(even, b), sums[2 * j + 1] += Times(odd, b);
    }
}

// target ^= source
inline void add_bytes(Byte* target, const Byte* source, size_t count) {
    size_t k = 0;
    for (; k + vector_bytes <= count; k += vector_bytes)
        store(target + k, load<U8>(target + k) ^ load<U8>(source + k));
    for (; k + 8 <= count; k += 8)
        store(target + k, load<Word>(target + k) ^ load<Word>(source + k));
    for (; k < count; ++k) target[k] ^= source[k];
}

// `count` vectors from `bytes` bytes, and then zeros.
template <size_t Count, class Vector>
[[gnu::always_inline]] inline void load_padded(Vector* vectors, const Byte* source, size_t bytes) {
    const bool is_whole = bytes == Count * vector_bytes;
    for (size_t v = 0; v < Count; ++v)
        vectors[v] = is_whole ? load<Vector>(source + v * vector_bytes) : Vector{};
    if (!is_whole) std::memcpy(vectors, source, bytes);
}

}  // namespace quadext::finite::QUADEXT_SET

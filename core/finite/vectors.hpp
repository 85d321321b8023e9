// Vectors of integers, and the four operations on them that C++ has no operator for.
//
// All that includes this is compiled once for each instruction set, into a namespace of that name.
#pragma once

#include "finite/field.hpp"

#if defined(QUADEXT_IS_AVX2)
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

inline U64 times_low(U64 a, U64 b) {
    return U64{(a[0] & UINT32_MAX) * (b[0] & UINT32_MAX),
               (a[1] & UINT32_MAX) * (b[1] & UINT32_MAX)};
}
inline U64 times_low_signed(U64 a, U64 b) {
    const auto x = (I32)a, y = (I32)b;
    return U64{static_cast<Word>(long{x[0]} * y[0]), static_cast<Word>(long{x[2]} * y[2])};
}
inline U32 pair_products(U32 a, U32 b) {
    return (a & 0xFFFF) * (b & 0xFFFF) + (a >> 16) * (b >> 16);
}
inline U8 look_up(Table table, U8 places) {
    U8 sum{};
    for (const Byte bit : {Byte{1}, Byte{2}, Byte{4}, Byte{8}})
        sum ^= (U8)((places & bit) == bit) & table[bit];
    return sum;
}

#endif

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

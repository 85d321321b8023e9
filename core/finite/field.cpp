#include "finite/field.hpp"

#include "threads.hpp"

namespace quadext::finite {

constexpr double shared_from_nanoseconds = 300e3;

size_t entry_size(const Presentation& field) {
    const size_t degree = field.degree, words = field.prime.size();
    if (words > 1 || field.prime[0] >> 31 != 0) return 8 * words * degree;
    if (field.prime[0] != 2) return field.prime[0] < 256 ? degree : 4 * degree;
    if (degree == 1 || degree > 32) return 8 * pieces_of(degree, 64);
    return degree > 16 ? 4 : pieces_of(degree, 8);
}

// These three are those of characteristic 2.
void Field::add(Byte* sum, const Byte* a, const Byte* b, size_t bytes) const {
    for (size_t k = 0; k < bytes; ++k) sum[k] = a[k] ^ b[k];
}

void Field::negate(Byte* negated, const Byte* a, size_t bytes) const {
    if (negated != a) std::memcpy(negated, a, bytes);
}

void Field::conjugate(Byte* a, size_t) const { multiply(a, a, a); }

void Field::add_product(const View& C, const View& A, const View& B) const {
    const size_t inner = A.columns;
    if (C.rows == 0 || C.columns == 0 || inner == 0) return;
    const double time =
        static_cast<double>(C.rows * C.columns) * static_cast<double>(inner) * nanoseconds;
    if (time < shared_from_nanoseconds && C.rows <= block_rows && inner <= block_inner &&
        C.columns <= block_columns)
        return add_block_product(C, A, B);
    // Rows are cut further until each thread has as many blocks, unless that leaves too few in
    // each.
    const size_t across = pieces_of(C.columns, block_columns), threads = threads_for(time);
    size_t down = pieces_of(C.rows, block_rows);
    if (across < 4 * threads)
        down = std::max(down, std::min(pieces_of(down, threads) * threads, C.rows / (4 * narrow)));
    for_each_task(down * across, time, [&](size_t task) {
        const size_t top = cut(C.rows, down, task / across), left = task % across * block_columns;
        const size_t height = cut(C.rows, down, task / across + 1) - top;
        const size_t width = std::min(block_columns, C.columns - left);
        for (size_t k = 0; k < inner; k += block_inner) {
            if (k > 0) poll();
            const size_t length = std::min(block_inner, inner - k);
            add_block_product(part(C.band(top, height), left, width),
                              part(A.band(top, height), k, length),
                              part(B.band(k, length), left, width));
        }
    });
}

void Field::multiply(Byte* product, const Byte* a, const Byte* b) const {
    const Scratch<Byte> sum(size);
    std::memset(sum, 0, size);
    add_block_product(single(sum), single(a), single(b));
    std::memcpy(product, sum, size);
}

void Field::power(Byte* result, const Byte* a, const Byte* exponent, size_t length) const {
    std::memset(result, 0, size);
    set_one(result, 0);
    bool has_begun = false;
    for (size_t bit = 8 * length; bit-- > 0;) {
        if (bit % 256 == 255) poll();
        if (has_begun) multiply(result, result, result);
        if ((exponent[bit / 8] >> bit % 8 & 1) == 0) continue;
        multiply(result, result, a);
        has_begun = true;
    }
}

}  // namespace quadext::finite

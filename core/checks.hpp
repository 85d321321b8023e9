// Refusals that become Python's exceptions, where an unchecked fault would end the process.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <new>
#include <stdexcept>

namespace quadext {

inline void require(bool holds, const char* complaint) {
    if (!holds) throw std::invalid_argument(complaint);
}

// The size of an array with these sides, which leaves room to count its bytes.
inline size_t checked_size(size_t rows, size_t columns) {
    size_t size = 0;
    if (__builtin_mul_overflow(rows, columns, &size) || size >> 52 != 0) throw std::bad_alloc();
    return size;
}

// GMP and FLINT abort when they cannot allocate, so a large need of theirs is tried out first.
inline void require_memory(size_t words) {
    if (words < size_t{1} << 12) return;
    void* volatile trial = std::malloc(checked_size(words, 8));
    if (trial == nullptr) throw std::bad_alloc();
    std::free(trial);
}

// What a product, a quotient or a gcd takes, with its scratch space, for each word that goes in.
constexpr size_t scratch_per_word = 12;

}  // namespace quadext

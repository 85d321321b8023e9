// An array of integers of any length, in one run of words. `quadext/native/limbs.py` has the
// format.
#pragma once

#include <algorithm>
#include <climits>
#include <cstring>
#include <vector>

#include "checks.hpp"
#include "integers/integer.hpp"

struct _object;  // NOLINT(bugprone-reserved-identifier): Python's name for an object.

namespace quadext {

// Each entry is checked as it is read, so that taking one costs nothing for the others.
class Limbs {
  public:
    Limbs() = default;
    Limbs(const Word* words, size_t length) : words_(words), length_(length) {
        const size_t marks = length == 0 ? 0 : words[0] / 2;
        require(marks > 0 && marks <= length, "These bytes are not an array of limbs.");
        count_ = marks - 1;
    }

    [[nodiscard]] size_t count() const { return count_; }
    // The words of all the entries.
    [[nodiscard]] size_t words() const { return length_ - count_ - 1; }

    Number operator[](size_t k) const {
        const size_t start = words_[k] / 2, end = words_[k + 1] / 2, size = end - start;
        require(start > count_ && start <= end && end <= length_ && size <= INT_MAX &&
                    words_[end - 1] != 0,
                damaged);
        const int length = static_cast<int>(size);
        // GMP may read one word of a zero, and the word before it is always there.
        return {0, words_[k + 1] % 2 == 0 ? length : -length,
                const_cast<Word*>(words_ + start) - static_cast<size_t>(size == 0)};
    }

    // The most words, and the most bits, that an entry has.
    [[nodiscard]] size_t widest() const {
        size_t most = 0;
        for (size_t k = 0; k < count_; ++k)
            most = std::max(most, words_[k + 1] / 2 - words_[k] / 2);
        require(most <= words(), damaged);
        return most;
    }
    [[nodiscard]] size_t longest() const {
        const size_t size = widest();
        Word tops = 0;
        if (size == 1) {
            for (size_t at = count_ + 1; at < length_; ++at) tops |= words_[at];
        } else {
            for (size_t k = 0; k < count_ && size > 0; ++k)
                if (const Number a = (*this)[k]; a.size() == size) tops |= a.words[size - 1];
        }
        return tops == 0 ? 0 : 64 * size - static_cast<size_t>(__builtin_clzl(tops));
    }

  private:
    static constexpr const char* damaged = "An array of limbs is damaged.";
    const Word* words_ = nullptr;
    size_t length_ = 1, count_ = 0;
};

// A matrix over an order: for each coordinate, the entries row by row.
struct Matrix {
    std::vector<Limbs> coordinates;
    size_t rows = 0, columns = 0;

    [[nodiscard]] size_t count() const { return rows * columns; }
    [[nodiscard]] size_t words() const {
        size_t total = 0;
        for (const Limbs& each : coordinates) total += each.words();
        return total;
    }
};

// One coordinate of a matrix over the field.
struct Block {
    Limbs numerators;
    Integer denominator;
    size_t rows = 0, columns = 0;
    // A divisor of the denominator that has the same gcd with each numerator, or 0.
    Integer suspect;
};

// Fills one stretch of an `Output`, entry after entry.
class Writer {
  public:
    Writer() = default;
    Writer(Word* words, size_t first, size_t start, size_t limit)
        : words_(words), first_(first), next_(first), start_(start), end_(start), limit_(limit) {}

    // Room for the next entry, which `close` ends.
    Word* open(size_t size) {
        require(size <= limit_ - end_, "A result is longer than its operands allow.");
        return words_ + end_;
    }
    void close(size_t size, bool is_negative) {
        while (size > 0 && words_[end_ + size - 1] == 0) --size;
        end_ += size;
        words_[++next_] = 2 * end_ + static_cast<Word>(is_negative && size > 0);
    }
    void put(const Number& a) {
        Word* place = open(a.size());
        if (a.size() == 1) {
            *place = *a.words;
        } else {
            std::memcpy(place, a.words, a.size() * sizeof(Word));
        }
        close(a.size(), a.is_negative());
    }

  private:
    friend class Output;
    Word* words_ = nullptr;
    size_t first_ = 0, next_ = 0, start_ = 0, end_ = 0, limit_ = 0;
};

// A new array of limbs, written straight into Python's bytes. Making or ending one needs the GIL.
class Output {
  public:
    // In one stretch, with room for this many words.
    Output(size_t count, size_t room);
    // In a stretch for each thread to fill: the entries from `cut(count, rooms.size(), k)` on.
    Output(size_t count, const std::vector<size_t>& rooms);
    Output(Output&& other) noexcept;
    Output(const Output&) = delete;
    Output& operator=(const Output&) = delete;
    ~Output();

    static Output of(const Integer* values, size_t count, size_t stride = 1);

    Writer& writer(size_t stretch = 0) {
        return stretch == 0 ? first_ : others_[stretch - 1].writer;
    }
    // Closes the gaps between the stretches. It needs no GIL.
    void join();
    [[nodiscard]] size_t words_to_move() const {
        return others_.empty() ? 0 : others_.back().writer.end_;
    }
    Limbs view();
    _object* release();

  private:
    struct alignas(64) Apart {  // Threads must not share a line of the cache.
        Writer writer;
    };
    _object* bytes_ = nullptr;
    Writer first_;
    std::vector<Apart> others_;
};

// The stretches into which work on `count` entries is cut.
size_t stretches_for(size_t count, double nanoseconds);

// Arrays of `count` entries that each have the same room.
std::vector<Output> even_outputs(size_t arrays, size_t count, size_t stretches, size_t room);

void join_all(std::vector<Output>& outputs);

}  // namespace quadext

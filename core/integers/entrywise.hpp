// The loop that makes an array of limbs entry by entry, on as many threads as it is worth.
#pragma once

#include "integers/limbs.hpp"
#include "threads.hpp"

namespace quadext {

using Wide = __int128_t;

// Room for one result. Most entries have one word, and a call into GMP would outweigh their work.
class Spare : public Long {
  public:
    Number holding(Wide value) {
        const auto magnitude = static_cast<__uint128_t>(value < 0 ? -value : value);
        pair_[0] = static_cast<Word>(magnitude);
        pair_[1] = static_cast<Word>(magnitude >> 64);
        const int size = pair_[1] != 0 ? 2 : static_cast<int>(pair_[0] != 0);
        return {0, value < 0 ? -size : size, pair_};
    }

  private:
    Word pair_[2] = {};
};

// The factors 2 in a number that is not zero.
inline size_t twos(const Number& a) {
    size_t word = 0;
    while (a.words[word] == 0) ++word;
    return 64 * word + static_cast<size_t>(__builtin_ctzl(a.words[word]));
}

// Polls once in some tens of microseconds, since reading the clock costs more than a short entry.
class Pacer {
  public:
    void spend(size_t words) {
        spent_ += 1 + words;
        if (spent_ < 4096) return;
        spent_ = 0;
        poll();
    }

  private:
    size_t spent_ = 0;
};

// The array of ``compute(k, spare)``, in which entry k has at most ``room(k)`` words.
template <class Room, class Compute>
Output entry_by_entry(size_t count, double nanoseconds, size_t widest_operands, const Room& room,
                      const Compute& compute) {
    std::vector<size_t> rooms(stretches_for(count, nanoseconds));
    const auto from = [&](size_t stretch) { return cut(count, rooms.size(), stretch); };
    for (size_t stretch = 0; stretch < rooms.size(); ++stretch)
        for (size_t k = from(stretch), end = from(stretch + 1); k < end; ++k)
            rooms[stretch] += room(k);
    Output output(count, rooms);
    for_each_task(rooms.size(), nanoseconds, [&](size_t stretch) {
        require_memory(scratch_per_word * widest_operands);
        Spare spare;
        Pacer pacer;
        for (size_t k = from(stretch), end = from(stretch + 1); k < end; ++k) {
            output.writer(stretch).put(compute(k, spare));
            pacer.spend(room(k));
        }
    });
    return output;
}

}  // namespace quadext

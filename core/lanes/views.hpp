// Matrices of vectors, and the memory that they borrow.
#pragma once

#include <memory>
#include <vector>

#include "checks.hpp"

namespace quadext {

// An entry has one vector in each plane. There are several where some steps do not split.
template <class L>
struct View {
    typename L::Real* data;
    size_t rows, columns, stride, plane_stride;

    [[nodiscard]] typename L::Real& at(size_t i, size_t j, size_t plane = 0) const {
        return data[plane * plane_stride + i * stride + j];
    }
    [[nodiscard]] View part(size_t i, size_t j, size_t height, size_t length) const {
        const bool is_empty = height == 0 || length == 0;
        return {is_empty ? data : &at(i, j), height, length, stride, plane_stride};
    }
    [[nodiscard]] View row(size_t i) const { return part(i, 0, 1, columns); }
    [[nodiscard]] View column(size_t j) const { return part(0, j, rows, 1); }
    [[nodiscard]] View plane(size_t k) const { return {&at(0, 0, k), rows, columns, stride, 0}; }
    // Row i of every plane, as a matrix.
    [[nodiscard]] View across(size_t i, size_t planes) const {
        return {&at(i, 0), planes, columns, plane_stride, 0};
    }
};

// One thread's memory, lent and returned as on a stack, so that each task finds it warm.
template <class L>
class Arena {
  public:
    using Real = typename L::Real;

    // It has what was borrowed through it until it ends.
    class Loan {
      public:
        explicit Loan(Arena& arena) : arena_(arena), depth_(arena.depth_) {}
        ~Loan() { arena_.depth_ = depth_; }
        Loan(const Loan&) = delete;
        Loan& operator=(const Loan&) = delete;

        View<L> matrix(size_t rows, size_t columns, size_t planes = 1) {
            // An odd number of cache lines, so that the planes do not evict one another.
            const size_t plane_stride = checked_size(rows, columns) / 4 * 4 + 6;
            return {arena_.lend(checked_size(plane_stride, planes)), rows, columns, columns,
                    plane_stride};
        }

      private:
        Arena& arena_;
        size_t depth_;
    };

  private:
    struct alignas(64) Line {
        Real vectors[64 / sizeof(Real)];
    };
    struct Slot {
        std::unique_ptr<Line[]> lines;
        size_t size = 0;
    };

    Real* lend(size_t size) {
        if (depth_ == slots_.size()) slots_.emplace_back();
        Slot& slot = slots_[depth_];
        if (slot.size < size) {
            slot = {};
            slot = {std::unique_ptr<Line[]>(new Line[size * sizeof(Real) / sizeof(Line) + 1]),
                    size};
        }
        ++depth_;
        return reinterpret_cast<Real*>(slot.lines.get());
    }

    std::vector<Slot> slots_;
    size_t depth_ = 0;
};

template <class L>
using Loan = typename Arena<L>::Loan;

}  // namespace quadext

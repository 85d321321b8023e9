// The one way in which a kernel leaves the GIL, takes threads and hears of Ctrl-C.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

namespace quadext {

// Hands out the numbers below a count, each one once.
class Tasks {
  public:
    explicit Tasks(size_t count) : count_(count) {}
    bool take(size_t& task);

  private:
    std::atomic<size_t> next_{0};
    size_t count_;
};

// The threads that work of about this many nanoseconds is worth, and may have.
size_t threads_for(double nanoseconds);

// Runs `worker` on each thread, and raises what any of them raised. It must not touch Python.
// Threads last for one call, so that a fork finds none. Those that are left over for lack of
// tasks go to the calls inside.
void in_parallel(size_t tasks, double nanoseconds, const std::function<void(Tasks&)>& worker);

// The same for `body(task)`, where a thread keeps nothing from one task to the next.
template <class Body>
void for_each_task(size_t count, double nanoseconds, const Body& body) {
    in_parallel(count, nanoseconds, [&](Tasks& tasks) {
        for (size_t task = 0; tasks.take(task);) body(task);
    });
}

// Raises if the work is to stop. A long loop calls it now and then.
void poll();

// Where piece `k` of `pieces` begins.
inline size_t cut(size_t count, size_t pieces, size_t k) {
    return count / pieces * k + count % pieces * k / pieces;
}

}  // namespace quadext

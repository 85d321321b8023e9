#include "threads.hpp"

#include <nanobind/nanobind.h>

#include <algorithm>
#include <cfenv>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <optional>
#include <system_error>
#include <thread>
#include <vector>

namespace nb = nanobind;

namespace quadext {
namespace {

using Clock = std::chrono::steady_clock;

// Taking the GIL back from a busy thread costs milliseconds, so shorter work keeps it.
constexpr double unlock_from_nanoseconds = 50e3;
constexpr double nanoseconds_per_thread = 150e3;
constexpr std::chrono::milliseconds between_signal_checks{40};

struct Stopped : std::exception {};

// Lets other threads run Python while it lasts.
class Unlocked {
  public:
    Unlocked() : state_(PyEval_SaveThread()) {}
    ~Unlocked() { lock(); }
    Unlocked(const Unlocked&) = delete;
    Unlocked& operator=(const Unlocked&) = delete;

    // Runs the handlers of any signals that came, unless it did so a moment ago.
    void check_signals() {
        if (Clock::now() < next_check_) return;
        lock();
        std::exception_ptr failure;
        if (PyErr_CheckSignals() != 0) failure = std::make_exception_ptr(nb::python_error());
        state_ = PyEval_SaveThread();
        next_check_ = Clock::now() + between_signal_checks;
        if (failure) std::rethrow_exception(failure);
    }

  private:
    // At its exit, Python ends a daemon thread here by unwinding it, which would abort the process
    // in a destructor. Such a thread waits for the end instead.
    [[gnu::noinline]] void lock() const {
        struct Waiter {
            bool is_locked = false;
            ~Waiter() {
                while (!is_locked) std::this_thread::sleep_for(std::chrono::hours(1));
            }
        } waiter;
        PyEval_RestoreThread(state_);
        waiter.is_locked = true;
    }

    PyThreadState* state_;
    Clock::time_point next_check_ = Clock::now() + between_signal_checks;
};

struct Context {
    std::atomic<bool>* stopped = nullptr;
    size_t threads = 1;
    // Set on the caller's thread alone, since no other hears of signals.
    Unlocked* unlocked = nullptr;
};

thread_local Context context;

// Reduction modulo a prime rounds to nearest, whatever mode another library has left behind.
class Entered {
  public:
    explicit Entered(Context inner) : outer_(context), rounding_(std::fegetround()) {
        context = inner;
        if (rounding_ != FE_TONEAREST) std::fesetround(FE_TONEAREST);
    }
    ~Entered() {
        context = outer_;
        if (rounding_ != FE_TONEAREST) std::fesetround(rounding_);
    }
    Entered(const Entered&) = delete;
    Entered& operator=(const Entered&) = delete;

  private:
    Context outer_;
    int rounding_;
};

void run_team(size_t members, Context shared, const std::function<void()>& work) {
    std::mutex mutex;
    std::condition_variable finished;
    std::exception_ptr failure;
    size_t done = 0;
    const auto guarded = [&](Context own, const std::function<void()>& step) {
        try {
            const Entered entered(own);
            step();
        } catch (const Stopped&) {  // The cause is another thread's to report.
        } catch (...) {
            const std::lock_guard<std::mutex> lock(mutex);
            if (!failure) failure = std::current_exception();
            *shared.stopped = true;
        }
    };
    std::vector<std::thread> team;
    const std::function<void()> wait = [&] {
        for (;; poll()) {
            std::unique_lock<std::mutex> lock(mutex);
            if (finished.wait_for(lock, between_signal_checks, [&] { return done == team.size(); }))
                return;
        }
    };
    try {
        while (team.size() + 1 < members) {
            team.emplace_back([&] {
                guarded({shared.stopped, shared.threads, nullptr}, work);
                const std::lock_guard<std::mutex> lock(mutex);
                ++done;
                finished.notify_one();
            });
        }
    } catch (const std::system_error&) {  // The threads that did start share the tasks.
    } catch (const std::bad_alloc&) {
    }
    guarded(shared, work);
    guarded(shared, wait);
    for (std::thread& member : team) member.join();
    if (failure) std::rethrow_exception(failure);
    if (*shared.stopped) throw Stopped();
}

}  // namespace

bool Tasks::take(size_t& task) {
    task = next_++;
    if (task >= count_) return false;
    if (task > 0) poll();
    return true;
}

size_t threads_for(double nanoseconds) {
    const double worth = nanoseconds / nanoseconds_per_thread;
    if (worth < 2) return 1;
    size_t allowed = context.threads;
    if (context.stopped == nullptr)
        allowed = nb::cast<size_t>(nb::module_::import_("quadext.scheduling").attr("threads")());
    return std::max<size_t>(1, static_cast<size_t>(std::min(worth, static_cast<double>(allowed))));
}

void in_parallel(size_t tasks, double nanoseconds, const std::function<void(Tasks&)>& worker) {
    if (tasks == 0) return;
    const size_t threads = threads_for(nanoseconds);
    const size_t members = std::min(threads, tasks);
    std::atomic<bool> stopped{false};
    std::optional<Unlocked> unlocked;
    Context shared = context;
    if (shared.stopped == nullptr) {
        shared.stopped = &stopped;
        if (nanoseconds >= unlock_from_nanoseconds) shared.unlocked = &unlocked.emplace();
    }
    shared.threads = threads / members;
    Tasks queue(tasks);
    if (members > 1) return run_team(members, shared, [&] { worker(queue); });
    const Entered entered(shared);
    worker(queue);
}

void poll() {
    const Context own = context;
    if (own.stopped != nullptr && *own.stopped) throw Stopped();
    if (own.unlocked == nullptr) return;
    const Entered outside({});  // A handler may call a kernel of its own.
    own.unlocked->check_signals();
}

}  // namespace quadext

#include "integers/limbs.hpp"

#include <nanobind/nanobind.h>

#include <numeric>

#include "threads.hpp"

namespace quadext {

Output::Output(size_t count, size_t room) {
    const size_t length = checked_size(count + 1, 1) + checked_size(room, 1);
    bytes_ = PyBytes_FromStringAndSize(nullptr, static_cast<Py_ssize_t>(length * sizeof(Word)));
    if (bytes_ == nullptr) throw nanobind::python_error();
    auto* words = reinterpret_cast<Word*>(PyBytes_AS_STRING(bytes_));
    words[0] = 2 * (count + 1);
    first_ = Writer(words, 0, count + 1, length);
}

Output::Output(size_t count, const std::vector<size_t>& rooms)
    : Output(count, std::accumulate(rooms.begin(), rooms.end(), size_t{0})) {
    size_t start = first_.limit_ = first_.start_ + rooms[0];
    for (size_t k = 1; k < rooms.size(); start += rooms[k++]) {
        const size_t first = cut(count, rooms.size(), k);
        others_.push_back({Writer(first_.words_, first, start, start + rooms[k])});
    }
}

Output::Output(Output&& other) noexcept
    : bytes_(std::exchange(other.bytes_, nullptr)),
      first_(other.first_),
      others_(std::move(other.others_)) {}

Output::~Output() { Py_XDECREF(bytes_); }

Output Output::of(const Integer* values, size_t count, size_t stride) {
    size_t words = 0;
    for (size_t k = 0; k < count; ++k) words += values[k * stride].size();
    Output output(count, words);
    Integer::Room room;
    for (size_t k = 0; k < count; ++k) output.first_.put(values[k * stride].view(room));
    return output;
}

void Output::join() {
    Word* words = first_.words_;
    for (const auto& [other] : others_) {
        const size_t gap = other.start_ - first_.end_, size = other.end_ - other.start_;
        std::memmove(words + first_.end_, words + other.start_, size * sizeof(Word));
        for (size_t k = other.first_; k < other.next_; ++k) words[k + 1] -= 2 * gap;
        first_.end_ += size;
    }
    others_.clear();
}

Limbs Output::view() {
    join();
    return {first_.words_, first_.end_};
}

PyObject* Output::release() {
    join();
    if (_PyBytes_Resize(&bytes_, static_cast<Py_ssize_t>(first_.end_ * sizeof(Word))) != 0)
        throw nanobind::python_error();
    return std::exchange(bytes_, nullptr);
}

size_t stretches_for(size_t count, double nanoseconds) {
    // More than one for each thread, since some entries are longer and some cores slower.
    const size_t threads = threads_for(nanoseconds);
    return threads == 1 ? 1 : std::clamp<size_t>(count, 1, 8 * threads);
}

std::vector<Output> even_outputs(size_t arrays, size_t count, size_t stretches, size_t room) {
    std::vector<size_t> rooms(stretches);
    for (size_t k = 0; k < stretches; ++k)
        rooms[k] = checked_size(cut(count, stretches, k + 1) - cut(count, stretches, k), room);
    std::vector<Output> outputs;
    while (outputs.size() < arrays) outputs.emplace_back(count, rooms);
    return outputs;
}

void join_all(std::vector<Output>& outputs) {
    size_t words = 0;
    for (const Output& output : outputs) words += output.words_to_move();
    if (words > 0)
        for_each_task(outputs.size(), static_cast<double>(words),
                      [&](size_t k) { outputs[k].join(); });
}

}  // namespace quadext

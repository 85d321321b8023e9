// The rows and columns of the pivots modulo one prime. Here the lanes hold neighbouring entries.
#pragma once

#include "lanes/products.hpp"

namespace quadext {

// Lines of residues, each padded to whole tiles.
template <class L>
class Lines {
  public:
    using Real = typename L::Real;
    static constexpr size_t tile = 8;

    Lines(size_t count, size_t length)
        : stride_((length + tile * width<L> - 1) / (tile * width<L>)*tile + 2),
          vectors_(checked_size(count, stride_)) {}

    Real* line(size_t k) { return &vectors_[k * stride_]; }
    double& at(size_t k, size_t j) { return reinterpret_cast<double*>(line(k))[j]; }

    // Line k loses ``weights[t]`` times each earlier line t, in the entries from `first` on.
    void eliminate(const Moduli<L>& moduli, size_t k, const double* weights, size_t first) {
        for (size_t at = first / (tile * width<L>)*tile; at + tile < stride_; at += tile) {
            Real sums[tile];
            for (size_t v = 0; v < tile; ++v) sums[v] = line(k)[at + v];
            for (size_t start = 0; start < k; start += longest_sum) {
                for (size_t t = start, end = std::min(k, start + longest_sum); t < end; ++t) {
                    const Real* earlier = line(t) + at;
#pragma GCC unroll 8
                    for (size_t v = 0; v < tile; ++v) sums[v] -= earlier[v] * weights[t];
                }
                for (Real& sum : sums) sum = moduli.reduce(sum);
            }
            for (size_t v = 0; v < tile; ++v) line(k)[at + v] = sums[v];
        }
    }

    void scale(const Moduli<L>& moduli, size_t k, Real factor) {
        for (size_t at = 0; at < stride_; ++at) line(k)[at] = moduli.multiply(line(k)[at], factor);
    }

  private:
    size_t stride_;
    std::vector<Real> vectors_;
};

// Crout's order: a column and a row are brought up to date only when their turn comes.
template <class L>
Pivots pivots(const Matrix& X, std::int32_t prime, const std::vector<std::int32_t>& basis) {
    const size_t most = std::min(X.rows, X.columns);
    Pivots found;
    std::vector<size_t>&rows = found.first, &columns = found.second;
    const size_t nanoseconds = X.count() * (5 * basis.size() + most / 20) + X.words();
    for_each_task(1, static_cast<double>(nanoseconds), [&](size_t) {
        const Moduli<L> moduli(splat<L>(prime));
        const Reducer<L> residue(moduli);
        std::vector<double> image(X.count()), weights(most);
        for (size_t k = 0; k < basis.size(); ++k) {
            const auto weight = moduli.reduce(splat<L>(basis[k]));
            for (size_t at = 0; at < image.size(); ++at)
                image[at] = moduli.reduce(residue(X.coordinates[k][at]) * weight + image[at])[0];
            poll();
        }
        Lines<L> lower(most, X.rows), upper(most, X.columns);
        std::vector<bool> is_used(X.rows);
        for (size_t j = 0, unused = 0; j < X.columns && rows.size() < most; ++j) {
            const size_t rank = rows.size();
            for (size_t i = unused; i < X.rows; ++i) lower.at(rank, i) = image[i * X.columns + j];
            for (size_t t = 0; t < rank; ++t) weights[t] = upper.at(t, j);
            lower.eliminate(moduli, rank, weights.data(), unused);
            size_t i = unused;
            while (i < X.rows && lower.at(rank, i) == 0) ++i;
            if (j % 16 == 15) poll();
            if (i == X.rows) continue;
            lower.scale(moduli, rank, moduli.invert(splat<L>(lower.at(rank, i))));
            std::copy(&image[i * X.columns + j], &image[i * X.columns] + X.columns,
                      &upper.at(rank, j));
            for (size_t t = 0; t < rank; ++t) weights[t] = lower.at(t, i);
            upper.eliminate(moduli, rank, weights.data(), j);
            rows.push_back(i);
            columns.push_back(j);
            is_used[i] = true;
            while (unused < X.rows && is_used[unused]) ++unused;
        }
    });
    return found;
}

}  // namespace quadext

// One operation modulo many primes: into the embeddings, through the work, and back to coordinates.
#pragma once

#include "lanes/elimination.hpp"

namespace quadext {

template <class L>
class Imager {
  public:
    using Real = typename L::Real;

    Imager(const ImageJob& job, size_t first, Arena<L>& arena)
        : job_(job),
          first_(first),
          lanes_(std::min(width<L>, job.splitting.prime_count - first)),
          ring_(job.splitting, first, arena),
          loan_(arena) {}

    void run(const std::vector<double>& left, const std::vector<double>& right) {
        const size_t degree = job_.splitting.degree();
        const View<L> X = ring_.embed(job_.first, loan_, left),
                      scalars = loan_.matrix(1, 2, degree);
        const View<L> Y =
            job_.operation == Operation::product ? ring_.embed(job_.second, loan_, right) : X;
        const View<L> result =
            job_.operation == Operation::inverse ? X : loan_.matrix(1, job_.count, degree);
        Real common = splat<L>(1);
        if (job_.operation == Operation::characteristic) common = divide_rows(X);
        for (size_t embedding = 0; embedding < job_.splitting.embeddings; ++embedding) {
            ring_.enter(embedding);
            const View<L> own = ring_.own(X), out = ring_.own(result), pair = ring_.own(scalars);
            ring_.fill(pair, 0);
            switch (job_.operation) {
                case Operation::product:
                    ring_.product(shaped(out, X.rows, Y.columns), own, ring_.own(Y), Mode::set);
                    break;
                case Operation::characteristic:
                    characteristic(ring_, own, out);
                    for (size_t plane = 0; plane < ring_.planes; ++plane)
                        ring_.scale_plane(out.plane(plane), common);
                    break;
                default: divide(own, out, pair);
            }
            if (X.rows > 32) poll();
        }
        write(result, job_.entries);
        write(scalars, job_.scalars);
        for (size_t lane = 0; lane < lanes_; ++lane)
            job_.statuses[first_ + lane] = ring_.status(lane, satisfied_[lane] != 0);
    }

  private:
    static View<L> shaped(const View<L>& X, size_t rows, size_t columns) {
        return {X.data, rows, columns, columns, X.plane_stride};
    }

    // Gives the product of the denominators.
    Real divide_rows(const View<L>& stack) {
        Real product = splat<L>(1);
        for (size_t i = 0; i < stack.rows; ++i) {
            const Number denominator = job_.second.coordinates[0][i];
            if (denominator.is_one()) continue;
            const Real residue = ring_.residue(denominator);
            product = ring_.moduli.multiply(product, residue);
            ring_.scale_plane(stack.across(i, job_.splitting.degree()),
                              ring_.checked_inverse(residue));
        }
        return product;
    }

    // An inverse or a solution, with its determinant and the sum of its first row and last column.
    void divide(const View<L>& X, View<L> result, const View<L>& scalars) {
        const View<L> determinant = scalars.column(0);
        ring_.fill(determinant, 1);
        if (job_.operation == Operation::inverse) {
            invert(ring_, X, determinant);
        } else {
            const size_t size = job_.unknowns, sides = X.columns - size, further = X.rows - size;
            solve(ring_, X.part(0, 0, size, X.columns), determinant);
            result = shaped(result, size, sides);
            ring_.copy(result, X.part(0, size, size, sides));
            const View<L> residual = X.part(size, size, further, sides);
            ring_.product(residual, X.part(size, 0, further, size), result, Mode::subtract);
            satisfied_ *= ring_.where_all_zero(residual);
        }
        if (job_.count == 0) return;
        for (size_t plane = 0; plane < ring_.planes; ++plane) {
            Real sum{};
            for (size_t j = 0; j < result.columns; ++j) sum += result.at(0, j, plane);
            for (size_t i = 0; i < result.rows; ++i) sum += result.at(i, result.columns - 1, plane);
            scalars.at(0, 1, plane) = ring_.moduli.reduce(sum);
        }
        if (job_.times_determinant) ring_.scale(shaped(result, 1, job_.count), determinant);
    }

    void write(const View<L>& stack, std::int32_t* residues) {
        const size_t count = stack.rows * stack.columns,
                     per_prime = count * job_.splitting.degree();
        ring_.unembed(stack, [&](const View<L>& piece, size_t start) {
            with_constant<width<L>>(lanes_, [&](auto lanes) {
                for (size_t k = 0; k < piece.rows; ++k) {
                    std::int32_t* out = residues + first_ * per_prime + k * count + start;
                    const Real* line = &piece.at(k, 0);
                    for (size_t j = 0, length = piece.columns; j < length; ++j) {
                        const auto narrow = __builtin_convertvector(line[j], typename L::Narrow);
                        for (size_t lane = 0; lane < lanes; ++lane)
                            out[lane * per_prime + j] = narrow[lane];
                    }
                }
            });
        });
    }

    const ImageJob& job_;
    size_t first_, lanes_;
    Ring<L> ring_;
    Loan<L> loan_;
    Real satisfied_ = splat<L>(1);
};

template <class L>
void images(const ImageJob& job) {
    const Splitting& splitting = job.splitting;
    const size_t groups = (splitting.prime_count + width<L> - 1) / width<L>;
    const size_t terms = job.operation == Operation::product ? job.second.columns : job.first.rows;
    const size_t points = splitting.upper ? splitting.upper->evaluation.rows : 1;
    const double each =
        static_cast<double>(job.first.count() * splitting.embeddings * points) *
            (nanoseconds_per_multiply_add * static_cast<double>(terms + 3 * splitting.planes) + 5) +
        static_cast<double>(2 * (job.first.words() + job.second.words()));
    const std::vector<double> left = short_values(job.first), right = short_values(job.second);
    in_parallel(groups, each * static_cast<double>(groups), [&](Tasks& tasks) {
        Arena<L> arena;
        for (size_t group = 0; tasks.take(group);)
            Imager<L>(job, group * width<L>, arena).run(left, right);
    });
}

}  // namespace quadext

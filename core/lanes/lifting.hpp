// Dixon's lifting over the integers: one inverse modulo p gives the solution digit by digit in base
// p. Each lane lifts with its own prime.
#pragma once

#include <cmath>

#include "lanes/elimination.hpp"

namespace quadext {

// The system as doubles. Its entries must be so short that a residual is exact.
inline std::vector<double> short_system(const LiftJob& job) {
    const Matrix& system = job.system;
    std::vector<double> values = short_values(system);
    require(!values.empty(), "The entries are too long to lift with.");
    for (size_t i = 0; i < system.rows; ++i) {
        double sum = 0;
        for (size_t j = 0; j < job.unknowns; ++j) sum += std::abs(values[i * system.columns + j]);
        require(sum < 0x1p28, "The entries are too long to lift with.");
    }
    return values;
}

// The residual R becomes (R − A·digits)/p. Gives a vector that is not zero where p does not divide.
template <class L>
typename L::Real lower_residual(const Moduli<L>& moduli, const View<L>& R, const double* A,
                                size_t stride, const View<L>& digits) {
    using Real = typename L::Real;
    constexpr size_t tile = 8;
    Real remainders{};
    for (size_t top = 0; top < R.rows; top += tile) {
        with_constant<tile>(R.rows - top, [&](auto rows) {
            for (size_t j = 0; j < R.columns; ++j) {
                constexpr size_t height = decltype(rows)::value;
                Real sums[height] = {};
                for (size_t k = 0; k < digits.rows; ++k) {
#pragma GCC unroll 8
                    for (size_t i = 0; i < height; ++i)
                        sums[i] += digits.at(k, j) * A[(top + i) * stride + k];
                }
                for (size_t i = 0; i < rows; ++i) {
                    const Real difference = R.at(top + i, j) - sums[i],
                               rest = moduli.reduce(difference);
                    remainders += rest * rest;
                    R.at(top + i, j) = moduli.quotient(difference);
                }
            }
        });
    }
    return remainders;
}

// Each entry from its digits, as the least residue modulo p^steps, by two digits at a time.
inline void join_digits(const std::int32_t* digits, size_t count, size_t steps, long prime,
                        Writer& writer) {
    const size_t size = steps * prime_bits / 64 + 1;
    std::vector<Word> powers(checked_size(steps / 2 + 2, size));
    powers[0] = 1;
    for (size_t k = 0; 2 * k < steps; ++k)
        library.mpn_addmul_1(&powers[(k + 1) * size], &powers[k * size], size,
                             static_cast<Word>(prime * prime));
    for (size_t entry = 0; entry < count; ++entry) {
        Word* sum = writer.open(size);
        std::fill_n(sum, size, 0);
        long borrow = 0;
        const auto digit = [&](size_t step) {
            const long value = step < steps ? digits[step * count + entry] - borrow : 0;
            borrow = static_cast<long>(value < 0);
            return value + borrow * prime;
        };
        for (size_t step = 0; step < steps; step += 2) {
            const long low = digit(step), high = digit(step + 1);
            library.mpn_addmul_1(sum, &powers[step / 2 * size],
                                 std::min(size, (step + 2) * prime_bits / 64 + 1),
                                 static_cast<Word>(low + high * prime));
        }
        writer.close(size, false);
        if (entry % 256 == 255) poll();
    }
}

template <class L>
std::vector<Output> lift(const LiftJob& job) {
    const Matrix& system = job.system;
    const std::vector<double> values = short_system(job);
    const size_t size = job.unknowns, sides = system.columns - size, count = size * sides,
                 primes = job.splitting.prime_count;
    const size_t groups = (primes + width<L> - 1) / width<L>,
                 per_prime = checked_size(job.steps, count);
    std::vector<Output> outputs = even_outputs(primes, count, 1, job.steps * prime_bits / 64 + 1);
    const double nanoseconds = nanoseconds_per_multiply_add *
                               static_cast<double>(groups * size * system.rows) *
                               static_cast<double>(size + 4 * job.steps * sides);
    for_each_task(groups, nanoseconds, [&](size_t group) {
        const size_t first = group * width<L>, lanes = std::min(width<L>, primes - first);
        Arena<L> arena;
        Ring<L> ring(job.splitting, first, arena);
        Loan<L> loan(arena);
        const View<L> inverse = loan.matrix(size, size), R = loan.matrix(system.rows, sides),
                      determinant = loan.matrix(1, 1);
        const View<L> reduced = loan.matrix(size, sides), digits = loan.matrix(size, sides);
        for (size_t i = 0; i < system.rows; ++i) {
            const double* row = &values[i * system.columns];
            for (size_t j = 0; j < size && i < size; ++j)
                inverse.at(i, j) = ring.moduli.reduce(splat<L>(row[j]));
            for (size_t j = 0; j < sides; ++j) R.at(i, j) = splat<L>(row[size + j]);
        }
        ring.fill(determinant, 1);
        invert(ring, inverse, determinant);
        std::vector<std::int32_t> found(checked_size(lanes, per_prime));
        typename L::Real remainders{};
        for (size_t step = 0; step < job.steps; ++step, poll()) {
            for (size_t k = 0; k < count; ++k) reduced.data[k] = ring.moduli.reduce(R.data[k]);
            ring.product(digits, inverse, reduced, Mode::set);
            remainders += lower_residual(ring.moduli, R, values.data(), system.columns, digits);
            for (size_t lane = 0; lane < lanes; ++lane)
                for (size_t k = 0; k < count; ++k)
                    found[lane * per_prime + step * count + k] =
                        static_cast<std::int32_t>(digits.data[k][lane]);
        }
        for (size_t lane = 0; lane < lanes; ++lane) {
            job.statuses[first + lane] = ring.status(lane, remainders[lane] == 0);
            join_digits(&found[lane * per_prime], count, job.steps,
                        job.splitting.primes[first + lane], outputs[first + lane].writer());
        }
    });
    return outputs;
}

}  // namespace quadext

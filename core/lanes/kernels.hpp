// The kernels that are built once for each instruction set. Their twins, in `quadext/native/twins`,
// say what each does.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "integers/limbs.hpp"

namespace quadext {

constexpr int prime_bits = 24;
// The primes that one call of `remainders` can join.
constexpr size_t most_primes = 254;

// How the steps that do not split multiply: by values at points, and elements that interpolate.
struct Interpolation {
    Matrix evaluation, elements;
    Limbs denominator;
};

// An order modulo some primes.
struct Splitting {
    const std::int32_t* primes = nullptr;
    size_t prime_count = 0;
    // For each prime: the tables of the steps toward the embeddings, and then those for the way
    // back.
    const std::int32_t* tables = nullptr;
    size_t table_size = 0;
    std::vector<size_t> degrees;
    size_t embeddings = 1, planes = 1;
    std::optional<Interpolation> upper;

    [[nodiscard]] size_t degree() const { return embeddings * planes; }
};

enum class Operation { product, inverse, solution, characteristic };
enum Status : std::int8_t { unlucky, lucky, inconsistent };

struct ImageJob {
    Operation operation;
    Splitting splitting;
    // The second is the right factor of a product, or the rows' denominators.
    Matrix first, second;
    size_t unknowns = 0;
    bool times_determinant = false;
    size_t count = 0;
    // By prime and coordinate: `count` entries, and two scalars.
    std::int32_t *entries = nullptr, *scalars = nullptr;
    std::int8_t* statuses = nullptr;
};

struct LiftJob {
    Splitting splitting;
    Matrix system;
    size_t unknowns = 0, steps = 0;
    std::int8_t* statuses = nullptr;
};

struct Residues {
    std::vector<std::int32_t> primes;
    std::vector<const std::int32_t*> by_prime;
    size_t rows = 0, count = 0;
};

using Pivots = std::pair<std::vector<size_t>, std::vector<size_t>>;

struct LaneKernels {
    size_t width;
    void (*images)(const ImageJob&);
    std::vector<Output> (*remainders)(const Residues&, const Number& divisor);
    std::vector<Output> (*lift)(const LiftJob&);
    std::vector<Output> (*combine)(const Limbs& weights, const std::vector<Limbs>& rows,
                                   double rival);
    Pivots (*pivots)(const Matrix&, std::int32_t prime, const std::vector<std::int32_t>& basis);
};

// Each is defined where the build has that instruction set.
extern const LaneKernels portable_kernels, avx2_kernels, neon_kernels;

}  // namespace quadext

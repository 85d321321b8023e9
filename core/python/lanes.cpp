#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <tuple>

#include "integers/arrays.hpp"
#include "lanes/kernels.hpp"
#include "python/arguments.hpp"

namespace quadext {
namespace {

std::int32_t checked_prime(std::int32_t prime) {
    require(prime > 1 << 8 && prime < 1 << prime_bits && prime % 2 == 1,
            "A prime must be odd, and between 2^8 and 2^24.");
    return prime;
}

Splitting with_primes(Held& held, nb::handle array) {
    const auto primes = held.residues<1>(array);
    Splitting found;
    found.primes = primes.data();
    found.prime_count = primes.shape(0);
    std::for_each(found.primes, found.primes + found.prime_count, checked_prime);
    return found;
}

// From (primes, tables, degrees, interpolation or None).
Splitting splitting_from(Held& held, nb::handle tuple) {
    const Items parts = held.items(tuple, 4);
    const auto tables = held.residues<3>(parts[1]);
    Splitting found = with_primes(held, parts[0]);
    found.tables = tables.data();
    found.degrees = Items(parts[2]).map(size_from);
    for (const size_t degree : found.degrees) {
        require(degree > 0 && degree <= tables.shape(2) / found.embeddings,
                "A step does not fit the tables.");
        found.embeddings *= degree;
        found.table_size += checked_size(found.embeddings, degree);
    }
    require(tables.shape(0) == found.prime_count && tables.shape(1) == 2 &&
                tables.shape(2) == found.table_size,
            "The tables do not fit the primes and the steps.");
    if (parts[3].is_none()) return found;
    const Items upper = held.items(parts[3], 3);
    const auto& [evaluation, elements, denominator] = found.upper.emplace(
        Interpolation{held.matrix(upper[0]), held.matrix(upper[1]), limbs_from(upper[2])});
    found.planes = evaluation.columns;
    require(found.planes > 1 && evaluation.coordinates.size() == 1 && elements.rows == 1 &&
                elements.columns == evaluation.rows &&
                elements.coordinates.size() == checked_size(found.embeddings, found.planes) &&
                denominator.count() == 1,
            "The interpolation does not fit the steps.");
    return found;
}

ImageJob job_from(Held& held, Operation operation, nb::handle splitting, nb::handle matrix) {
    ImageJob job{operation, splitting_from(held, splitting), held.matrix(matrix), {}};
    require(job.first.coordinates.size() == job.splitting.degree(),
            "A matrix has the wrong number of coordinates.");
    const bool is_square = job.first.rows == job.first.columns;
    require(is_square || operation == Operation::product || operation == Operation::solution,
            "The matrix must be square.");
    return job;
}

nb::object run(const LaneKernels& kernels, ImageJob& job, size_t count) {
    const size_t primes = job.splitting.prime_count, degree = job.splitting.degree();
    nb::object entries, scalars, statuses;
    job.count = count;
    std::tie(entries, job.entries) = new_array<std::int32_t>("int32", primes, degree, count);
    std::tie(scalars, job.scalars) = new_array<std::int32_t>("int32", primes, degree, 2);
    std::tie(statuses, job.statuses) = new_array<std::int8_t>("int8", primes);
    kernels.images(job);
    return nb::make_tuple(entries, scalars, statuses);
}

Residues residues_from(Held& held, nb::handle arrays, nb::handle primes) {
    Residues found;
    const Splitting given = with_primes(held, primes);
    found.primes.assign(given.primes, given.primes + given.prime_count);
    const Items items = held.items(arrays);
    for (size_t k = 0; k < items.size(); ++k) {
        const auto array = held.residues<3>(items[k]);
        if (k == 0) found.rows = array.shape(1), found.count = array.shape(2);
        require(array.shape(1) == found.rows && array.shape(2) == found.count &&
                    array.shape(0) <= most_primes,
                "The residues do not fit together.");
        for (size_t p = 0; p < array.shape(0); ++p)
            found.by_prime.push_back(array.data() + p * found.rows * found.count);
    }
    require(found.by_prime.size() == found.primes.size() && !found.primes.empty() &&
                found.primes.size() <= most_primes,
            "There must be residues for each of 1 to 254 primes.");
    return found;
}

}  // namespace

void bind_lanes(nb::module_& module, const LaneKernels* kernels) {
    module.attr("LANES") = kernels->width;
    module.def("product_images",
               [kernels](nb::handle splitting, nb::handle left, nb::handle right) {
                   Held held;
                   ImageJob job = job_from(held, Operation::product, splitting, left);
                   job.second = held.matrix(right);
                   require(job.second.rows == job.first.columns &&
                               job.second.coordinates.size() == job.splitting.degree(),
                           "The shapes do not allow a product.");
                   return run(*kernels, job, checked_size(job.first.rows, job.second.columns));
               });
    module.def("inverse_images",
               [kernels](nb::handle splitting, nb::handle matrix, bool times_determinant) {
                   Held held;
                   ImageJob job = job_from(held, Operation::inverse, splitting, matrix);
                   job.times_determinant = times_determinant;
                   return run(*kernels, job, job.first.count());
               });
    module.def("solution_images", [kernels](nb::handle splitting, nb::handle system,
                                            size_t unknowns, bool times_determinant) {
        Held held;
        ImageJob job = job_from(held, Operation::solution, splitting, system);
        require(unknowns > 0 && unknowns <= std::min(job.first.rows, job.first.columns),
                "The system has too few rows or columns.");
        job.unknowns = unknowns;
        job.times_determinant = times_determinant;
        return run(*kernels, job, unknowns * (job.first.columns - unknowns));
    });
    module.def("characteristic_images",
               [kernels](nb::handle splitting, nb::handle matrix, nb::handle denominators) {
                   Held held;
                   ImageJob job = job_from(held, Operation::characteristic, splitting, matrix);
                   job.second = {{limbs_from(denominators)}, job.first.rows, 1};
                   require(job.second.coordinates[0].count() == job.first.rows,
                           "Each row needs a denominator.");
                   return run(*kernels, job, job.first.rows + 1);
               });
    module.def("remainders", [kernels](nb::handle arrays, nb::handle primes, nb::handle divisor) {
        Held held;
        const Integer value = integer_from(divisor);
        require(value && !value.is_negative(), "The divisor must be positive.");
        Integer::Room room;
        return to_python(
            kernels->remainders(residues_from(held, arrays, primes), value.view(room)));
    });
    module.def(
        "lift", [kernels](nb::handle given, nb::handle system, size_t unknowns, size_t steps) {
            Held held;
            LiftJob job{with_primes(held, given), held.matrix(system), unknowns, steps};
            require(job.system.coordinates.size() == 1 && unknowns > 0 &&
                        unknowns <= job.system.rows && unknowns < job.system.columns && steps > 0,
                    "Lifting needs a system over the integers, with a right-hand side.");
            nb::object statuses;
            std::tie(statuses, job.statuses) =
                new_array<std::int8_t>("int8", job.splitting.prime_count);
            const nb::object solutions = to_python(kernels->lift(job));
            return nb::make_tuple(solutions, statuses);
        });
    module.def("combine", [kernels](nb::handle weights, nb::handle rows) {
        return to_python(
            combine(limbs_from(weights), Items(rows).map(limbs_from), kernels->combine));
    });
    module.def("pivots", [kernels](nb::handle matrix, std::int32_t prime,
                                   const std::vector<std::int32_t>& basis) {
        Held held;
        const Matrix X = held.matrix(matrix);
        require(basis.size() == X.coordinates.size(), "Each coordinate needs an image.");
        return kernels->pivots(X, checked_prime(prime), basis);
    });
}

}  // namespace quadext

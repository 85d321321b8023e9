#include "finite/gauss.hpp"

#include <numeric>
#include <utility>

namespace quadext::finite {

Gauss::Gauss(std::vector<size_t> steps) : steps_(std::move(steps)) {
    size_t below = 1;
    for (const size_t degree : steps_) {
        const size_t known = monomials.size();
        for (size_t k = known; k < known * degree; ++k)
            monomials.push_back(monomials[k - known] + below);
        below *= 2 * degree - 1;
    }
    Places coordinates(monomials.size());
    std::iota(coordinates.begin(), coordinates.end(), 0);
    coefficients = multiply(coordinates, steps_.size(), 1);
}

// For a polynomial with `length` coefficients, which lie `level` steps above GF(p).
Gauss::Places Gauss::multiply(const Places& parts, size_t level, size_t length) {
    if (length == 1 && level > 0) return multiply(parts, level - 1, steps_[level - 1]);
    if (length == 1) {
        operands.push_back(parts[0]);
        return {operands.size() - 1};
    }
    const size_t half = (length + 1) / 2;
    const auto middle = parts.begin() + static_cast<long>(parts.size() / length * half);
    const Places low(parts.begin(), middle), high(middle, parts.end());
    Places both = low;
    for (size_t k = 0; k < high.size(); ++k) {
        both[k] = monomials.size() + sums.size();
        sums.emplace_back(low[k], high[k]);
    }
    Places product = multiply(low, level, half);
    const Places top = multiply(high, level, length - half), mixed = multiply(both, level, half);
    for (const Places* known : {&std::as_const(product), &top})
        for (size_t k = 0; k < known->size(); ++k) updates.push_back({mixed[k], (*known)[k], true});
    const size_t shift = product.size() / (2 * half - 1) * half;
    for (const auto& [start, terms] : {std::pair(shift, &mixed), std::pair(2 * shift, &top)}) {
        for (size_t k = 0; k < terms->size(); ++k) {
            if (start + k < product.size())
                updates.push_back({product[start + k], (*terms)[k], false});
            else
                product.push_back((*terms)[k]);
        }
    }
    return product;
}

}  // namespace quadext::finite

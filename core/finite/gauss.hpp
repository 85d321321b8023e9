// Gauss multiplication through a whole tower, as two lists of sums with the products between them.
//
// Each step is halved until one coefficient is left, by
// (a + ξb)(c + ξd) = ac + ξ((a + b)(c + d) − ac − bd) + ξ²bd.
// That gives the coefficient of each monomial of the product, before any reduction.
#pragma once

#include <vector>

#include "finite/field.hpp"

namespace quadext::finite {

class Gauss {
  public:
    explicit Gauss(std::vector<size_t> steps);

    // The operands of one factor are its coordinates, and then these sums of two earlier ones.
    std::vector<std::pair<size_t, size_t>> sums;
    // Product t is that of this operand of each factor.
    std::vector<size_t> operands;
    // Then one product after another is added to or taken from a second.
    struct Update {
        size_t target, source;
        bool subtracts;
    };
    std::vector<Update> updates;
    // Where the coefficient of each monomial is left. Exponents run to twice the step's degree less
    // two, with the lowest step fastest.
    std::vector<size_t> coefficients;
    // The monomial that each basis element is. That of a product is the sum.
    std::vector<size_t> monomials{0};

  private:
    using Places = std::vector<size_t>;
    Places multiply(const Places& parts, size_t level, size_t length);

    std::vector<size_t> steps_;
};

}  // namespace quadext::finite

// Exact arithmetic in an order, for single elements and small matrices. Its twin is
// `quadext/native/twins/tower.py`, which says what each method does.
#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "integers/limbs.hpp"

namespace quadext {

using Integers = std::vector<Integer>;
using Fractions = std::vector<Fraction>;

// A matrix over the order, entry by entry with the coordinates together, over one denominator.
struct Scaled {
    Integers values;
    Integer denominator{1};
    size_t rows = 1, columns = 1;
};

struct Cofactor {
    Integers element;
    Integer norm, excess;
};

class Tower {
  public:
    // A step's degree, and the entries (source, target, weight) of the product with its generator.
    using Term = std::tuple<size_t, size_t, Integer>;
    using Step = std::pair<size_t, std::vector<Term>>;

    Tower(std::vector<Step> steps, Integers scales);

    [[nodiscard]] size_t degree() const { return sizes_.back(); }

    // Between the basis of the field and that of the order.
    [[nodiscard]] Scaled read(const Fractions& element) const;
    [[nodiscard]] Scaled read(const std::vector<Block>& blocks) const;
    [[nodiscard]] Fractions element(const Integer* values, const Integer& denominator) const;
    [[nodiscard]] std::vector<Output> blocks(Scaled& X) const;

    [[nodiscard]] Integers tables(const Integers& elements) const;
    [[nodiscard]] Scaled product(const Scaled& X, const Scaled& Y) const;
    // The coefficients of det(xI + X), the leading 1 first, and the adjugate, of the numerators.
    [[nodiscard]] std::pair<Integers, Integers> faddeev(const Scaled& X) const;
    [[nodiscard]] Cofactor cofactor(Integers a) const;
    [[nodiscard]] std::optional<Scaled> inverse(const Scaled& X) const;

  private:
    void table(size_t level, const Integer* a, Integer* rows) const;
    [[nodiscard]] Integers tables(size_t level, const Integer* elements, size_t count) const;
    [[nodiscard]] std::pair<Integers, Integers> faddeev(size_t level, const Integers& X,
                                                        size_t side) const;
    [[nodiscard]] Cofactor cofactor(size_t level, Integers a) const;

    std::vector<Step> steps_;
    std::vector<size_t> sizes_;  // The degree of each level over the integers.
    Integers scales_;
};

}  // namespace quadext

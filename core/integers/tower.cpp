#include "integers/tower.hpp"

#include "threads.hpp"

namespace quadext {
namespace {

bool is_zero(const Integer* values, size_t count) {
    return std::none_of(values, values + count, [](const Integer& a) { return bool(a); });
}

size_t words_of(const Integer* values, size_t count) {
    size_t words = 0;
    for (size_t k = 0; k < count; ++k) words += values[k].size();
    return words;
}

// `sum` gains the product of `b` with the element whose table this is.
void add_product(Integer* sum, const Integer* table, const Integer* b, size_t size) {
    for (size_t j = 0; j < size; ++j) {
        if (!b[j]) continue;
        if (size > 16 || b[j].size() > 16) poll();
        for (size_t k = 0; k < size; ++k) sum[k].add_product(b[j], table[j * size + k]);
    }
}

Integer content(const Integers& values, Integer common) {
    for (size_t k = 0; k < values.size() && !common.is_one(); ++k) common = gcd(common, values[k]);
    return common;
}

}  // namespace

Tower::Tower(std::vector<Step> steps, Integers scales)
    : steps_(std::move(steps)), sizes_{1}, scales_(std::move(scales)) {
    for (const auto& [step_degree, terms] : steps_) {
        require(step_degree > 0 && step_degree <= scales_.size() / degree(),
                "A step does not fit the scales.");
        sizes_.push_back(degree() * step_degree);
        for (const auto& [source, target, weight] : terms)
            require(source < degree() && target < degree(), "A term lies outside its step.");
    }
    require(scales_.size() == degree(), "There must be a scale for each coordinate.");
    for (const Integer& scale : scales_)
        require(scale && !scale.is_negative(), "A scale must be positive.");
}

Scaled Tower::read(const Fractions& element) const {
    require(element.size() == degree(), "An element has the wrong number of coordinates.");
    Scaled a{Integers(degree())};
    for (size_t k = 0; k < degree(); ++k)
        if (element[k].numerator) a.denominator.include_factor(element[k].denominator * scales_[k]);
    for (size_t k = 0; k < degree(); ++k)
        if (const auto& [above, below] = element[k]; above)
            a.values[k] = above * (a.denominator / (below * scales_[k]));
    return a;
}

Scaled Tower::read(const std::vector<Block>& blocks) const {
    require(blocks.size() == degree(), "A matrix has the wrong number of coordinates.");
    Scaled X{{}, Integer(1), blocks[0].rows, blocks[0].columns};
    const size_t count = checked_size(X.rows, X.columns);
    require(count > 0, "A matrix must not be empty.");
    size_t words = 0;
    for (size_t k = 0; k < degree(); ++k) {
        if (blocks[k].numerators.words() > 0)
            X.denominator.include_factor(blocks[k].denominator * scales_[k]);
        words += blocks[k].numerators.words();
    }
    X.values.resize(checked_size(count, degree()));
    require_memory(2 * words + X.values.size() * (X.denominator.size() - 1));
    for (size_t k = 0; k < degree(); ++k) {
        if (blocks[k].numerators.words() == 0) continue;
        const Integer factor = X.denominator / (blocks[k].denominator * scales_[k]);
        for (size_t entry = 0; entry < count; ++entry)
            X.values[entry * degree() + k].add_product(Integer(blocks[k].numerators[entry]),
                                                       factor);
    }
    return X;
}

Fractions Tower::element(const Integer* values, const Integer& denominator) const {
    Fractions coordinates;
    coordinates.reserve(degree());
    for (size_t k = 0; k < degree(); ++k)
        coordinates.push_back(in_lowest_terms(values[k] * scales_[k], denominator));
    return coordinates;
}

std::vector<Output> Tower::blocks(Scaled& X) const {
    for (size_t k = 0; k < degree(); ++k)
        for (size_t at = k; at < X.values.size() && !scales_[k].is_one(); at += degree())
            X.values[at] = X.values[at] * scales_[k];
    const Integer common = content(X.values, X.denominator);
    X.denominator /= common;
    for (Integer& value : X.values) value /= common;
    std::vector<Output> outputs;
    outputs.reserve(degree());
    for (size_t k = 0; k < degree(); ++k)
        outputs.push_back(Output::of(&X.values[k], X.rows * X.columns, degree()));
    return outputs;
}

// Row j is `a` times basis element j, and so an earlier row times a generator.
void Tower::table(size_t level, const Integer* a, Integer* rows) const {
    const size_t size = sizes_[level];
    std::copy_n(a, size, rows);
    for (size_t step = 0; step < level; ++step) {
        const size_t below = sizes_[step], span = sizes_[step + 1];
        const Integer* from = rows;
        for (Integer* to = rows + below * size; to < rows + span * size; from += span, to += span)
            for (const auto& [source, target, weight] : steps_[step].second)
                to[target].add_product(from[source], weight);
    }
}

Integers Tower::tables(size_t level, const Integer* elements, size_t count) const {
    const size_t size = sizes_[level];
    Integers found(checked_size(count * size, size));
    const size_t words = words_of(elements, count * size);
    if (words > count * size) require_memory(size * words + 6 * found.size());
    for (size_t k = 0; k < count; ++k) {
        if (size > 16) poll();
        table(level, elements + k * size, &found[k * size * size]);
    }
    return found;
}

Integers Tower::tables(const Integers& elements) const {
    require(elements.size() % degree() == 0, "The last element lacks coordinates.");
    return tables(steps_.size(), elements.data(), elements.size() / degree());
}

Scaled Tower::product(const Scaled& X, const Scaled& Y) const {
    require(X.columns == Y.rows, "The shapes do not allow a product.");
    const size_t size = degree();
    Scaled Z{Integers(checked_size(X.rows * size, Y.columns)), X.denominator * Y.denominator,
             X.rows, Y.columns};
    require_memory(Y.columns * words_of(X.values.data(), X.values.size()) / X.columns +
                   X.rows * words_of(Y.values.data(), Y.values.size()) / Y.rows);
    for (size_t i = 0; i < X.rows; ++i) {
        if (i % 8 == 7) poll();
        const Integers left = tables(steps_.size(), &X.values[i * X.columns * size], X.columns);
        for (size_t k = 0; k < X.columns; ++k)
            for (size_t j = 0; j < Y.columns; ++j)
                add_product(&Z.values[(i * Y.columns + j) * size], &left[k * size * size],
                            &Y.values[(k * Y.columns + j) * size], size);
    }
    return Z;
}

// From M = I, each coefficient is c = tr(XM)/k, and the next M is cI − XM. The last XM is the
// determinant times I, so one entry of it is enough.
std::pair<Integers, Integers> Tower::faddeev(size_t level, const Integers& X, size_t side) const {
    const size_t size = sizes_[level], row = side * size;
    Integers coefficients((side + 1) * size), M;
    coefficients[0] = Integer(1);
    if (side == 1) {
        std::copy_n(X.begin(), size, &coefficients[size]);
        M.assign(coefficients.begin(), coefficients.begin() + static_cast<ptrdiff_t>(size));
        return {std::move(coefficients), std::move(M)};
    }
    const Integers left = tables(level, X.data(), side == 2 ? 2 : side * side);
    require_memory(3 * side * words_of(X.data(), X.size()));
    const auto add_entry = [&](Integer* sum, size_t i, size_t j) {
        for (size_t k = 0; k < side; ++k)
            add_product(sum, &left[(i * side + k) * size * size], &M[k * row + j * size], size);
    };
    for (size_t k = 1; k < side; ++k) {
        Integers next = k == 1 ? X : Integers(X.size());
        for (size_t i = 0; i < side && k > 1; ++i) {
            if (side > 8) poll();
            for (size_t j = 0; j < side; ++j) add_entry(&next[i * row + j * size], i, j);
        }
        M = std::move(next);
        Integer* c = &coefficients[k * size];
        for (size_t t = 0; t < size; ++t) {
            for (size_t i = 0; i < side; ++i) c[t] += M[i * (row + size) + t];
            c[t] /= Integer(static_cast<int>(k));
        }
        for (Integer& value : M) value.negate();
        for (size_t t = 0; t < size; ++t)
            for (size_t i = 0; i < side; ++i) M[i * (row + size) + t] += c[t];
    }
    add_entry(&coefficients[side * size], 0, 0);
    return {std::move(coefficients), std::move(M)};
}

std::pair<Integers, Integers> Tower::faddeev(const Scaled& X) const {
    require(X.rows == X.columns, "The matrix must be square.");
    return faddeev(steps_.size(), X.values, X.rows);
}

// Over the step below, `a` is a matrix with the rows a, aη, …. The first row of its adjugate is an
// element whose product with `a` is the determinant, which lies one step down.
Cofactor Tower::cofactor(size_t level, Integers a) const {
    const size_t size = a.size();
    while (level > 0 && is_zero(a.data() + sizes_[level - 1], sizes_[level] - sizes_[level - 1]))
        --level;
    Integers found(size);
    const bool is_whole = sizes_[level] == size;
    if (level == 0) {
        require(bool(a[0]), "Zero has no cofactor.");
        found[0] = Integer(a[0].is_negative() ? -1 : 1);
        Integer norm = a[0] * found[0];
        return {std::move(found), std::move(norm), Integer(static_cast<int>(is_whole))};
    }
    const auto& [step_degree, terms] = steps_[level - 1];
    const size_t below = sizes_[level - 1], span = sizes_[level];
    const Integer common = content(a, Integer());
    a.resize(span);
    for (Integer& value : a) value /= common;
    a.resize(step_degree * span);
    for (size_t at = span; at < a.size(); at += span)
        for (const auto& [source, target, weight] : terms)
            a[at + target].add_product(a[at - span + source], weight);
    auto [coefficients, adjugate] = faddeev(level - 1, a, step_degree);
    coefficients.erase(coefficients.begin(), coefficients.end() - static_cast<ptrdiff_t>(below));
    const auto [lower, norm, excess] = cofactor(level - 1, std::move(coefficients));
    const Integers table = tables(level - 1, lower.data(), 1);
    for (size_t at = 0; at < span; at += below)
        add_product(&found[at], table.data(), &adjugate[at], below);
    return {std::move(found), norm * common, is_whole ? excess * common : Integer()};
}

Cofactor Tower::cofactor(Integers a) const {
    require(a.size() == degree(), "An element has the wrong number of coordinates.");
    return cofactor(steps_.size(), std::move(a));
}

std::optional<Scaled> Tower::inverse(const Scaled& X) const {
    const size_t size = degree();
    auto [determinant, adjugate] = faddeev(X);
    determinant.erase(determinant.begin(), determinant.end() - static_cast<ptrdiff_t>(size));
    if (is_zero(determinant.data(), size)) return std::nullopt;
    auto [multiplier, norm, excess] = cofactor(std::move(determinant));
    for (Integer& value : multiplier) value = value * X.denominator;
    Scaled inverse = product({std::move(multiplier), std::move(norm)},
                             {std::move(adjugate), Integer(1), 1, X.rows * X.columns});
    inverse.rows = inverse.columns = X.rows;
    return inverse;
}

}  // namespace quadext

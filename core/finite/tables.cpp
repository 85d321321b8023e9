#include "finite/tables.hpp"

namespace quadext::finite {
namespace {

// Extends the entries by their products with each power of `a`, up to `count` times as many.
void times_powers(const Field& F, std::vector<Byte>& entries, const Byte* a, size_t count) {
    const size_t known = entries.size();
    entries.resize(known * count);
    for (size_t at = known; at < entries.size(); at += F.size)
        F.multiply(&entries[at], &entries[at - known], a);
}

std::vector<Byte> one_of(const Field& F) {
    std::vector<Byte> one(F.size);
    F.set_one(one.data(), 0);
    return one;
}

}  // namespace

std::vector<Byte> powers_of_theta(const Field& ground, const Presentation& field) {
    const size_t degree = field.degree, width = ground.size, size = degree * width;
    std::vector<Byte> powers((2 * degree - 1) * size);
    ground.set_one(powers.data(), 0);
    for (size_t at = size; at < powers.size(); at += size) {
        std::memcpy(&powers[at + width], &powers[at - size], size - width);
        ground.add_product(ground.dense(&powers[at], 1, degree), single(&powers[at - width]),
                           ground.dense(field.top_power, 1, degree));
    }
    return powers;
}

std::vector<Byte> monomials_of(const Field& ground, const Field& flat, const Presentation& field) {
    std::vector<Byte> monomials = one_of(flat);
    size_t below = 1;
    for (const size_t step : field.steps) {
        times_powers(flat, monomials, field.to_flat + below * flat.size, 2 * step - 1);
        below *= step;
    }
    std::vector<Byte> in_tower(monomials.size());
    const size_t count = monomials.size() / flat.size, degree = field.degree;
    ground.add_product(ground.dense(in_tower.data(), count, degree),
                       ground.dense(monomials.data(), count, degree),
                       ground.dense(field.to_tower, degree, degree));
    return in_tower;
}

std::vector<std::vector<Byte>> conjugations(const Field& ground, const Field& tower,
                                            const Presentation& field) {
    std::vector<Byte> images = one_of(tower), image(tower.size);
    for (const size_t step : field.steps) {
        std::vector<Byte> generator(tower.size);
        generator[images.size() / field.degree] = 1;
        tower.power(image.data(), generator.data(),
                    reinterpret_cast<const Byte*>(field.prime.data()), 8 * field.prime.size());
        times_powers(tower, images, image.data(), step);
    }
    std::vector<std::vector<Byte>> found{images};
    const auto square = [&](const std::vector<Byte>& map) {
        return ground.dense(map.data(), field.degree, field.degree);
    };
    while (found.size() < field.steps.size()) {
        for (size_t k = 1; k < field.steps[found.size() - 1]; ++k) {
            std::vector<Byte> next(images.size());
            ground.add_product(square(next), square(images), square(found.back()));
            images = std::move(next);
        }
        found.push_back(images);
    }
    return found;
}

}  // namespace quadext::finite

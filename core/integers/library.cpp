#include "integers/library.hpp"

#include <dlfcn.h>

#include <stdexcept>
#include <string>

namespace quadext {

Library library;

void borrow_library(const char* path) {
    // A search from this handle also covers the libraries that the module depends on.
    void* handle = dlopen(path, RTLD_LAZY | RTLD_NOLOAD);
    const auto find = [handle](auto& function, const std::string& name) {
        void* address = handle == nullptr ? nullptr : dlsym(handle, name.c_str());
        if (address == nullptr) throw std::runtime_error("python-flint does not offer " + name);
        function = reinterpret_cast<std::remove_reference_t<decltype(function)>>(address);
    };
    const int* word_bits = nullptr;
    find(word_bits, "__gmp_bits_per_limb");
    if (*word_bits != 64) throw std::runtime_error("the limbs of GMP do not have 64 bits");

#define FROM_GMP(name) find(library.name, "__g" #name)
#define FROM_FLINT(name) find(library.name, #name)
    FROM_GMP(mpn_mul);
    FROM_GMP(mpn_mul_n);
    FROM_GMP(mpn_addmul_1);
    FROM_GMP(mpn_add_n);
    FROM_GMP(mpn_sub_n);
    FROM_GMP(mpn_mod_1);
    FROM_GMP(mpn_divexact_1);
    FROM_GMP(mpz_init);
    FROM_GMP(mpz_clear);
    FROM_GMP(mpz_set);
    FROM_GMP(mpz_mul_2exp);
    FROM_GMP(mpz_tdiv_q_2exp);
    FROM_GMP(mpz_cmp);
    FROM_GMP(mpz_sub);
    FROM_GMP(mpz_mul);
    FROM_GMP(mpz_addmul);
    FROM_GMP(mpz_mod);
    FROM_GMP(mpz_divexact);
    FROM_GMP(mpz_gcd);
    FROM_GMP(mpz_invert);
    FROM_FLINT(fmpz_clear);
    FROM_FLINT(fmpz_set);
    FROM_FLINT(fmpz_neg);
    FROM_FLINT(fmpz_set_mpz);
    FROM_FLINT(fmpz_get_mpz);
    FROM_FLINT(fmpz_sgn);
    FROM_FLINT(fmpz_size);
    FROM_FLINT(fmpz_add);
    FROM_FLINT(fmpz_addmul);
    FROM_FLINT(fmpz_divexact);
    FROM_FLINT(fmpz_gcd);
#undef FROM_GMP
#undef FROM_FLINT
}

}  // namespace quadext

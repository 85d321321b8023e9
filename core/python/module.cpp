#include "python/arguments.hpp"

namespace quadext {
namespace {

// Only the instruction sets that this processor has, the fastest first.
void bind_instruction_sets(nb::module_& module) {
    module.attr("instruction_sets") = nb::list();
    const auto bind = [&](const char* name, const LaneKernels& lanes, finite::Builder* builder) {
        nb::module_ own = module.def_submodule(name);
        module.attr("instruction_sets").attr("append")(name);
        bind_lanes(own, &lanes);
        bind_finite_set(own, builder);
    };
#ifdef QUADEXT_HAS_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("pclmul"))
        bind("avx2", avx2_kernels, finite::avx2::field_for);
#endif
#ifdef QUADEXT_HAS_NEON
    bind("neon", neon_kernels, finite::neon::field_for);
#endif
    bind("portable", portable_kernels, finite::portable::field_for);
}

}  // namespace
}  // namespace quadext

NB_MODULE(_quadext, module) {
    module.doc() = "The compiled kernels of quadext. They are internal: see quadext.native.";
    module.attr("INTERFACE") = 2;        // Equal to that of `quadext.native`.
    nanobind::set_leak_warnings(false);  // A cached field holds its tower until the very end.
    quadext::link_numbers();
    quadext::bind_arrays(module);
    quadext::bind_tower(module);
    quadext::bind_finite_field(module);
    quadext::bind_instruction_sets(module);
}

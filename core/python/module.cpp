#include "python/arguments.hpp"

NB_MODULE(_quadext, module) {
    module.doc() = "The compiled kernels of quadext. They are internal: see quadext.native.";
    module.attr("INTERFACE") = 1;        // Equal to that of `quadext.native`.
    nanobind::set_leak_warnings(false);  // A cached field holds its tower until the very end.
    quadext::link_numbers();
    quadext::bind_arrays(module);
    quadext::bind_tower(module);
    quadext::bind_lanes(module);
}

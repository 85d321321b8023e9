// The kernels for one instruction set. The build compiles this file once for each.
#include "lanes/combinations.hpp"
#include "lanes/images.hpp"
#include "lanes/lifting.hpp"
#include "lanes/pivots.hpp"
#include "lanes/remainders.hpp"

namespace quadext {
namespace {

// It is local to this file, and so is all the code that is made for it.
struct Lanes {
    using Real [[gnu::vector_size(8 * QUADEXT_WIDTH)]] = double;
    using Bits [[gnu::vector_size(8 * QUADEXT_WIDTH)]] = Word;
    using Narrow [[gnu::vector_size(4 * QUADEXT_WIDTH)]] = std::int32_t;
    static constexpr size_t tile_rows = QUADEXT_TILE_ROWS, tile_columns = QUADEXT_TILE_COLUMNS;
};

}  // namespace

const LaneKernels QUADEXT_KERNELS = {width<Lanes>, images<Lanes>,  remainders<Lanes>,
                                     lift<Lanes>,  combine<Lanes>, pivots<Lanes>};

}  // namespace quadext

"""The plain statement of each compiled kernel. These run where there was no compiler."""

from quadext.native.twins.arrays import (
    centre as centre,
    combine as combine,
    concatenate as concatenate,
    divide as divide,
    entries as entries,
    floats as floats,
    fractions as fractions,
    gcds as gcds,
    longest as longest,
    multiply as multiply,
    pack as pack,
    pack_fractions as pack_fractions,
    take as take,
    unpack as unpack,
)
from quadext.native.twins.finite import finite_field as finite_field
from quadext.native.twins.images import (
    characteristic_images as characteristic_images,
    inverse_images as inverse_images,
    lift as lift,
    pivots as pivots,
    product_images as product_images,
    remainders as remainders,
    solution_images as solution_images,
)
from quadext.native.twins.tower import Tower as Tower

NAME = "numpy"

LANES = 8
"""The primes that are best given to a kernel together."""

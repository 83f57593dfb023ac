"""One butterfly of the sliding table, for several words at once.

A row of the table has an entry for each of `LANES` words. numba does not turn so short a loop
into vector instructions unaided.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from ..vectors import start_of

# Words that pass through the table together, each with a float in every row. Eight floats make
# the 64 bytes that a processor fetches at once. With more, the table would leave the cache sooner.
LANES = 8

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


def _butterfly(combine: Callable[..., Any]) -> Any:
    """Make a step that renews rows i and j, each from itself and from the other.

    The first row of `weights` is the weight of staying, and the second that of crossing over.
    """

    @intrinsic
    def butterfly(_: Any, table: Any, i: Any, j: Any, weights: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            def row(array: int, number: Any) -> Any:
                start = start_of(context, builder, signature, args, array, _VECTOR)
                return builder.gep(start, [number])

            rows = row(0, args[1]), row(0, args[2])
            a, b = (builder.load(place, align=8) for place in rows)
            stay, cross = (builder.load(row(3, args[1].type(at)), align=8) for at in (0, 1))
            builder.store(combine(builder, a, stay, b, cross), rows[0], align=8)
            builder.store(combine(builder, b, stay, a, cross), rows[1], align=8)

        return types.void(table, types.int64, types.int64, weights), emit

    return butterfly


def _sum_of_products(builder: Any, own: Any, stay: Any, other: Any, cross: Any) -> Any:
    return builder.fadd(builder.fmul(own, stay), builder.fmul(other, cross))


def _least_of_sums(builder: Any, own: Any, stay: Any, other: Any, cross: Any) -> Any:
    stayed, crossed = builder.fadd(own, stay), builder.fadd(other, cross)
    return builder.select(builder.fcmp_ordered("<", stayed, crossed), stayed, crossed)


add_chances = _butterfly(_sum_of_products)
keep_lightest = _butterfly(_least_of_sums)

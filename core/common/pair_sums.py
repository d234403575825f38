"""Add to two neighbouring sums in one instruction, which Numba does not find by itself."""

from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic

_PAIR = ir.VectorType(ir.DoubleType(), 2)


def _add_to_row(_: Any, sums: Any, row: Any, first: Any, second: Any) -> Any:
    """In a kernel, `sums[row] += first, second`, for C-ordered doubles in two columns."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        place = builder.gep(builder.bitcast(array.data, _PAIR.as_pointer()), [arguments[1]])
        pair = ir.Constant(_PAIR, None)
        for column, value in enumerate(arguments[2:]):
            pair = builder.insert_element(pair, value, ir.IntType(32)(column))
        builder.store(builder.fadd(builder.load(place, align=8), pair), place, align=8)

    return numba.void(numba.float64[:, ::1], numba.intp, numba.float64, numba.float64), generate


add_to_row = intrinsic(_add_to_row)

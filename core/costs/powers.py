"""Powers in single precision, by series. The C library's do not vectorise, and are far slower.

`exp2(exponent * log2(x))` is within a millionth of the power, for the sizes that the costs meet.
"""

import math
from typing import Any

import numpy as np

from ..common.compiled import compiled

_FRACTION_BITS = 23
_ONE, _HALF = np.float32(1), np.float32(0.5)
_ROOT_HALF_BITS = int(np.float32(math.sqrt(0.5)).view(np.int32))
_L1, _L3, _L5, _L7 = (np.float32(2 / math.log(2) / k) for k in (1, 3, 5, 7))
_E1, _E2, _E3, _E4, _E5, _E6 = (
    np.float32(math.log(2) ** k / math.factorial(k)) for k in range(1, 7)
)


@compiled
def log2(x: float) -> Any:
    """Of a positive number: whole doublings from its bits, and the rest by the series of artanh."""
    bits = np.float32(x).view(np.int32)
    doublings = np.int32(bits - _ROOT_HALF_BITS) >> _FRACTION_BITS
    rest = np.int32(bits - (doublings << _FRACTION_BITS)).view(np.float32)
    t = (rest - _ONE) / (rest + _ONE)
    u = t * t
    return np.float32(np.int32(doublings)) + t * (_L1 + u * (_L3 + u * (_L5 + u * _L7)))


@compiled
def exp2(x: float) -> Any:
    doublings = np.floor(x + _HALF)
    t = x - doublings
    rest = _ONE + t * (_E1 + t * (_E2 + t * (_E3 + t * (_E4 + t * (_E5 + t * _E6)))))
    bits = np.float32(rest).view(np.int32) + (np.int32(doublings) << _FRACTION_BITS)
    return np.int32(bits).view(np.float32)

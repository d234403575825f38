"""Order cells by cost without sorting them.

A positive float32's bits rise with its value, so its top bits are a logarithmic bin: 512 to each
doubling, at most 0.2% wide. Summing energy by bin gives a curve that is exact at every bin's edge.
A marginal cost is then made exact by sorting the one bin that it falls in.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Integers, read_only
from ..compiled import compiled

_SHIFT = 14
_FIRST = int(np.float32(2.0**-10).view(np.int32)) >> _SHIFT
# Up to 4 million €/MWh, past the deepest sea, so that a curve seldom searches the open last bin.
_BINS = 32 * 512
_UPPER_EDGES = ((np.arange(_BINS, dtype=np.int32) + _FIRST + 1) << _SHIFT).view(np.float32)
_UPPER_EDGES[0] = 0  # The first bin holds exact zeros alone, such as the sea that is free of risk.
_LANES = 4
# The whole supply must meet a target equal to it, however its sum was rounded.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Curve:
    """`energy_twh[k]` is all the yearly energy on offer under `value[k]`, a cost or a risk."""

    energy_twh: Floats
    value: Floats

    @property
    def total_twh(self) -> float:
        return float(self.energy_twh[-1]) if len(self.energy_twh) else 0.0


class Ranking:
    """Cells ranked by `value`. Those with no energy take no part."""

    def __init__(self, value: Floats, energy_twh: Floats) -> None:
        self._value = value
        self._energy_twh = energy_twh
        self._binned_twh = _sum_by_bin(value.view(np.int32), energy_twh)
        self._cumulative_twh = np.cumsum(self._binned_twh)

    @property
    def total_twh(self) -> float:
        return float(self._cumulative_twh[-1])

    def curve(self) -> Curve:
        filled = np.flatnonzero(self._binned_twh)
        value = _UPPER_EDGES[filled].astype(float)
        if self._binned_twh[-1]:  # The last bin has no upper edge.
            value[-1] = self._value[self._cells_in(_BINS - 1)].max()
        return Curve(read_only(self._cumulative_twh[filled]), read_only(value))

    def value_at(self, target_twh: float) -> float | None:
        """The value of the last cell needed for a target, or None if it cannot be met."""
        if self.total_twh == 0 or target_twh > self.total_twh * (1 + _ROUNDING):
            return None
        target_twh = min(max(target_twh, np.finfo(float).tiny), self.total_twh)
        last_bin = int(np.searchsorted(self._cumulative_twh, target_twh))
        cells = self._cells_in(last_bin)
        cells = cells[np.argsort(self._value[cells])]
        below_twh = self._cumulative_twh[last_bin - 1] if last_bin else 0.0
        reached_twh = below_twh + np.cumsum(self._energy_twh[cells], dtype=float)
        last = min(int(np.searchsorted(reached_twh, target_twh)), len(cells) - 1)
        return float(self._value[cells[last]])

    def _cells_in(self, wanted_bin: int) -> Integers:
        cells = np.flatnonzero(_is_in_bin(self._value.view(np.int32), wanted_bin))
        return cells[self._energy_twh[cells] > 0]


@compiled
def _bin_of(bits: int) -> int:
    return min(max((bits >> _SHIFT) - _FIRST, 1), _BINS - 1) if bits > 0 else 0


@compiled
def _sum_by_bin(bits: Integers, energy_twh: Floats) -> Floats:
    binned_twh = np.zeros(_BINS)
    # Neighbours share a bin, so each addition would wait for the last. Distant cells take turns.
    stride = len(bits) // _LANES
    for first in range(stride):
        for lane in range(_LANES):
            cell = np.uint64(first + lane * stride)
            binned_twh[np.uint64(_bin_of(bits[cell]))] += energy_twh[cell]
    for rest in range(stride * _LANES, len(bits)):
        binned_twh[_bin_of(bits[rest])] += energy_twh[rest]
    return binned_twh


@compiled
def _is_in_bin(bits: Integers, wanted_bin: int) -> Flags:
    inside = np.empty(len(bits), np.bool_)
    for cell in range(len(bits)):
        inside[cell] = _bin_of(bits[cell]) == wanted_bin
    return inside

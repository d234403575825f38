"""Order cells by cost without sorting them.

A positive float32's bits rise with its value, so its top bits are a logarithmic bin: 512 to each
doubling, at most 0.2% wide. Summing energy by bin gives a curve that is exact at every bin's edge.
A marginal cost is then made exact by sorting the one bin that it falls in.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..common.arrays import Floats, Integers, read_only
from ..common.compiled import compiled

_SHIFT = 14
_FIRST = int(np.float32(2.0**-10).view(np.int32)) >> _SHIFT
# Up to 4 million €/MWh, past the deepest sea, so that a curve seldom searches the open last bin.
_BINS = 32 * 512
_UPPER_EDGES = ((np.arange(_BINS, dtype=np.int32) + _FIRST + 1) << _SHIFT).view(np.float32)
_UPPER_EDGES[0] = 0  # The first bin holds exact zeros alone, such as the sea that is free of risk.
_LANES = 4
_BLOCK_CELLS = 60_000
# The whole supply must meet a target equal to it, however its sum was rounded.
_ROUNDING = 1e-9

Cells = slice | Integers
LookUp = Callable[[Cells], tuple[Floats, Floats]]


@dataclass(frozen=True, eq=False)
class Curve:
    """`energy_twh[k]` is all the yearly energy on offer under `value[k]`, a cost or a risk."""

    energy_twh: Floats
    value: Floats

    @property
    def total_twh(self) -> float:
        return float(self.energy_twh[-1]) if len(self.energy_twh) else 0.0


class Ranking:
    """Cells ranked by a value. Those with no energy take no part.

    `look_up` gives the value and the energy of some cells. It is asked for a block at a time,
    which stays in the processor's cache, so values need never be stored.
    """

    def __init__(self, look_up: LookUp, cells: slice) -> None:
        self._look_up = look_up
        self._first_cell = cells.start
        self._bins = np.empty(cells.stop - cells.start, np.uint16)
        self._binned_twh = np.zeros(_BINS)
        for start in range(cells.start, cells.stop, _BLOCK_CELLS):
            value, energy_twh = look_up(slice(start, min(start + _BLOCK_CELLS, cells.stop)))
            bins = self._bins[start - cells.start :]
            _add_to_bins(value.view(np.int32), energy_twh, bins, self._binned_twh)
        self._cumulative_twh = np.cumsum(self._binned_twh)

    @classmethod
    def of(cls, value: Floats, energy_twh: Floats) -> "Ranking":
        return cls(lambda cells: (value[cells], energy_twh[cells]), slice(0, len(value)))

    @property
    def total_twh(self) -> float:
        return float(self._cumulative_twh[-1])

    def curve(self) -> Curve:
        filled = np.flatnonzero(self._binned_twh)
        value = _UPPER_EDGES[filled].astype(float)
        if self._binned_twh[-1]:  # The last bin has no upper edge.
            value[-1] = self._sorted_bin(_BINS - 1)[0][-1]
        return Curve(read_only(self._cumulative_twh[filled]), read_only(value))

    def value_at(self, target_twh: float) -> float | None:
        """The value of the last cell needed for a target, or None if it cannot be met."""
        if self.total_twh == 0 or target_twh > self.total_twh * (1 + _ROUNDING):
            return None
        target_twh = min(max(target_twh, np.finfo(float).tiny), self.total_twh)
        last_bin = int(np.searchsorted(self._cumulative_twh, target_twh))
        value, energy_twh = self._sorted_bin(last_bin)
        below_twh = self._cumulative_twh[last_bin - 1] if last_bin else 0.0
        reached_twh = below_twh + np.cumsum(energy_twh, dtype=float)
        return float(value[min(int(np.searchsorted(reached_twh, target_twh)), len(value) - 1)])

    def _sorted_bin(self, wanted_bin: int) -> tuple[Floats, Floats]:
        cells = self._first_cell + np.flatnonzero(self._bins == wanted_bin)
        value, energy_twh = self._look_up(cells)
        order = np.argsort(value)
        order = order[energy_twh[order] > 0]
        return value[order], energy_twh[order]


@compiled
def _add_to_bins(bits: Integers, energy_twh: Floats, bins: Integers, binned_twh: Floats) -> None:
    for cell in range(len(bits)):
        own = min(max((bits[cell] >> _SHIFT) - _FIRST, 1), _BINS - 1)
        bins[cell] = own if bits[cell] > 0 else 0
    # Neighbours share a bin, so each addition would wait for the last. Distant cells take turns.
    stride = len(bits) // _LANES
    for first in range(stride):
        for lane in range(_LANES):
            turn = np.uint64(first + lane * stride)
            binned_twh[bins[turn]] += energy_twh[turn]
    for rest in range(stride * _LANES, len(bits)):
        binned_twh[bins[rest]] += energy_twh[rest]

"""Order cells by cost without sorting them.

A positive float32's bits rise with its value, so its top bits are a logarithmic bin: 512 to each
doubling, at most 0.2% wide. Summing energy by bin gives a curve that is exact at every bin's edge.
A marginal cost is then made exact by sorting the one bin that it falls in.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Integers, read_only
from ..common.compiled import compiled

_SHIFT = 14
_FIRST = int(np.float32(2.0**-10).view(np.int32)) >> _SHIFT
# Up to 4 million €/MWh, past the deepest sea, so that a curve seldom searches the open last bin.
_BINS = 32 * 512
_UPPER_EDGES = ((np.arange(_BINS, dtype=np.int32) + _FIRST + 1) << _SHIFT).view(np.float32)
_UPPER_EDGES[0] = 0  # The first bin holds exact zeros alone, such as the sea that is free of risk.
_ZERO, _ONE, _LAST = np.int32(0), np.int32(1), np.int32(_BINS - 1)
_LANES = 4
_STRETCH_CELLS = 256
BLOCK_CELLS = 4000  # Small enough to stay in the processor's nearest cache.
_LOOK_UP_CELLS = 120_000
# The whole supply must meet a target equal to it, however its sum was rounded.
_ROUNDING = 1e-9

Cells = slice | Integers
LookUp = Callable[[Cells], tuple[Floats, Floats]]
Binning = Callable[[slice, Integers, Floats], None]


@dataclass(frozen=True, eq=False)
class Curve:
    """`energy_twh[k]` is all the yearly energy on offer under `value[k]`, a cost or a risk.

    `capacity_gw[k]` is the capacity that gives it.
    """

    energy_twh: Floats
    value: Floats
    capacity_gw: Floats

    @property
    def total_twh(self) -> float:
        return float(self.energy_twh[-1]) if len(self.energy_twh) else 0.0


class Reach(NamedTuple):
    """The cheapest cells that meet a target, the last one in part, and that one's value.

    If the target cannot be met, they are all the cells, and there is no value.
    """

    value: float | None
    energy_twh: float
    capacity_gw: float


class Ranking:
    """Cells ranked by a value. Those with no energy take no part.

    `look_up` gives the value and the energy of some cells. It is asked for a block at a time,
    which stays in the processor's cache, so values need never be stored. Each cell holds `cell_gw`.
    `binning` does the same for all the cells in one compiled call, which lets other threads run.
    """

    def __init__(
        self, look_up: LookUp, cells: slice, cell_gw: float = 0.0, binning: Binning | None = None
    ) -> None:
        self._look_up = look_up
        self._first_cell = cells.start
        self._bins = np.empty(cells.stop - cells.start, np.uint16)
        self._cell_gw = cell_gw
        self._last_sorted: tuple[int, tuple[Floats, Floats]] | None = None
        binned = np.zeros((_BINS, 2))
        (binning or self._bin_blocks)(cells, self._bins, binned)
        self._filled, sums = _running_sums(binned)
        self._cumulative_twh, self._cumulative_cells = read_only(sums)

    @classmethod
    def of(cls, value: Floats, energy_twh: Floats, cell_gw: float = 0.0) -> "Ranking":
        def binning(cells: slice, bins: Integers, binned: Floats) -> None:
            _add_stored(read_only(value[cells]), read_only(energy_twh[cells]), bins, binned)

        everything = slice(0, len(value))
        return cls(lambda cells: (value[cells], energy_twh[cells]), everything, cell_gw, binning)

    @property
    def total_twh(self) -> float:
        return float(self._cumulative_twh[-1]) if len(self._filled) else 0.0

    def curve(self) -> Curve:
        value = _UPPER_EDGES[self._filled].astype(float)
        if _BINS - 1 in self._filled[-1:]:  # The last bin has no upper edge.
            value[-1] = self._sorted_bin(_BINS - 1)[0][-1]
        capacity_gw = read_only(self._cumulative_cells * self._cell_gw)
        return Curve(self._cumulative_twh, read_only(value), capacity_gw)

    def value_at(self, target_twh: float) -> float | None:
        """The value of the last cell needed for a target, or None if it cannot be met."""
        return self.reach(target_twh).value

    def reach(self, target: float, in_gw: bool = False) -> Reach:
        """The target is in TWh a year, or else in GW."""
        if not len(self._filled):
            return Reach(None, 0.0, 0.0)
        sums = np.array([self._cumulative_twh, self._cumulative_cells * self._cell_gw])
        measure = int(in_gw)
        if target > sums[measure, -1] * (1 + _ROUNDING):
            return Reach(None, *map(float, sums[:, -1]))
        target = min(target, sums[measure, -1])
        # A target of a whole number of cells must not take one more by rounding.
        needed = target * (1 - _ROUNDING) if in_gw else target
        step = int(np.searchsorted(sums[measure], needed))
        value, energy_twh = self._sorted_bin(int(self._filled[step]))
        each = np.array([energy_twh, np.full(len(value), self._cell_gw)], float)
        reached = each.cumsum(axis=1) + (sums[:, step - 1 : step] if step else 0)
        last = min(int(np.searchsorted(reached[measure], needed)), len(value) - 1)
        unused = (reached[measure, last] - target) / each[measure, last]
        twh, gw = np.maximum(reached[:, last] - unused * each[:, last], 0)
        return Reach(float(value[last]), float(twh), float(target if in_gw else gw))

    def _bin_blocks(self, cells: slice, bins: Integers, binned: Floats) -> None:
        for start in range(cells.start, cells.stop, _LOOK_UP_CELLS):
            value, energy_twh = self._look_up(slice(start, min(start + _LOOK_UP_CELLS, cells.stop)))
            _add_stored(
                read_only(value), read_only(energy_twh), bins[start - cells.start :], binned
            )

    def _sorted_bin(self, wanted_bin: int) -> tuple[Floats, Floats]:
        if (last := self._last_sorted) and last[0] == wanted_bin:
            return last[1]
        cells = self._first_cell + _cells_in(self._bins, np.uint16(wanted_bin))
        value, energy_twh = self._look_up(cells)
        order = np.argsort(value)
        order = order[energy_twh[order] > 0]
        in_order = value[order], energy_twh[order]
        self._last_sorted = wanted_bin, in_order
        return in_order


@compiled
def add_to_bins(value: Floats, energy_twh: Floats, bins: Integers, binned: Floats) -> None:
    """Each row of `binned` sums a bin's energy, and counts its cells that have any."""
    bits, sums = value.view(np.int32), binned.reshape(-1)
    for cell in range(len(bits)):
        own = min(max(np.int32((bits[cell] >> _SHIFT) - _FIRST), _ONE), _LAST)
        bins[cell] = own if bits[cell] > 0 else _ZERO
    # Neighbours share a bin, so each addition would wait for the last. Distant cells take turns.
    stride = len(bits) // _LANES
    for first in range(stride):
        for lane in range(_LANES):
            turn = np.uint64(first + lane * stride)
            _add_cell(sums, bins[turn], energy_twh[turn])
    for rest in range(stride * _LANES, len(bits)):
        _add_cell(sums, bins[rest], energy_twh[rest])


@compiled
def _add_cell(sums: Floats, own_bin: int, energy_twh: float) -> None:
    sums[np.uint32(2 * own_bin)] += energy_twh
    sums[np.uint32(2 * own_bin + 1)] += energy_twh > 0


@compiled
def _add_stored(value: Floats, energy_twh: Floats, bins: Integers, binned: Floats) -> None:
    for first in range(0, len(value), BLOCK_CELLS):
        block = slice(first, first + BLOCK_CELLS)
        add_to_bins(value[block], energy_twh[block], bins[block], binned)


@compiled
def _running_sums(binned: Floats) -> tuple[Integers, Floats]:
    """The bins that hold a cell, and the energy and the cells up to each."""
    count = 0  # Plain loops, as Numba takes seconds to compile the same in array expressions.
    for own in range(len(binned)):
        count += binned[own, 1] != 0
    filled, sums = np.empty(count, np.int64), np.empty((2, count))
    found, energy_twh, cells = 0, 0.0, 0.0
    for own in range(len(binned)):
        if binned[own, 1] != 0:
            energy_twh, cells = energy_twh + binned[own, 0], cells + binned[own, 1]
            filled[found], sums[0, found], sums[1, found] = own, energy_twh, cells
            found += 1
    return filled, sums


@compiled
def _counts_in(bins: Integers, wanted: np.uint16) -> Integers:
    """For each stretch, by a loop that vectorises."""
    counts = np.zeros(len(bins) // _STRETCH_CELLS + 1, np.uint16)
    for stretch in range(len(counts)):
        own, count = bins[stretch * _STRETCH_CELLS : (stretch + 1) * _STRETCH_CELLS], np.uint16(0)
        for k in range(len(own)):
            count = np.uint16(count + (own[k] == wanted))
        counts[stretch] = count
    return counts


@compiled
def _cells_in(bins: Integers, wanted: np.uint16) -> Integers:
    """Most stretches hold none, and are passed over."""
    counts = _counts_in(bins, wanted)
    cells, found = np.empty(counts.sum(), np.int64), 0
    for stretch in range(len(counts)):
        cell, end = stretch * _STRETCH_CELLS, found + np.int64(counts[stretch])
        while found < end:
            cells[found] = cell
            found += bins[cell] == wanted
            cell += 1
    return cells

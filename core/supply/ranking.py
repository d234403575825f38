"""Order cells by cost without sorting them.

A positive float32's bits rise with its value, so its top bits are a logarithmic bin: 512 to each
doubling, at most 0.2% wide. Summing energy by bin gives a curve that is exact at every bin's edge.
A marginal cost is then made exact by sorting the one bin that it falls in.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Integers, read_only
from ..common.compiled import compiled
from ..common.memo import lazy
from ..common.pair_sums import add_to_row

_SHIFT = 14
_FIRST = int(np.float32(2.0**-10).view(np.int32)) >> _SHIFT
# Up to 4 million €/MWh, past the deepest sea, so that a curve seldom searches the open last bin.
_BINS = 32 * 512
_UPPER_EDGES = ((np.arange(_BINS, dtype=np.int32) + _FIRST + 1) << _SHIFT).view(np.float32)
_UPPER_EDGES[0] = 0  # The first bin holds exact zeros alone, such as the sea that is free of risk.
_ZERO, _ONE, _LAST = np.int32(0), np.int32(1), np.int32(_BINS - 1)
_SPARE_BINS = 64
_LANES = 4
_STRETCH_CELLS = 256
BLOCK_CELLS = 128  # So few that memory fetches the next block while this one is added up.
# The whole supply must meet a target equal to it, however its sum was rounded.
_ROUNDING = 1e-9

Cells = slice | Integers
LookUp = Callable[[Integers], tuple[Floats, Floats]]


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


class Tally:
    """Each cell's bin, and the energy and capacity up to each bin that is `filled`.

    `binning` is given the last two arguments of `add_to_bins`. Nothing that it reads is kept, so
    a remembered tally keeps no map alive.
    """

    def __init__(
        self, cell_count: int, cell_gw: float, binning: Callable[[Integers, Floats], None]
    ) -> None:
        self.bins, binned = np.empty(cell_count, np.uint16), np.zeros((_BINS + _SPARE_BINS, 2))
        binning(self.bins, binned)
        self.filled, twh, gw = _running_sums(binned, float(cell_gw))
        self.cell_gw, self.sums = float(cell_gw), (read_only(twh), read_only(gw))
        self.nbytes = self.bins.nbytes + 3 * twh.nbytes
        self.last_sorted: tuple[int, tuple[Floats, Floats]] | None = None

    @lazy
    def upper_edges(self) -> Floats:
        return read_only(_UPPER_EDGES[self.filled].astype(float))


class Ranking:
    """Cells ranked by a value. Those with no energy take no part.

    `look_up` gives the value and the energy of a few of the tally's cells, so that the values of
    all need never be stored.
    """

    def __init__(self, tally: Tally, look_up: LookUp) -> None:
        self._tally, self._look_up = tally, look_up

    @classmethod
    def of(cls, value: Floats, energy_twh: Floats, cell_gw: float = 0.0) -> "Ranking":
        binning = partial(_add_stored, read_only(value[:]), read_only(energy_twh[:]))
        tally = Tally(len(value), cell_gw, binning)
        return cls(tally, lambda cells: (value[cells], energy_twh[cells]))

    @property
    def total_twh(self) -> float:
        return float(self._tally.sums[0][-1]) if len(self._tally.filled) else 0.0

    def curve(self) -> Curve:
        value, (twh, gw) = self._tally.upper_edges, self._tally.sums
        if len(value) and self._tally.filled[-1] == _BINS - 1:  # The last bin has no upper edge.
            value = read_only(np.append(value[:-1], self._sorted_bin(_BINS - 1)[0][-1]))
        return Curve(twh, value, gw)

    def value_at(self, target_twh: float) -> float | None:
        """The value of the last cell needed for a target, or None if it cannot be met."""
        return self.reach(target_twh).value

    def reach(self, target: float, in_gw: bool = False) -> Reach:
        """The target is in TWh a year, or else in GW."""
        tally = self._tally
        if not len(tally.filled):
            return Reach(None, 0.0, 0.0)
        (twh, gw), measured = tally.sums, tally.sums[in_gw]
        if target > measured[-1] * (1 + _ROUNDING):
            return Reach(None, float(twh[-1]), float(gw[-1]))
        target = float(min(target, measured[-1]))
        # A target of a whole number of cells must not take one more by rounding.
        needed = target * (1 - _ROUNDING) if in_gw else target
        step = int(measured.searchsorted(needed))
        value, energy_twh = self._sorted_bin(int(tally.filled[step]))
        below = (float(twh[step - 1]), float(gw[step - 1])) if step else (0.0, 0.0)
        last, reached = _reach_in_bin(energy_twh, tally.cell_gw, below, int(in_gw), needed, target)
        return Reach(float(value[last]), reached[0], target if in_gw else reached[1])

    def _sorted_bin(self, wanted_bin: int) -> tuple[Floats, Floats]:
        if (last := self._tally.last_sorted) and last[0] == wanted_bin:
            return last[1]
        value, energy_twh = self._look_up(_cells_in(self._tally.bins, np.uint16(wanted_bin)))
        order = value.argsort()
        in_order = value[order], energy_twh[order]
        self._tally.last_sorted = wanted_bin, in_order
        return in_order


@compiled
def _reach_in_bin(
    energy_twh: Floats,
    cell_gw: float,
    below: tuple[float, float],
    measure: int,
    needed: float,
    target: float,
) -> tuple[int, tuple[float, float]]:
    """The last cell needed, and the TWh and GW up to the part of it that meets the target."""
    last, twh, gw = 0, 0.0, 0.0
    reached = each = below
    for last in range(len(energy_twh)):
        each = np.float64(energy_twh[last]), cell_gw
        twh, gw = twh + each[0], gw + cell_gw
        reached = below[0] + twh, below[1] + gw
        if reached[measure] >= needed:
            break
    unused = (reached[measure] - target) / each[measure]
    return last, (max(reached[0] - unused * each[0], 0.0), max(reached[1] - unused * cell_gw, 0.0))


@compiled
def bin_of(value: float, has_energy: bool, turn: int) -> np.int32:
    """Cells with no energy take turns in the spare bins, which saves `add_to_bins` a branch."""
    bits = np.float32(value).view(np.int32)
    own = min(max(np.int32((bits >> _SHIFT) - _FIRST), _ONE), _LAST)
    own = own if bits > 0 else _ZERO
    return own if has_energy else np.int32(_BINS + (turn & _SPARE_BINS - 1))


@compiled
def add_to_bins(first: int, count: int, energy_twh: Floats, bins: Integers, binned: Floats) -> None:
    """Add a block of cells, whose energy is given. A row of `binned` is a bin's TWh and cells.

    Unsigned indices stand in for slices, which would cost more than the block's own work.
    """
    # Neighbours share a bin, so each addition would wait for the last. Distant cells take turns.
    stride = count // _LANES
    for step in range(stride):
        for lane in range(_LANES):
            k = step + lane * stride
            add_to_row(binned, bins[np.uint64(first + k)], energy_twh[np.uint64(k)], 1.0)
    for k in range(stride * _LANES, count):
        add_to_row(binned, bins[first + k], energy_twh[k], 1.0)


@compiled
def _add_stored(value: Floats, energy_twh: Floats, bins: Integers, binned: Floats) -> None:
    block_twh = np.empty(BLOCK_CELLS, np.float32)
    for first in range(0, len(bins), BLOCK_CELLS):
        count = min(BLOCK_CELLS, len(bins) - first)
        for k in range(count):
            cell = np.uint64(first + k)
            block_twh[k] = energy_twh[cell]
            bins[cell] = bin_of(value[cell], block_twh[k] > 0, k)
        add_to_bins(first, count, block_twh, bins, binned)


@compiled
def _running_sums(binned: Floats, cell_gw: float) -> tuple[Integers, Floats, Floats]:
    """The bins that hold a cell, and the TWh and the GW up to each."""
    count = 0
    for own in range(_BINS):
        count += binned[own, 1] > 0
    filled, twh, gw = np.empty(count, np.uint16), np.empty(count), np.empty(count)
    step, energy_twh, cells = 0, 0.0, 0.0
    for own in range(_BINS):
        if binned[own, 1] > 0:
            energy_twh, cells = energy_twh + binned[own, 0], cells + binned[own, 1]
            filled[step], twh[step], gw[step] = own, energy_twh, cells * cell_gw
            step += 1
    return filled, twh, gw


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

"""The loops over every cell. They hold no equation of their own."""

from typing import NamedTuple, cast

import numpy as np

from ..common.arrays import Flags, Floats, Integers
from ..common.compiled import compiled
from ..costs.levelised import levelised_cost_eur_mwh
from ..vulnerability.base import downtime_share
from .ranking import BLOCK_CELLS, add_to_bins, bin_of

_SIDE_BY_SIDE = 256
_NOTHING = cast(float, np.float32(0))


class LossTerms(NamedTuple):
    """What turns a cell's damage into its losses. See `fields.Risk`."""

    scale: float
    is_rebuilt: bool
    rebuild_years: float


class CellInputs(NamedTuple):
    """What prices each cell. See `fields.Economics` and `fields.Risk`."""

    investment: Floats
    upkeep: Floats
    full_load_hours: Floats
    damage: Floats
    exposed: Floats
    excluded: Flags


class Factors(NamedTuple):
    """With `by_risk`, a cell's value is its risk share, and its energy is that before any loss."""

    losses: LossTerms
    annuity: float
    twh_per_hour: float
    by_risk: bool = False


@compiled
def _losses(damage: float, exposed: float, terms: LossTerms) -> tuple[float, float]:
    energy_loss = downtime_share(damage, terms.rebuild_years) if terms.is_rebuilt else damage
    return terms.scale * (damage * exposed), energy_loss


@compiled
def cell_losses(damage: Floats, exposed: Floats, terms: LossTerms) -> tuple[Floats, Floats]:
    """The share of its investment that each cell loses, and the share of its energy."""
    share, energy_loss = np.empty(len(damage), np.float32), np.empty(len(damage), np.float32)
    for cell in range(len(damage)):
        share[cell], energy_loss[cell] = _losses(damage[cell], exposed[cell], terms)
    return share, energy_loss


@compiled
def price_cells(cells: CellInputs, factors: Factors) -> tuple[Floats, Floats]:
    """RLPC in €/MWh, and TWh a year on offer (0 where excluded)."""
    investment, upkeep, hours, damage, exposed, excluded = cells
    value, energy_twh = np.empty(len(hours), np.float32), np.empty(len(hours), np.float32)
    for k in range(len(hours)):
        one = investment[k], upkeep[k], hours[k], damage[k], exposed[k], excluded[k]
        value[k], energy_twh[k] = _offer(*one, factors)
    return value, energy_twh


@compiled
def price_into_bins(cells: CellInputs, factors: Factors, bins: Integers, binned: Floats) -> None:
    """One pass from the inputs to a ranking's bins, in which no price is stored."""
    investment, upkeep, hours, damage, exposed, excluded = cells
    block_twh = np.empty(BLOCK_CELLS, np.float32)
    for first in range(0, len(bins), BLOCK_CELLS):
        count = min(BLOCK_CELLS, len(bins) - first)
        for turn in range(count):
            k = np.uint64(first + turn)
            one = investment[k], upkeep[k], hours[k], damage[k], exposed[k], excluded[k]
            value, block_twh[turn] = _offer(*one, factors)
            bins[k] = bin_of(value, block_twh[turn] > 0, turn)
        add_to_bins(first, count, block_twh, bins, binned)


@compiled
def _offer(
    investment: float,
    upkeep: float,
    hours: float,
    damage: float,
    exposed: float,
    excluded: bool,
    factors: Factors,
) -> tuple[float, float]:
    """A cell's value and its TWh. One step in double precision would slow the pass by half."""
    share, loss = _losses(damage, exposed, factors.losses)
    cost = levelised_cost_eur_mwh(investment, upkeep, hours, factors.annuity, share, loss)
    twh = (hours if factors.by_risk else hours - hours * loss) * factors.twh_per_hour
    return share if factors.by_risk else cost, _NOTHING if excluded else twh


@compiled
def sums(values: Floats, chosen: Flags) -> tuple[float, float]:
    """Of all the values, and of those chosen. Sums run side by side, so that they vectorise."""
    total, part = np.zeros(_SIDE_BY_SIDE), np.zeros(_SIDE_BY_SIDE)
    for first in range(0, len(values), _SIDE_BY_SIDE):
        block, picked = values[first : first + _SIDE_BY_SIDE], chosen[first:]
        for k in range(len(block)):
            total[k] += block[k]
            part[k] += block[k] * picked[k]
    return total.sum(), part.sum()


@compiled
def least_cost_deeper_than(cost: Floats, energy_twh: Floats, depth_m: Floats, m: float) -> float:
    """Among the cells that offer energy. Infinite if there are none."""
    least = np.inf
    for cell in range(len(cost)):
        if (depth_m[cell] > m) & (energy_twh[cell] > 0) & (cost[cell] < least):
            least = cost[cell]
    return least

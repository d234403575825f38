"""Where fixed foundations give way to floating ones. The two overlap in cost."""

import math

from ..model.places import DEEPEST_FIXED_M
from ..model.settings.prices import by_component
from . import kernels
from .pricing import cell_capacity_mw
from .ranking import Curve, Ranking
from .result import Result


def cheapest_floating_eur_mwh(result: Result) -> float | None:
    """All the supply under this cost is fixed. None if no floating farm is on offer."""
    if not by_component(result.scenario):
        return None
    cost, energy_twh, depth_m = (x[result.cells] for x in (*result.priced, result.study.depth_m))
    least = kernels.least_cost_deeper_than(cost, energy_twh, depth_m, DEEPEST_FIXED_M)
    return float(least) if math.isfinite(least) else None


def fixed_supply_curve(result: Result) -> Curve:
    """The supply curve without the sea that is too deep for a fixed foundation."""
    cost, energy_twh, depth_m = (x[result.cells] for x in (*result.priced, result.study.depth_m))
    cell_gw = cell_capacity_mw(result.study, result.scenario) / 1000
    return Ranking.of(cost, energy_twh * (depth_m <= DEEPEST_FIXED_M), cell_gw).curve()

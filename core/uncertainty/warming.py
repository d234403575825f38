"""How far the figures move between the quartiles of the published responses to warming."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats
from ..common.memo import origin_of
from ..common.messages import Message, Progress, no_progress
from ..hazard.kinds import unscaled
from ..hazard.scaled import WARMING_BY_2_C, ScaledHazard, warming_factors
from ..model.scenario import Scenario
from ..model.settings.damage import built_for_storm
from ..supply.result import Result, Supply, evaluate
from .bands import SITE_PERIODS_YEARS, SupplyBand, band_over
from .resampling import band_edges


class WarmingSpread(NamedTuple):
    """`typhoons_eur_mwh` holds the ends of the typhoon bill if farms are built for their storm, and
    else of what typhoons add at the margin. It is None unless every response has that figure.
    """

    supply: SupplyBand
    typhoons_eur_mwh: tuple[float, float] | None


def warming_spread(result: Result, progress: Progress = no_progress) -> WarmingSpread:
    # What is remembered for a copy goes with it, and leaves its room to the sliders.
    study, supplies, added = replace(origin_of(result.study)), [], []
    for done, scenario in enumerate(responses := _responses(result.scenario)):
        progress(done / len(responses), Message("Varying the response to warming"))
        each = result if scenario == result.scenario else evaluate(study, scenario)
        supplies.append(Supply(each.supply_curve(), each.total.marginal_cost_eur_mwh))
        added.append(_typhoons_eur_mwh(each))
    known = [cost for cost in added if cost is not None]
    ends = (min(known), max(known)) if known == added else None
    return WarmingSpread(band_over(result, supplies), ends)


def warming_curves_ms(result: Result, cell: int) -> Floats:
    """The lowest and the highest wind at each of `SITE_PERIODS_YEARS`."""
    base = unscaled(result.study.hazard)
    warmed = (
        ScaledHazard(base.record, base, *warming_factors(x)) for x in _responses(result.scenario)
    )
    return band_edges(np.array([x.return_curve_ms(cell, SITE_PERIODS_YEARS) for x in warmed]))


def _responses(scenario: Scenario) -> list[Scenario]:
    return [scenario.replace(warming_response=name) for name in WARMING_BY_2_C]


def _typhoons_eur_mwh(result: Result) -> float | None:
    if not built_for_storm(result.scenario):
        return result.typhoons_add_eur_mwh
    costs = result.chosen_costs_eur_mwh
    return costs and costs[0] - costs[1]

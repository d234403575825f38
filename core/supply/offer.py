"""What a stretch of sea offers under one scenario."""

from typing import NamedTuple

from ..arrays import Floats, read_only
from ..costs import annuity_factor
from ..energy import DENSITY_MW_KM2
from ..scenario import Scenario
from ..study.model import Study
from . import fields, kernels
from .ranking import Ranking

MWH_PER_TWH = 1e6


class Offer(NamedTuple):
    """Excluded cells keep their cost and offer no energy."""

    cost_eur_mwh: Floats
    energy_twh: Floats

    def ranking(self, cells: slice = slice(None)) -> Ranking:
        return Ranking(self.cost_eur_mwh[cells], self.energy_twh[cells])


def cell_capacity_mw(study: Study) -> float:
    return DENSITY_MW_KM2 * study.grid.cell_area_km2


def price(study: Study, scenario: Scenario, cells: slice = slice(None)) -> Offer:
    investment, upkeep, hours = fields.economics(study)
    cost, energy_twh = kernels.price_cells(
        investment[cells],
        upkeep[cells],
        hours[cells],
        fields.damage_ratio(study, scenario)[cells],
        fields.excluded(study, scenario)[cells],
        annuity_factor(scenario.discount_rate, scenario.lifetime_years),
        cell_capacity_mw(study) / MWH_PER_TWH,
    )
    return Offer(read_only(cost), read_only(energy_twh))

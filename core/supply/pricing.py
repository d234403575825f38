"""What a stretch of sea offers under one scenario."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Floats, read_only
from ..common.map_memo import remember_map
from ..costs.levelised import annuity_factor
from ..model.hazard import Hazard
from ..model.scenario import Scenario
from ..model.study import Study
from . import closures, fields, kernels
from .ranking import Cells, Ranking, Tally

MWH_PER_TWH = 1e6


class PricedCells(NamedTuple):
    """Excluded cells keep their cost and offer no energy."""

    cost_eur_mwh: Floats
    energy_twh: Floats


def cell_capacity_mw(study: Study, scenario: Scenario) -> float:
    return scenario.density_mw_km2 * study.grid.cell_area_km2


class Pricing(NamedTuple):
    """A function that prices any cells."""

    inputs: kernels.CellInputs
    factors: kernels.Factors

    def __call__(self, cells: Cells) -> PricedCells:
        cost, energy_twh = kernels.price_cells(_some(self.inputs, cells), self.factors)
        return PricedCells(read_only(cost), read_only(energy_twh))

    def rank(self, cells: slice, cell_gw: float) -> Ranking:
        """Remembered, as most sliders leave most of a comparison's curves where they are."""
        tally = _tally(self.factors, cells.start, cells.stop, cell_gw, *self.inputs)
        return Ranking(tally, lambda some: self(cells.start + some))


def _some(inputs: Sequence[NDArray[Any]], cells: Cells) -> kernels.CellInputs:
    return kernels.CellInputs._make([read_only(x[cells]) for x in inputs])


@remember_map
def _tally(
    factors: kernels.Factors, start: int, stop: int, cell_gw: float, *inputs: NDArray[Any]
) -> Tally:
    binning = partial(kernels.price_into_bins, _some(inputs, slice(start, stop)), factors)
    return Tally(stop - start, cell_gw, binning)


def pricing(study: Study, scenario: Scenario, hazard: Hazard | None = None) -> Pricing:
    """Under the study's hazard, or another of the same cells."""
    damage, exposed, terms = fields.risk(study, scenario, hazard)
    economics = fields.economics(study, scenario, hazard)
    inputs = kernels.CellInputs(*economics, damage, exposed, closures.excluded(study, scenario))
    annuity = annuity_factor(scenario.discount_rate, scenario.lifetime_years)
    twh_per_hour = cell_capacity_mw(study, scenario) / MWH_PER_TWH
    return Pricing(inputs, kernels.Factors(terms, *np.array([annuity, twh_per_hour], np.float32)))


def ranking_under(study: Study, scenario: Scenario, cells: slice) -> Ranking:
    return pricing(study, scenario).rank(cells, cell_capacity_mw(study, scenario) / 1000)


def risk_ranking(study: Study, scenario: Scenario, cells: slice) -> Ranking:
    """Energy before losses, outside exclusions, by risk as a share of investment."""
    inputs, factors = pricing(study, scenario)
    by_risk = Pricing(inputs, factors._replace(by_risk=True))
    return by_risk.rank(cells, cell_capacity_mw(study, scenario) / 1000)


def price(study: Study, scenario: Scenario, hazard: Hazard | None = None) -> PricedCells:
    return pricing(study, scenario, hazard)(slice(None))

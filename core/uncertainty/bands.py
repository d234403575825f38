"""Bands on wind and cost that come from the shortness of the storm record, and nothing else.

An edge is infinite where the resampled records lose the site, or cannot supply the energy.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..common.arrays import Floats, Integers, read_only
from ..common.memo import derived
from ..common.messages import Progress, no_progress
from ..model.exclusion_names import CLASS_LIMIT_KEY, STRENGTH_KEY
from ..model.hazard import Hazard
from ..model.study import Study
from ..supply.closures import excluded
from ..supply.pricing import cell_capacity_mw, price, pricing
from ..supply.result import Result, Supply
from ..supply.targets import met_by
from .replicates import around_cell, has_band, resampled_hazards
from .resampling import REPLICATES, band_edges

SITE_PERIODS_YEARS = np.geomspace(1.1, 500, 40)
_CURVE_POINTS = 150
_PER_CELL = (
    "row",
    "column",
    "depth_m",
    "subsea_km",
    "land_km",
    "harbour_km",
    "mean_wind_ms",
    "mainland_km",
    "reserved",
)
# The limits that move with the storm record.
_STORM_LIMITS = (CLASS_LIMIT_KEY, STRENGTH_KEY)


@dataclass(frozen=True, eq=False)
class SiteBand:
    """Each array holds the lower and the upper edge. `curve_ms` is at `SITE_PERIODS_YEARS`.

    Winds are 0 where the record has too few storms for a band.
    """

    curve_ms: Floats
    return_wind_ms: Floats
    cost_eur_mwh: Floats


@dataclass(frozen=True, eq=False)
class SupplyBand:
    """`cost_eur_mwh` holds the two edges at each energy, and `capacity_cost_eur_mwh` at each GW.

    They hold point by point, not jointly.
    """

    energy_twh: Floats
    cost_eur_mwh: Floats
    capacity_gw: Floats
    capacity_cost_eur_mwh: Floats
    marginal_cost_eur_mwh: Floats


def wind_band_width_ms(
    result: Result, progress: Progress = no_progress, replicates: int = REPLICATES
) -> Floats:
    """The band's width at each of the study's cells, interpolated. NaN without an estimate."""
    hazard, period_years = result.study.hazard, result.scenario.return_period_years
    winds_ms = np.empty((replicates, hazard.record.lattice.node_count), np.float32)
    for k, replicate in enumerate(resampled_hazards(hazard, result.scenario, progress, replicates)):
        winds_ms[k] = replicate.node_return_wind_ms(period_years)
    low_ms, high_ms = band_edges(winds_ms)
    estimated = (hazard.node_return_wind_ms(period_years) > 0) & has_band(hazard)
    return hazard.record.lattice.interpolate(np.where(estimated, high_ms - low_ms, np.nan))


def site_band(
    result: Result, cell: int, progress: Progress = no_progress, replicates: int = REPLICATES
) -> SiteBand:
    """One cell's winds and cost over replicates of its hazard.

    The cost is infinite where the farm delivers nothing, or no turbine on offer is strong enough.
    """
    site = _only(
        result.study, np.array([cell]), around_cell(result.study.hazard, cell), (STRENGTH_KEY,)
    )
    periods = np.append(SITE_PERIODS_YEARS, result.scenario.return_period_years)
    winds_ms, costs = [], []
    for hazard in resampled_hazards(site.hazard, result.scenario, progress, replicates):
        winds_ms.append(hazard.return_curve_ms(0, periods))
        again = _under(site, hazard)
        is_closed = excluded(again, result.scenario)[0]
        costs.append(np.inf if is_closed else price(again, result.scenario).cost_eur_mwh[0])
    wind_ms = band_edges(np.array(winds_ms)) * has_band(site.hazard).any()
    cost = band_edges(np.where(np.isnan(costs), np.inf, costs))
    return SiteBand(wind_ms[:, :-1], wind_ms[:, -1], cost)


def resampled_cells(
    result: Result, cells: Integers, progress: Progress = no_progress, replicates: int = REPLICATES
) -> Iterator[Study]:
    """Enough of a study to price these cells, under one resampled record after another."""
    few = _only(result.study, cells, around_cell(result.study.hazard, cells), ())
    for hazard in resampled_hazards(few.hazard, result.scenario, progress, replicates):
        yield _under(few, hazard)


def study_of_cells(
    study: Study, cells: Integers, hazard: Hazard, limits: tuple[str, ...] = ()
) -> Study:
    """Enough of a study to price these cells, under a hazard of the whole study."""
    lattice = hazard.record.lattice
    lattice = replace(
        lattice, square=read_only(lattice.square[cells]), spot=read_only(lattice.spot[cells])
    )
    record = replace(hazard.record, lattice=lattice)
    return _only(study, cells, replace(hazard, record=record), limits)


def supply_band(
    result: Result, progress: Progress = no_progress, replicates: int = REPLICATES
) -> SupplyBand:
    """Each record is built for its own storms, and closes the sea that they make too stormy."""
    scenario, study = result.scenario, _available_sea(result)
    cell_gw = cell_capacity_mw(result.study, scenario) / 1000

    def supply(hazard: Hazard) -> Supply:
        look_up = pricing(_under(study, hazard), scenario)
        ranking = look_up.rank(slice(0, study.cell_count), cell_gw)
        return Supply(ranking.curve(), met_by(ranking, result.target, scenario)[1].value)

    if study.cell_count == 0:
        return band_over(result, [Supply(result.supply_curve(), None)])
    hazards = resampled_hazards(study.hazard, scenario, progress, replicates)
    return band_over(result, map(supply, hazards))


def band_over(result: Result, supplies: Iterable[Supply]) -> SupplyBand:
    """Around the result's own curve. Of a few supplies, the edges are the lowest and highest."""
    target, total = result.target, result.total
    energy_twh = _points(target.twh, total.potential_twh)
    capacity_gw = _points(target.gw, total.area_km2 * result.scenario.density_mw_km2 / 1000)
    by_energy, by_capacity, marginal_costs = [], [], []
    for supply in supplies:
        curve, marginal_cost = supply.curve, supply.marginal_cost_eur_mwh
        costs = np.append(curve.value, np.inf)
        by_energy.append(costs[np.searchsorted(curve.energy_twh, energy_twh)])
        by_capacity.append(costs[np.searchsorted(curve.capacity_gw, capacity_gw)])
        marginal_costs.append(np.inf if marginal_cost is None else marginal_cost)
    edges = (band_edges(np.array(x)) for x in (by_energy, by_capacity, marginal_costs))
    return SupplyBand(energy_twh, next(edges), capacity_gw, next(edges), next(edges))


def _points(target: float, potential: float) -> Floats:
    """Closer together around the target."""
    ends = min(3 * target, potential), potential
    return np.union1d(*(np.linspace(0, end, _CURVE_POINTS + 1) for end in ends))


def _under(study: Study, hazard: Hazard) -> Study:
    return derived(replace(study, hazard=hazard), study)


def _available_sea(result: Result) -> Study:
    """Cells that are excluded whatever the storms need not be priced."""
    study = result.study
    lasting = sum(1 << k for k, x in enumerate(study.exclusions) if x.key not in _STORM_LIMITS)
    cells = result.cells.start + np.flatnonzero(result.layer("exclusion_causes") & lasting == 0)
    return study_of_cells(study, cells, study.hazard, _STORM_LIMITS)


def _only(study: Study, cells: Integers, hazard: Hazard, limits: tuple[str, ...]) -> Study:
    """Enough of a study to price these cells, with no exclusions but some limits."""
    arrays: dict[str, Any] = {name: read_only(getattr(study, name)[cells]) for name in _PER_CELL}
    kept = tuple(layer for layer in study.exclusions if layer.key in limits)
    return replace(study, hazard=hazard, exclusions=kept, **arrays)

"""Per-cell arrays that depend on only part of a scenario, so that most sliders reuse them.

A function that takes a `hazard` works under that one, of the same cells, in place of the study's.
"""

from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Integers, read_only
from ..common.map_memo import remember_map
from ..common.memo import origin_of
from ..costs.as_built import BuiltCells, ClassOneCells, built_cells, built_costs
from ..costs.base import CostModel, Costs
from ..costs.learning import Learning
from ..costs.levelised import annuity_factor
from ..costs.models import cost_model
from ..costs.strength import StormDesign
from ..energy.losses import net_hours
from ..model.hazard import Hazard
from ..model.places import Places
from ..model.scenario import Scenario
from ..model.settings.damage import built_for_storm
from ..model.settings.energy import EnergySettings
from ..model.settings.prices import by_component
from ..model.study import Study
from ..model.turbine_choice import mean_wind_factor, turbine_of
from ..model.turbine_classes import REFERENCE_PERIOD_YEARS, storm_wind_at_height_ms
from ..vulnerability.base import Vulnerability
from ..vulnerability.hayashi import DESIGN_WIND_MS
from ..vulnerability.models import vulnerability_of
from .kernels import LossTerms, cell_losses
from .ranking import Cells


class Economics(NamedTuple):
    """What a cell costs as it is built, and what it yields before any storm."""

    investment_eur_mw: Floats
    om_eur_mw_yr: Floats
    full_load_hours: Floats


class Losses(NamedTuple):
    """What storms take from some cells. See `risk_share` for the share of the investment."""

    risk_share: Floats
    energy_loss: Floats


class Risk(NamedTuple):
    """Each cell's `damage` is to the share of its investment that is `exposed`.

    Pricing finds the losses as it goes, so no map of them need be written or kept.
    """

    damage: Floats
    exposed: Floats
    terms: LossTerms

    def at(self, cells: Cells) -> Losses:
        damage, exposed = read_only(self.damage[cells]), read_only(self.exposed[cells])
        return Losses(*map(read_only, cell_losses(damage, exposed, self.terms)))


class _Strength(NamedTuple):
    """Each cell is built for its storm of this return period or, without one, for the floor."""

    design: StormDesign
    return_period_years: float | None


class _Building(NamedTuple):
    costs: CostModel
    learning: Learning
    strength: _Strength | None


class _Harm(NamedTuple):
    """In the storm of this return period or, without one, in an average year."""

    model: Vulnerability
    strength: _Strength | None
    return_period_years: float | None


def hub_mean_wind_ms(study: Study, scenario: EnergySettings) -> Floats:
    hub_height_m = turbine_of(study, scenario).hub_height_m
    return study.mean_wind_ms * mean_wind_factor(study, scenario, hub_height_m)


def full_load_hours(study: Study, scenario: Scenario) -> Floats:
    return _full_load_hours(origin_of(study), scenario.part(EnergySettings), by_component(scenario))


def economics(study: Study, scenario: Scenario, hazard: Hazard | None = None) -> Economics:
    building = _building(study, scenario)
    investment = _as_built(study, hazard or study.hazard, building).investment_eur_mw
    upkeep = _class_one(origin_of(study), building.costs).upkeep_eur_mw_yr
    return Economics(investment, upkeep, full_load_hours(study, scenario))


def costs_at(study: Study, scenario: Scenario, places: Places, storm_wind_ms: Floats) -> Costs:
    """Each component as built, at places whose wind of the scenario's return period is given."""
    costs, learning, strength = _building(study, scenario)
    wind_ms = storm_wind_ms * scenario.apply_risk
    design = strength and strength.design
    return built_costs(costs.at(places), learning, design, wind_ms, places.depth_m)


def storm_design(study: Study, scenario: Scenario) -> StormDesign:
    return StormDesign.of(scenario, turbine_of(study, scenario).hub_height_m)


def design_wind_ms(study: Study, scenario: Scenario) -> Floats:
    """The wind at the hub to build for, whether or not the scenario's damage model does so."""
    storm_ms = return_wind_ms(study, scenario.return_period_years)
    return storm_design(study, scenario).design_wind_ms(storm_ms)


def return_wind_ms(study: Study, return_period_years: float) -> Floats:
    return _return_wind_ms(study.hazard, return_period_years)


def reference_wind_ms(study: Study, hub_height_m: float) -> Floats:
    return storm_wind_at_height_ms(return_wind_ms(study, REFERENCE_PERIOD_YEARS), hub_height_m)


def damage_ratio(study: Study, scenario: Scenario) -> Floats:
    """The share of the exposed value lost in the design storm, whichever the loss method."""
    if not scenario.apply_risk:
        return _zeros(origin_of(study))
    return _damage(study.hazard, _harm(study, scenario, scenario.return_period_years))


def damage_rate(study: Study, scenario: Scenario) -> Floats:
    """The share of the exposed value lost in an average year, whichever the loss method."""
    if not scenario.apply_risk:
        return _zeros(origin_of(study))
    return _damage(study.hazard, _harm(study, scenario, None))


def storm_loss_eur_mw(study: Study, scenario: Scenario, years: float, cells: Integers) -> Floats:
    """The mean repair bill after the wind of this return period, of the farm as it is built."""
    model, strength = vulnerability(study, scenario), _strength(study, scenario)
    wind_ms = return_wind_ms(study, years)[cells]
    if strength:
        own_ms = return_wind_ms(study, scenario.return_period_years)[cells]
        wind_ms = wind_ms * (DESIGN_WIND_MS / strength.design.design_wind_ms(own_ms))
    investment, share = (
        x[cells] for x in _as_built(study, study.hazard, _building(study, scenario))
    )
    exposed = model.exposed_eur_mw(investment, investment * share)
    return np.asarray(exposed * model.damage_cells(read_only(wind_ms)))


def vulnerability(study: Study, scenario: Scenario) -> Vulnerability:
    return vulnerability_of(scenario, turbine_of(study, scenario).hub_height_m)


def risk(study: Study, scenario: Scenario, hazard: Hazard | None = None) -> Risk:
    """The design storm strikes once, and the damaged share of the farm delivers nothing.

    Expected loss is paid every year, so it counts at its present value, and the farm is rebuilt.
    """
    hazard, study = hazard or study.hazard, origin_of(study)
    if not scenario.apply_risk:
        return Risk(_zeros(study), _zeros(study), _loss_terms(0, None))
    if scenario.loss_method == "expected":
        harm, rebuild_years = _harm(study, scenario, None), scenario.rebuild_years
        times = annuity_factor(scenario.discount_rate, scenario.lifetime_years)
    else:
        harm, rebuild_years, times = _harm(study, scenario, scenario.return_period_years), None, 1.0
    if harm.model.exposed_share is None:  # The turbine and its foundation, and nothing else.
        exposed = _as_built(study, hazard, _building(study, scenario)).structure_share
    else:
        exposed, times = _ones(study), times * harm.model.exposed_share
    return Risk(_damage(hazard, harm), exposed, _loss_terms(times, rebuild_years))


def risk_share(study: Study, scenario: Scenario) -> Floats:
    """The lifetime loss over the investment. Expected loss is discounted, and can pass 1."""
    return risk(study, scenario).at(slice(None)).risk_share


def _loss_terms(scale: float, rebuild_years: float | None) -> LossTerms:
    single_scale, single_years = np.array([scale, rebuild_years or 0], np.float32)
    return LossTerms(single_scale, rebuild_years is not None, single_years)


def _strength(study: Study, scenario: Scenario) -> _Strength | None:
    if not built_for_storm(scenario):
        return None
    years = scenario.return_period_years if scenario.apply_risk else None
    return _Strength(storm_design(study, scenario), years)


def _building(study: Study, scenario: Scenario) -> _Building:
    return _Building(cost_model(study, scenario), Learning.of(scenario), _strength(study, scenario))


def _harm(study: Study, scenario: Scenario, return_period_years: float | None) -> _Harm:
    return _Harm(vulnerability(study, scenario), _strength(study, scenario), return_period_years)


@remember_map
def _class_one(study: Study, costs: CostModel) -> ClassOneCells:
    return ClassOneCells.of(costs.at(Places.of(study)))


def _as_built(study: Study, hazard: Hazard, building: _Building) -> BuiltCells:
    """Where no storm is built for, all climates share the answer."""
    for_storm = building.strength and building.strength.return_period_years
    return _built(origin_of(study), hazard if for_storm else None, building)


@remember_map
def _built(study: Study, hazard: Hazard | None, building: _Building) -> BuiltCells:
    costs, learning, strength = building
    design, years = strength or (None, None)
    wind_ms = _return_wind_ms(hazard, years) if hazard and years else _zeros(study)
    return built_cells(_class_one(study, costs), learning, design, wind_ms, study.depth_m)


@remember_map
def _full_load_hours(study: Study, settings: EnergySettings, is_by_component: bool) -> Floats:
    hours = net_hours(study, Places.of(study), settings, is_by_component)
    return read_only(hours.astype(np.float32))


@remember_map
def _zeros(study: Study) -> Floats:
    return read_only(np.zeros(study.cell_count, np.float32))


@remember_map
def _ones(study: Study) -> Floats:
    return read_only(np.ones(study.cell_count, np.float32))


@remember_map
def _node_wind_ms(hazard: Hazard, return_period_years: float) -> Floats:
    return read_only(hazard.node_return_wind_ms(return_period_years))


@remember_map
def _return_wind_ms(hazard: Hazard, return_period_years: float) -> Floats:
    return hazard.wind_map_ms(_node_wind_ms(hazard, return_period_years))


@remember_map
def _damage(hazard: Hazard, harm: _Harm) -> Floats:
    """A farm built for twice the wind takes, in twice the wind, the damage of the model's own."""
    model, strength, years = harm
    design, built_for_years = strength or (None, None)
    factor: Floats | float = 1.0
    if years is None:
        if design and built_for_years:
            node_ms = _node_wind_ms(hazard, built_for_years)
            factor = DESIGN_WIND_MS / design.design_wind_ms(node_ms)
        return hazard.yearly_sum(model, factor)
    wind_ms = _return_wind_ms(hazard, years)
    if design:
        wind_ms = read_only(wind_ms * (DESIGN_WIND_MS / design.design_wind_ms(wind_ms)))
    return read_only(model.damage_cells(wind_ms))

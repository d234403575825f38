"""Per-cell arrays that depend on only part of a scenario, so that most sliders reuse them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import iec
from ..arrays import Flags, Floats, Integers, read_only
from ..damage import SHEAR_EXPONENT, height_factor
from ..energy import full_load_hours
from ..memo import remember
from ..scenario import Scenario
from ..study.model import Study, Turbine
from ..vulnerability import Vulnerability, vulnerability_of
from . import kernels


class Economics(NamedTuple):
    """What a cell costs and yields before any storm."""

    investment_eur_mw: Floats
    om_eur_mw_yr: Floats
    full_load_hours: Floats


class Risk(NamedTuple):
    """What storms take from each cell: a share of its investment, and a share of its energy.

    The first is `scale` times `unscaled_share`. Where the two shares are in proportion, one array
    then serves for both, which saves a slider half of its memory traffic.
    """

    unscaled_share: Floats
    energy_loss: Floats
    scale: float = 1.0


def turbine_of(study: Study, scenario: Scenario) -> Turbine:
    """The study's turbine at the scenario's hub height. Equal choices give the same object."""
    return _raised(study.turbines[0], scenario.hub_height_m)


def hub_mean_wind_ms(study: Study, hub_height_m: float) -> Floats:
    return study.mean_wind_ms * height_factor(hub_height_m, study.wind_height_m, SHEAR_EXPONENT)


def economics(study: Study, scenario: Scenario) -> Economics:
    return Economics(*_costs(study), _full_load_hours(study, turbine_of(study, scenario)))


@remember(8)
def return_wind_ms(study: Study, return_period_years: float) -> Floats:
    return study.hazard.return_wind_ms(return_period_years)


def reference_wind_ms(study: Study, hub_height_m: float) -> Floats:
    return iec.reference_wind_ms(return_wind_ms(study, iec.REFERENCE_PERIOD_YEARS), hub_height_m)


def damage_ratio(study: Study, scenario: Scenario) -> Floats:
    if not scenario.apply_risk:
        return _no_damage(study)
    return _damage_ratio(study, scenario.return_period_years, vulnerability(study, scenario))


def vulnerability(study: Study, scenario: Scenario) -> Vulnerability:
    return vulnerability_of(scenario, turbine_of(study, scenario).hub_height_m)


def risk(study: Study, scenario: Scenario) -> Risk:
    """The design storm strikes once, and the damaged share of the farm delivers nothing."""
    damage, model = damage_ratio(study, scenario), vulnerability(study, scenario)
    if not scenario.apply_risk:
        return Risk(damage, damage)
    if model.exposed_share is not None:
        return Risk(damage, damage, model.exposed_share)
    return Risk(_lost_share(study, scenario.return_period_years, model), damage)


def risk_share(study: Study, scenario: Scenario) -> Floats:
    """The lifetime loss over the investment."""
    unscaled_share, _, scale = risk(study, scenario)
    return read_only(scale * unscaled_share)


def exclusion_causes(study: Study, scenario: Scenario) -> Integers:
    """Bit k is set where the study's k-th exclusion layer rules a cell out."""
    return _exclusions(study, _buffers_km(study, scenario))[0]


def excluded(study: Study, scenario: Scenario) -> Flags:
    return _exclusions(study, _buffers_km(study, scenario))[1]


def _raised(turbine: Turbine, hub_height_m: float | None) -> Turbine:
    if hub_height_m is None or hub_height_m == turbine.hub_height_m:
        return turbine
    return _at_height(turbine, hub_height_m)


@remember(64)
def _at_height(turbine: Turbine, hub_height_m: float) -> Turbine:
    return replace(turbine, hub_height_m=hub_height_m)


@remember(1)
def _costs(study: Study) -> tuple[Floats, Floats]:
    """Investment and upkeep. The papers' cost model has no term for the tower's height."""
    investment, upkeep = kernels.cost_cells(
        study.depth_m, study.subsea_km, study.land_km, study.harbour_km
    )
    return read_only(investment), read_only(upkeep)


@remember(3)
def _full_load_hours(study: Study, turbine: Turbine) -> Floats:
    hours = full_load_hours(turbine, hub_mean_wind_ms(study, turbine.hub_height_m))
    return read_only(hours.astype(np.float32))


@remember(1)
def _no_damage(study: Study) -> Floats:
    return read_only(np.zeros(study.cell_count, np.float32))


@remember(10)
def _damage_ratio(study: Study, return_period_years: float, model: Vulnerability) -> Floats:
    return read_only(model.damage_cells(return_wind_ms(study, return_period_years)))


@remember(6)
def _lost_share(study: Study, return_period_years: float, model: Vulnerability) -> Floats:
    damage = _damage_ratio(study, return_period_years, model)
    return read_only(damage * _exposed_share(study, model))


@remember(1)
def _exposed_share(study: Study, model: Vulnerability) -> Floats:
    investment, _ = _costs(study)
    return (model.exposed_eur_mw(investment, study.depth_m) / investment).astype(np.float32)


def _buffers_km(study: Study, scenario: Scenario) -> tuple[float | None, ...]:
    """None for a layer that is switched off."""
    return tuple(
        scenario.buffer_km(layer) if scenario.excludes(layer) else None
        for layer in study.exclusions
    )


@remember(4)
def _exclusions(study: Study, buffers_km: tuple[float | None, ...]) -> tuple[Integers, Flags]:
    causes = np.zeros(study.cell_count, np.min_scalar_type(2 ** len(buffers_km) - 1))
    for bit, (layer, buffer_km) in enumerate(zip(study.exclusions, buffers_km, strict=True)):
        if buffer_km is not None:
            kernels.mark_excluded(layer.distance_km, buffer_km, bit, causes)
    return read_only(causes), read_only(causes != 0)

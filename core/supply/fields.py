"""Per-cell arrays that depend on only part of a scenario, so that most sliders reuse them."""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Integers, read_only
from ..damage import SHEAR_EXPONENT, Technology, height_factor, hub_gust_factor
from ..energy import full_load_hours
from ..memo import remember
from ..scenario import Scenario
from ..study.model import Study, Turbine
from . import kernels


class Economics(NamedTuple):
    """What a cell costs and yields before any storm."""

    investment_eur_mw: Floats
    om_eur_mw_yr: Floats
    full_load_hours: Floats


def turbine_of(study: Study) -> Turbine:
    return study.turbines[0]


def hub_mean_wind_ms(study: Study) -> Floats:
    hub_height_m = turbine_of(study).hub_height_m
    return study.mean_wind_ms * height_factor(hub_height_m, study.wind_height_m, SHEAR_EXPONENT)


@remember(1)
def economics(study: Study) -> Economics:
    investment, upkeep = kernels.cost_cells(
        study.depth_m, study.subsea_km, study.land_km, study.harbour_km
    )
    hours = full_load_hours(turbine_of(study), hub_mean_wind_ms(study)).astype(np.float32)
    return Economics(read_only(investment), read_only(upkeep), read_only(hours))


@remember(8)
def return_wind_ms(study: Study, return_period_years: float) -> Floats:
    return study.hazard.return_wind_ms(return_period_years)


def damage_ratio(study: Study, scenario: Scenario) -> Floats:
    if not scenario.apply_risk:
        return _no_damage(study)
    return _damage_ratio(study, scenario.return_period_years, scenario.damage_curve)


def exclusion_causes(study: Study, scenario: Scenario) -> Integers:
    """Bit k is set where the study's k-th exclusion layer rules a cell out."""
    return _exclusions(study, _buffers_km(study, scenario))[0]


def excluded(study: Study, scenario: Scenario) -> Flags:
    return _exclusions(study, _buffers_km(study, scenario))[1]


@remember(1)
def _no_damage(study: Study) -> Floats:
    return read_only(np.zeros(study.cell_count, np.float32))


@remember(10)
def _damage_ratio(study: Study, return_period_years: float, curve: Technology) -> Floats:
    wind_ms = return_wind_ms(study, return_period_years)
    gust_factor = hub_gust_factor(turbine_of(study).hub_height_m)
    return read_only(kernels.damage_cells(wind_ms, gust_factor, *map(float, curve)))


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

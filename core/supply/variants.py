"""A study under a scenario's storm record, drawn zones, and limits."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..common.arrays import read_only
from ..common.memo import derived, remember
from ..common.messages import InputError
from ..model.archives import archive_named, years_of
from ..model.exclusion_names import LIMIT_KEYS, check_layer_name
from ..model.scenario import Scenario
from ..model.settings.area import BUFFER_KEYS, Outline
from ..model.settings.storms import StormSettings
from ..model.study import Exclusion, Study
from ..model.turbine_choice import turbine_of
from ..readers.limits import MAX_EXCLUSION_LAYERS
from .climate import climate_of, warmed
from .forcing import forced_cells
from .limits import limits_of

_OWN_STORMS = StormSettings()
_NO_WARMING = _OWN_STORMS.model_dump(include={"warming_c", "warming_response"})


def study_under(study: Study, scenario: Scenario) -> Study:
    storms = scenario.part(StormSettings)
    if (unwarmed := storms.varied(**_NO_WARMING)) != _OWN_STORMS or scenario.zones:
        study = _variant(study, unwarmed, scenario.zones)
    if storms.warming_c:
        study = _warmed(study, storms)
    limits = tuple((limit.key, *limit.names) for limit in limits_of(study, scenario))
    return _with_limits(study, limits) if limits else study


def check_inputs(study: Study, scenario: Scenario) -> None:
    """Refuse, without pricing anything, a scenario that names what the study lacks."""
    if (scenario.first_year, scenario.last_year, scenario.archive) != (None, None, None):
        archive_named(study, scenario.archive).between(*years_of(study, scenario))
    radius_m = turbine_of(study, scenario).rotor_diameter_m / 2
    if scenario.hub_height_m is not None and scenario.hub_height_m <= radius_m:
        raise InputError(
            "At a hub height of {height:g} m the blades reach the sea. Choose over {radius:g} m.",
            height=scenario.hub_height_m,
            radius=radius_m,
        )
    own_keys = [layer.key for layer in study.exclusions]
    for name in scenario.zones:
        check_layer_name(name, own_keys)
    if scenario.forced_open:  # It refuses an outline that lies off the map.
        forced_cells(study, scenario.forced_open)
    keys = [*own_keys, *scenario.zones]
    limits = len(list(limits_of(study, scenario)))
    if len(keys) + limits > MAX_EXCLUSION_LAYERS:
        raise InputError("There is room for {most} exclusion layers.", most=MAX_EXCLUSION_LAYERS)
    moved = (
        key
        for key, field in BUFFER_KEYS.items()
        if getattr(scenario, field) != Scenario.model_fields[field].default
    )
    for key in (*scenario.buffers_km, *scenario.layers_on, *moved):
        if key not in keys:
            raise InputError(
                "There is no exclusion layer {name!r}. Choose from: {choices}.",
                name=key,
                choices=", ".join(keys),
            )


@remember(6)
def _variant(study: Study, storms: StormSettings, zones: Mapping[str, Outline]) -> Study:
    hazard, fallback = climate_of(study, storms)
    drawn = tuple(_zone(study, name, corners) for name, corners in zones.items())
    variant = replace(study, hazard=hazard, exclusions=study.exclusions + drawn, fallback=fallback)
    return derived(variant, study)


@remember(64)
def _warmed(study: Study, storms: StormSettings) -> Study:
    """It holds no array of its own, so one can be kept for each step of the slider."""
    return derived(replace(study, hazard=warmed(study.hazard, storms)), study)


@remember(16)
def _with_limits(study: Study, limits: tuple[tuple[str, str, str], ...]) -> Study:
    """As exclusion layers, so that each limit is named wherever causes are."""
    own = (layer for layer in study.exclusions if layer.key not in LIMIT_KEYS)
    named = (Exclusion(*names, False, 0.0, np.empty(0, np.float32)) for names in limits)
    return derived(replace(study, exclusions=(*own, *named)), study)


@remember(16)
def _zone(study: Study, name: str, corners: Outline) -> Exclusion:
    from ..build.geometry import distance_to_geometry_km
    from ..model.outline import outline_on_map

    outline = outline_on_map(study.grid, corners)
    distance_km = distance_to_geometry_km(study.grid, study.row, study.column, outline)
    return Exclusion(name, name, name, False, 0.0, read_only(distance_km))

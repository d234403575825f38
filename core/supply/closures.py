"""Which cells are closed to wind farms, and by which of the study's exclusion layers."""

from collections.abc import Mapping

import numpy as np

from ..common.arrays import Flags, Floats, Integers, read_only
from ..common.map_memo import remember_map
from ..common.memo import origin_of
from ..model.exclusion_names import CLASS_LIMIT_KEY, LIMIT_KEYS, STRENGTH_KEY
from ..model.scenario import Scenario
from ..model.settings.area import Outline
from ..model.study import Study
from .forcing import UNFORCEABLE_KEYS, forced_cells
from .limits import Limit, limits_of

_BY_STORMS = CLASS_LIMIT_KEY, STRENGTH_KEY

_Buffers = tuple[float | None, ...]
_Limits = tuple[Limit | None, ...]
_Areas = Mapping[str, Outline]


def exclusion_causes(study: Study, scenario: Scenario) -> Integers:
    """Bit k is set where the study's k-th exclusion layer rules a cell out."""
    if scenario.forced_open:
        return _causes_left(study, *_in_force(study, scenario), scenario.forced_open)
    return unforced_causes(study, scenario)


def unforced_causes(study: Study, scenario: Scenario) -> Integers:
    """As they would be if no area were forced open."""
    return _causes(study, *_in_force(study, scenario))


def excluded(study: Study, scenario: Scenario) -> Flags:
    return _excluded(study, *_in_force(study, scenario), scenario.forced_open)


def _in_force(study: Study, scenario: Scenario) -> tuple[_Buffers, _Limits]:
    """For each layer, its buffer or its limit. None for the other, and for what is switched off."""
    limits = {limit.key: limit for limit in limits_of(study, scenario) if limit.is_on}
    buffers_km = tuple(
        scenario.buffer_km(x) if x.key not in LIMIT_KEYS and scenario.excludes(x) else None
        for x in study.exclusions
    )
    return buffers_km, tuple(limits.get(layer.key) for layer in study.exclusions)


def _closed_by(study: Study, buffers_km: _Buffers, limits: _Limits) -> dict[int, Flags]:
    """By the number of each layer in force. What no storm moves is shared by all climates."""
    closed = {}
    for bit, (layer, km, limit) in enumerate(
        zip(study.exclusions, buffers_km, limits, strict=True)
    ):
        if limit:
            closed[bit] = _ruled_out(study if limit.key in _BY_STORMS else origin_of(study), limit)
        elif km is not None:
            closed[bit] = _within(layer.distance_km, km)
    return closed


@remember_map
def _within(distance_km: Floats, buffer_km: float) -> Flags:
    return read_only(distance_km <= np.float64(buffer_km))


@remember_map
def _ruled_out(study: Study, limit: Limit) -> Flags:
    return limit.rule(study, *limit.arguments)


@remember_map
def _causes(study: Study, buffers_km: _Buffers, limits: _Limits) -> Integers:
    causes = np.zeros(study.cell_count, np.min_scalar_type(2 ** len(limits) - 1))
    for bit, closed in _closed_by(study, buffers_km, limits).items():
        causes |= closed * causes.dtype.type(1 << bit)
    return read_only(causes)


@remember_map
def _causes_left(study: Study, buffers_km: _Buffers, limits: _Limits, forced: _Areas) -> Integers:
    causes = _causes(study, buffers_km, limits).copy()
    firm = sum(1 << bit for bit, x in enumerate(limits) if x and x.key in UNFORCEABLE_KEYS)
    causes[forced_cells(origin_of(study), forced)] &= firm
    return read_only(causes)


@remember_map
def _excluded(study: Study, buffers_km: _Buffers, limits: _Limits, forced: _Areas) -> Flags:
    """A comparison's curves differ mostly in what storms close, so the rest is joined first."""
    if forced:
        return read_only(_causes_left(study, buffers_km, limits, forced).astype(bool))
    closed = _closed_by(study, buffers_km, limits)
    stormy = [closed.pop(bit) for bit, x in enumerate(limits) if x and x.key in _BY_STORMS]
    shut = _any_of(origin_of(study), *closed.values())
    for layer in stormy:
        shut = read_only(shut | layer)
    return shut


@remember_map
def _any_of(study: Study, *layers: Flags) -> Flags:
    closed = np.zeros(study.cell_count, bool)
    for layer in layers:
        closed |= layer
    return read_only(closed)

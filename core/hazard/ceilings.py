"""Speeds that a step's wind cannot exceed. They are cheaper than the wind, and rule most out."""

import math
from functools import cache

import numpy as np

from ..common.arrays import Floats, read_only
from ..common.compiled import compiled
from .vortex import B_LIMITS, REACH_KM, RMAX_LIMITS_KM, wind_share
from .wind_field import Vector, flow, seen_from_centre, share_at

# These change the speed, never the result.
_ROWS_PER_B = 64
_COLUMNS_PER_RMAX = 32
_ROWS = int((B_LIMITS[1] - B_LIMITS[0]) * _ROWS_PER_B) + 1
_COLUMNS = int(REACH_KM / RMAX_LIMITS_KM[0] * _COLUMNS_PER_RMAX) + 1
_ROUNDING = 1e-6


@cache
def share_table() -> Floats:
    """The highest share of Holland's 1980 profile in each box of B and of radius over rmax."""
    return read_only(_tabulate())


@compiled
def _tabulate() -> Floats:
    """The share falls as B rises, and on both sides of rmax."""
    table = np.empty((_ROWS, _COLUMNS), np.float32)
    for row in range(_ROWS):
        least_b = B_LIMITS[0] + row / _ROWS_PER_B
        for column in range(_COLUMNS):
            nearest = min(max(_COLUMNS_PER_RMAX, column), column + 1) / _COLUMNS_PER_RMAX
            table[row, column] = wind_share(nearest, 1.0, least_b, 0.0) + _ROUNDING
    return table


@compiled
def _share_ceiling(step: np.void, radius_km: float, table: Floats) -> float:
    row = np.uint64((step["b"] - B_LIMITS[0]) * _ROWS_PER_B)
    column = np.uint64(min(radius_km * (_COLUMNS_PER_RMAX / step["rmax_km"]), _COLUMNS - 1))
    share: float = table[row, column]
    return share if step["slope_per_km"] == 0 else share_at(step, radius_km)


@compiled
def ceiling_at(step: np.void, place: Vector, table: Floats) -> float:
    """A speed that `wind_at` does not exceed, and is seldom far below."""
    east, north, _ = seen_from_centre(step, place)
    radius_km, east_ms, north_ms = flow(step, east, north)
    return _share_ceiling(step, radius_km, table) * math.sqrt(east_ms**2 + north_ms**2)


@compiled
def ceiling_around(step: np.void, place: Vector, within_km: float, table: Floats) -> float:
    """A speed that `wind_at` does not exceed within a short distance of a place.

    The profile is highest at the radius nearest to rmax. The ring's speed changes by at most the
    drift for each radian of bearing, and the bearing by less than within / (radius − within).
    """
    east, north, _ = seen_from_centre(step, place)
    radius_km, east_ms, north_ms = flow(step, east, north)
    inner_km, outer_km = radius_km - within_km, radius_km + within_km
    drift_ms = math.sqrt(step["drift_east_ms"] ** 2 + step["drift_north_ms"] ** 2)
    ring_ms: float = abs(step["rotation_ms"]) + drift_ms
    if inner_km > 0:
        here_ms = math.sqrt(east_ms * east_ms + north_ms * north_ms)
        ring_ms = min(ring_ms, here_ms + drift_ms * within_km / inner_km)
    return _share_ceiling(step, min(max(step["rmax_km"], inner_km), outer_km), table) * ring_ms

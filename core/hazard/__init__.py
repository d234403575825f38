"""From cyclone tracks to the wind of any return period."""

from .extremes import (
    MIN_FITTED_STORMS,
    MIN_RELIABLE_STORMS,
    Fits,
    critical_distance,
    fit_gumbel,
    fit_passes,
    fit_ratios,
    ks_distance,
    return_wind,
)
from .model import Hazard
from .peaks import FLOOR_MS, Peaks, storm_peaks
from .tracks import (
    CMA_CLASS_LOWER_MS,
    KNOT_MS,
    ONE_MINUTE_FACTOR,
    TEN_MINUTE_FACTOR,
    TWO_MINUTE_FACTOR,
    Tracks,
    hours_since_1970,
)
from .vortex import (
    DEFAULT_PROFILE,
    EARTH_RADIUS_KM,
    REACH_KM,
    Profile,
    ambient_pressure_hpa,
    pressure_deficit_hpa,
    radius_of_maximum_wind_km,
)
from .wind_field import wind_history

__all__ = [
    "CMA_CLASS_LOWER_MS",
    "DEFAULT_PROFILE",
    "EARTH_RADIUS_KM",
    "FLOOR_MS",
    "KNOT_MS",
    "MIN_FITTED_STORMS",
    "MIN_RELIABLE_STORMS",
    "ONE_MINUTE_FACTOR",
    "REACH_KM",
    "TEN_MINUTE_FACTOR",
    "TWO_MINUTE_FACTOR",
    "Fits",
    "Hazard",
    "Peaks",
    "Profile",
    "Tracks",
    "ambient_pressure_hpa",
    "critical_distance",
    "fit_gumbel",
    "fit_passes",
    "fit_ratios",
    "hours_since_1970",
    "ks_distance",
    "pressure_deficit_hpa",
    "radius_of_maximum_wind_km",
    "return_wind",
    "storm_peaks",
    "wind_history",
]

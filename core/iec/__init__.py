"""Design conditions after IEC 61400-1: turbine classes, gusts and changes of direction."""

from .classes import (
    CLASS_LIMITS_MS,
    CLASSES,
    REFERENCE_PERIOD_YEARS,
    TurbineClass,
    class_index,
    reference_wind_ms,
    storm_wind_at_height_ms,
)
from .gusts import (
    GUST_SECONDS,
    TURBULENCE_CLASSES,
    TURN_SECONDS,
    direction_change_deg,
    gust_amplitude_ms,
    gust_shape_ms,
    one_year_gust_ms,
    operating_gust_ms,
    turbulence_scale_m,
    turbulence_sigma_ms,
    turn_shape_deg,
)

__all__ = [
    "CLASSES",
    "CLASS_LIMITS_MS",
    "GUST_SECONDS",
    "REFERENCE_PERIOD_YEARS",
    "TURBULENCE_CLASSES",
    "TURN_SECONDS",
    "TurbineClass",
    "class_index",
    "direction_change_deg",
    "gust_amplitude_ms",
    "gust_shape_ms",
    "one_year_gust_ms",
    "operating_gust_ms",
    "reference_wind_ms",
    "storm_wind_at_height_ms",
    "turbulence_scale_m",
    "turbulence_sigma_ms",
    "turn_shape_deg",
]

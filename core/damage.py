"""Hong and Möller's damage curve (2012a, section 2.3; 2012b, section 5)."""

from typing import NamedTuple

from .common.compiled import compiled

GUST_FACTOR = 1.15
SHEAR_EXPONENT = 0.083
TOTAL_LOSS_GUST_MS = 75.0
# The share of the investment that a storm can destroy.
EXPOSED_SHARE = 0.55


class Technology(NamedTuple):
    threshold_ms: float
    scale: float


TECHNOLOGIES = {
    "tech_1": Technology(25.0, 1.0),
    "tech_2": Technology(34.0, 0.5),
    "tech_3": Technology(45.0, 0.2),
}

# Gust in m/s and damage ratio at the wind farms that the curve was fitted to.
OBSERVED_DAMAGE = ((45, 0.073), (57, 0.52), (67, 0.40), (68, 0.714), (74.1, 1.0), (87.6, 1.0))


@compiled
def height_factor(to_height_m: float, from_height_m: float, exponent: float) -> float:
    """The power law of wind with height."""
    return float((to_height_m / from_height_m) ** exponent)


def hub_gust_factor(hub_height_m: float) -> float:
    """From the 10-minute mean at 10 m to the 3-second gust at the hub."""
    return GUST_FACTOR * height_factor(hub_height_m, 10.0, SHEAR_EXPONENT)


@compiled
def damage_ratio(gust_ms: float, threshold_ms: float, scale: float) -> float:
    """Share of the exposed value lost. As published, it jumps from 0.843 to 1 at 75 m/s."""
    fitted = max(0.0002 * gust_ms * gust_ms - 0.0031 * gust_ms - 0.0494, 0.0)
    unscaled = 1.0 if gust_ms >= TOTAL_LOSS_GUST_MS else fitted
    return scale * unscaled if gust_ms > threshold_ms else 0.0


def chance_of_design_storm(return_period_years: float, lifetime_years: int) -> float:
    """The chance that the design wind is reached at least once in a farm's life."""
    return float(1 - (1 - 1 / return_period_years) ** lifetime_years)

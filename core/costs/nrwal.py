"""The parts of a farm in 2022 dollars per kW: the fits of NREL's NRWAL library, 2023 set.

The fits give nonsense outside their range, so `bottom_up.py` holds their inputs within it.
"""

import math
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from ..common.compiled import compiled

TURBINE_USD_KW = 1500.0
SHALLOWEST_INSTALLED_M = 10.0
FARTHEST_HARBOUR_KM = 500.0
# Ours. NREL tabulates 12 to 20 MW; the formulas stay sensible down to the papers' 5 MW.
TURBINE_LIMITS_MW = (5.0, 20.0)

_TABLE_MW = (12, 15, 18, 20)
_STRUCTURE_USD_KW = (299.10, 278.92, 260.09, 225.24)
_STRUCTURE_USD_KW_M = (6.1416, 5.4267, 4.8457, 4.2122)
_UPKEEP_FACTORS = (1.081, 1, 0.968, 0.968)


class Plant(NamedTuple):
    """A farm's size, and what follows from its turbines' size wherever it stands."""

    turbine_mw: float
    farm_mw: float
    structure_usd_kw: float
    structure_usd_kw_m: float
    floater_usd_mw: float
    upkeep_factor: float

    @classmethod
    @lru_cache(64)
    def of(cls, turbine_mw: float, farm_mw: float) -> Self:
        """Tabulated values are interpolated, and held at the table's ends."""
        turbine_mw = float(np.clip(turbine_mw, *TURBINE_LIMITS_MW))
        base, slope, upkeep = (
            float(np.interp(turbine_mw, _TABLE_MW, values))
            for values in (_STRUCTURE_USD_KW, _STRUCTURE_USD_KW_M, _UPKEEP_FACTORS)
        )
        floater = 4240 * turbine_mw**0.608 - 4000 + 1810.4
        return cls(turbine_mw, float(farm_mw), base, slope, floater, upkeep)


@compiled
def structure_usd_kw(floating: bool, depth_m: float, plant: Plant) -> float:
    """A fixed foundation, or a semisubmersible with its moorings."""
    if floating:
        return (plant.floater_usd_mw + 6.0953 * depth_m) / plant.turbine_mw
    return plant.structure_usd_kw + plant.structure_usd_kw_m * depth_m


@compiled
def structure_installation_usd_kw(floating: bool, d: float, p: float, plant: Plant) -> float:
    """`d` is the depth in m, and `p` the distance to a harbour in km."""
    if floating:
        usd = 23.658e6 + 11625 * d + 35450 * p
    else:
        usd = 176.86e6 - 2262e6 / d + 12080.7e6 / (d * d) + p * (257703 - 2558888 / d)
        usd *= math.exp(-0.21399 + 0.0575015 * plant.turbine_mw + 4.6144e-5 * d * d)
    return usd / (64000 * plant.turbine_mw)


@compiled
def turbine_installation_usd_kw(floating: bool, d: float, p: float, plant: Plant) -> float:
    """`d` is the depth in m, and `p` the distance to a harbour in km."""
    if floating:
        usd = 59.608e6 + 120833 * p
    else:
        by_depth = 1166745.7 + d * (-58333.39 + d * (1217.1 + d * (-10.57 + d * 0.03233)))
        usd = (57108119 + d * by_depth + 24987 * p) * (0.77973 + 0.071622 * plant.turbine_mw)
    return usd / (64000 * plant.turbine_mw)


@compiled
def port_usd_kw(floating: bool, d: float, p: float, plant: Plant) -> float:
    """The port and its staging. `d` is the depth in m, and `p` the distance to it in km."""
    if floating:
        usd = 15896470 + 2975 * d + 28266 * p
    else:
        usd = 7533930 + d * (-116296 + d * (1084.05 - 1.22 * d)) - 1425 * p
        usd /= 1 + d * (-0.0132 + 8.83e-5 * d) + p * (-5.34e-4 + 2.38e-7 * p)
    return 31250 / plant.farm_mw + usd / (80000 * plant.turbine_mw)


@compiled
def array_usd_kw(floating: bool, d: float, plant: Plant) -> float:
    """The cables between the turbines, in water `d` m deep."""
    if floating:
        unit = 604.47 + d * (0.54537 - 9.14e-5 * d)
    else:
        unit = 460.83 + d * (0.43254 - 7.25e-5 * d)
    return 2 * unit * (plant.farm_mw / plant.turbine_mw + 200) / plant.farm_mw


@compiled
def export_usd_kw(floating: bool, s: float) -> float:
    """`s` km of cable to the shore, with substations. It covers AC and DC alike, to 400 km."""
    if floating:
        return 315.3 + s * (7.416 + s * (-0.0205 + 2.85e-5 * s))
    return 280.3 + s * (7.469 + s * (-0.02184 + 3.01e-5 * s))


@compiled
def upkeep_usd_kw_yr(floating: bool, harbour_km: float, wave_m: float, plant: Plant) -> float:
    """It grows with the trip from the harbour and with the mean wave height, up to 3 m."""
    if floating:
        return plant.upkeep_factor * (72.293 + 0.028059 * harbour_km * wave_m)
    return plant.upkeep_factor * (83.454 + 0.0071967 * harbour_km * wave_m)

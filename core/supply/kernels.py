"""The loops over every cell. They hold no equation of their own."""

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..compiled import compiled
from ..costs import investment_eur_mw, levelised_cost_eur_mwh, upkeep_eur_mw_yr
from ..damage import EXPOSED_SHARE, damage_ratio


@compiled
def cost_cells(
    depth_m: Floats, subsea_km: Floats, land_km: Floats, harbour_km: Floats
) -> tuple[Floats, Floats]:
    """Investment in €/MW and upkeep in €/MW a year."""
    investment = np.empty(len(depth_m), np.float32)
    upkeep = np.empty(len(depth_m), np.float32)
    for cell in range(len(depth_m)):
        investment[cell] = investment_eur_mw(depth_m[cell], subsea_km[cell], land_km[cell])
        upkeep[cell] = upkeep_eur_mw_yr(harbour_km[cell])
    return investment, upkeep


@compiled
def damage_cells(wind_ms: Floats, gust_factor: float, threshold_ms: float, scale: float) -> Floats:
    damage = np.empty(len(wind_ms), np.float32)
    for cell in range(len(wind_ms)):
        damage[cell] = damage_ratio(gust_factor * wind_ms[cell], threshold_ms, scale)
    return damage


@compiled
def mark_excluded(distance_km: Floats, buffer_km: float, bit: int, causes: Integers) -> None:
    for cell in range(len(causes)):
        causes[cell] |= (distance_km[cell] <= buffer_km) << bit


@compiled
def price_cells(
    investment: Floats,
    upkeep: Floats,
    full_load_hours: Floats,
    damage: Floats,
    excluded: Flags,
    annuity: float,
    twh_per_hour: float,
) -> tuple[Floats, Floats]:
    """RLPC in €/MWh, and TWh a year on offer (0 where excluded)."""
    cost = np.empty(len(damage), np.float32)
    energy_twh = np.empty(len(damage), np.float32)
    for cell in range(len(damage)):
        loss = damage[cell]
        cost[cell] = levelised_cost_eur_mwh(
            investment[cell],
            upkeep[cell],
            full_load_hours[cell],
            annuity,
            EXPOSED_SHARE * loss,
            loss,
        )
    for cell in range(len(damage)):
        delivered_twh = full_load_hours[cell] * (1 - damage[cell]) * twh_per_hour
        energy_twh[cell] = delivered_twh * (1 - excluded[cell])  # A branch would not vectorise.
    return cost, energy_twh


@compiled
def sums(values: Floats, chosen: Flags) -> tuple[float, float]:
    """Of all the values, and of those chosen."""
    total = part = 0.0
    for cell in range(len(values)):
        total += values[cell]
        part += values[cell] * chosen[cell]
    return total, part

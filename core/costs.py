"""Investment, upkeep and levelised cost, in 2010 euros (Hong & Möller 2012b, section 2)."""

import math
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from .common.compiled import compiled

if TYPE_CHECKING:
    from .scenario import Scenario

TURBINE_EUR_MW = 1.1e6
OTHER_COST_SHARE = 0.1
DEEP_FOUNDATION_M = 25.0
SUBSEA_CABLE_MEUR_KM = 0.38
LAND_CABLE_MEUR_KM = 0.4
SUBSTATION_MEUR = 76.6
FARM_SIZE_MW = 600.0
# The published parabola peaks here and then falls; a farther harbour cannot be cheaper.
PEAK_UPKEEP_KM = 274.0
KW_PER_MW = 1000
# The site that a quoted investment or upkeep stands for. Its cable has no stretch over land.
REFERENCE_DEPTH_M = 30.0
REFERENCE_DISTANCE_KM = 40.0
_NO_COST = cast(float, np.float32(math.nan))


class CostModel(NamedTuple):
    """The published formulas' constants, and factors on those that vary from site to site."""

    turbine_eur_mw: float = TURBINE_EUR_MW
    foundation_scale: float = 1.0
    grid_scale: float = 1.0
    other_share: float = OTHER_COST_SHARE
    upkeep_scale: float = 1.0


PUBLISHED_COSTS = CostModel()


def cost_model(scenario: "Scenario") -> CostModel:
    """A reference figure scales the formulas as published. Edits and premiums come on top.

    So a dearer part always makes a dearer farm, and never cheapens the other parts.
    """

    def scale_to(cny_kw: float | None, published_eur_mw: float) -> float:
        if cny_kw is None:
            return 1.0
        return cny_kw * KW_PER_MW / scenario.cny_per_eur / published_eur_mw

    published = investment_eur_mw(REFERENCE_DEPTH_M, REFERENCE_DISTANCE_KM, 0.0, PUBLISHED_COSTS)
    level = scale_to(scenario.reference_investment_cny_kw, published) * (1 + scenario.premium)
    return CostModel(
        turbine_eur_mw=level * scenario.turbine_cost_eur_mw,
        foundation_scale=level * scenario.foundation_cost_scale,
        grid_scale=level * scenario.grid_cost_scale,
        other_share=scenario.other_cost_share,
        upkeep_scale=scale_to(
            scenario.reference_upkeep_cny_kw_yr, upkeep_eur_mw_yr(REFERENCE_DISTANCE_KM)
        ),
    )


@compiled
def foundation_eur_mw(depth_m: float) -> float:
    """The two published fits do not meet: the cost steps down at 25 m."""
    if depth_m < DEEP_FOUNDATION_M:
        return 1.4 * (499 * depth_m**2 + 6219 * depth_m + 311810)
    return 1.4 * (440 * depth_m**2 - 19695 * depth_m + 901691)


@compiled
def grid_eur_mw(subsea_km: float, land_km: float) -> float:
    cables_meur = SUBSEA_CABLE_MEUR_KM * subsea_km + LAND_CABLE_MEUR_KM * land_km
    return (cables_meur + SUBSTATION_MEUR) * 1e6 / FARM_SIZE_MW


@compiled
def turbine_and_foundation_eur_mw(depth_m: float, costs: CostModel) -> float:
    return costs.turbine_eur_mw + costs.foundation_scale * foundation_eur_mw(depth_m)


@compiled
def investment_eur_mw(depth_m: float, subsea_km: float, land_km: float, costs: CostModel) -> float:
    grid = costs.grid_scale * grid_eur_mw(subsea_km, land_km)
    return (turbine_and_foundation_eur_mw(depth_m, costs) + grid) / (1 - costs.other_share)


@compiled
def upkeep_eur_mw_yr(harbour_km: float) -> float:
    distance_km = min(harbour_km, PEAK_UPKEEP_KM)
    return 0.4 * (-0.29 * distance_km**2 + 159 * distance_km + 50415)


@compiled
def annuity_factor(discount_rate: float, lifetime_years: int) -> float:
    """Present value of 1 a year, (1 − (1 + i)^−n)/i, in a form that stays exact near i = 0."""
    if discount_rate == 0:
        return float(lifetime_years)
    return -math.expm1(-lifetime_years * math.log1p(discount_rate)) / discount_rate


@compiled
def levelised_cost_eur_mwh(
    investment: float,
    upkeep_yr: float,
    full_load_hours: float,
    annuity: float,
    risk_share: float,
    energy_loss: float,
) -> float:
    """RLPC from costs in € per MW; with no risk and no energy loss it is the LPC.

    `risk_share` is the lifetime loss over the investment. A cell that delivers nothing has no
    cost: NaN.
    """
    # No plain constant appears, so that single-precision arguments stay single, and twice as fast.
    delivered_mwh = full_load_hours - full_load_hours * energy_loss
    yearly_cost = (investment + investment * risk_share) / annuity + upkeep_yr
    return yearly_cost / (delivered_mwh if delivered_mwh > 0 else _NO_COST)

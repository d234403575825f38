"""What each part adds to one site's cost per MWh."""

from typing import NamedTuple

from .. import costs
from ..scenario import Scenario
from .site import Site


class CostBreakdown(NamedTuple):
    """In €/MWh. The first five sum to the LPC, and all seven to the RLPC."""

    turbine: float
    foundation: float
    grid: float
    other: float
    upkeep: float
    repairs: float
    lost_energy: float | None


def cost_breakdown(site: Site, scenario: Scenario) -> CostBreakdown | None:
    """None where the wind yields nothing at all."""
    if site.lpc_eur_mwh is None:
        return None
    annuity = costs.annuity_factor(scenario.discount_rate, scenario.lifetime_years)
    model = costs.cost_model(scenario)
    investment = site.investment_eur_mw
    per_mwh = 1 / (annuity * site.full_load_hours)
    repairs = site.risk_share * investment * per_mwh
    rlpc = site.rlpc_eur_mwh
    return CostBreakdown(
        turbine=model.turbine_eur_mw * per_mwh,
        foundation=model.foundation_scale * costs.foundation_eur_mw(site.depth_m) * per_mwh,
        grid=model.grid_scale * costs.grid_eur_mw(site.subsea_km, site.land_km) * per_mwh,
        other=model.other_share * investment * per_mwh,
        upkeep=site.om_eur_mw_yr / site.full_load_hours,
        repairs=repairs,
        lost_energy=None if rlpc is None else rlpc - site.lpc_eur_mwh - repairs,
    )

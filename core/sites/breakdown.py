"""One cell's investment, cost and energy, step by step."""

import numpy as np

from ..common.messages import Message
from ..costs.levelised import annuity_factor
from ..costs.nrwal import FARTHEST_HARBOUR_KM, SHALLOWEST_INSTALLED_M, TURBINE_LIMITS_MW
from ..energy.losses import energy_steps
from ..model.places import (
    DEEPEST_FLOATING_M,
    HIGHEST_MEAN_WAVE_M,
    LONGEST_EXPORT_KM,
    Places,
    mean_wave_m,
)
from ..model.settings.prices import by_component
from ..model.turbine_choice import mean_wind_factor, turbine_of
from ..supply.fields import costs_at, return_wind_ms, risk
from ..supply.result import Result
from .report import describe_cell


def investment_stack(result: Result, cell: int, with_storms: bool = True) -> dict[str, float]:
    """€/MW for each of the cost model's components: as built, or else as if no typhoon came."""
    study, scenario, cells = result.study, result.scenario, np.array([cell])
    wind_ms = return_wind_ms(study, scenario.return_period_years)[cells] * with_storms
    costs = costs_at(study, scenario, Places.of(study, cells), wind_ms)
    return {name: float(cost[0]) for name, cost in costs.components_eur_mw.items()}


def cost_breakdown(result: Result, cell: int) -> dict[str, float | None]:
    """In €/MWh: the components and `upkeep`, which sum to the LPC, then the typhoon bill's parts.

    All sum to the RLPC. A part is None where the cell delivers nothing.
    """
    scenario, site = result.scenario, describe_cell(result, cell)
    annuity = annuity_factor(scenario.discount_rate, scenario.lifetime_years)
    yearly = {name: x / annuity for name, x in investment_stack(result, cell, False).items()}
    yearly["upkeep"] = site.om_eur_mw_yr
    hours = site.full_load_hours if site.lpc_eur_mwh else None
    return {name: hours and cost / hours for name, cost in yearly.items()} | (
        site.typhoon_bill_eur_mwh
    )


def energy_breakdown(result: Result, cell: int) -> dict[str, float]:
    """Full-load hours: `gross`, then what is left after each loss in turn, `typhoons` last."""
    study, scenario = result.study, result.scenario
    places = Places.of(study, slice(cell, cell + 1))
    gross, kept = energy_steps(study, places, scenario, by_component(scenario))
    kept["typhoons"] = 1 - float(risk(study, scenario).at(slice(cell, cell + 1)).energy_loss[0])
    left = float(gross[0]) * np.cumprod([1, *(np.ravel(share)[0] for share in kept.values())])
    return dict(zip(("gross", *kept), map(float, left), strict=True))


def held_inputs(result: Result, cell: int) -> list[Message]:
    """Which of the cell's values lie outside the range of the cost model's fits, and are held."""
    study, scenario = result.study, result.scenario
    if not by_component(scenario):
        return []
    depth_m, subsea_km, _, harbour_km, wind_ms = (float(x[cell]) for x in Places.of(study))
    wave_m = mean_wave_m(wind_ms * mean_wind_factor(study, scenario, 10.0))
    rated_mw = turbine_of(study, scenario).rated_mw
    inputs = (
        (Message("Water depth, for installation"), depth_m, SHALLOWEST_INSTALLED_M, np.inf, "m"),
        (Message("Water depth"), depth_m, 0, DEEPEST_FLOATING_M, "m"),
        (Message("Cable under sea"), subsea_km, 0, LONGEST_EXPORT_KM, "km"),
        (Message("Harbour, by sea"), harbour_km, 0, FARTHEST_HARBOUR_KM, "km"),
        (Message("Mean wave height"), wave_m, 0, HIGHEST_MEAN_WAVE_M, "m"),
        (Message("Turbine"), rated_mw, *TURBINE_LIMITS_MW, "MW"),
    )
    return [
        Message(
            "{name}: {value:,.1f} {unit} is outside the cost model's range, and is priced as "
            "{held:,g} {unit}.",
            name=name, value=value, unit=unit, held=min(max(value, low), high),
        )
        for name, value, low, high, unit in inputs
        if not low <= value <= high
    ]  # fmt: skip

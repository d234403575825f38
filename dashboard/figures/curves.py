"""The cost-supply, marginal-cost and potential–risk charts."""

import math
from dataclasses import replace
from itertools import cycle

import numpy as np

from ...core import Result, Study
from ...core.common import Message
from ...core.model import (
    LOSS_METHOD_NAMES,
    SETTINGS,
    WINNING_BIDS_EUR_MWH,
    at_2010_costs,
    built_for_storm,
)
from ...core.supply import MAPS, Comparison, Curve
from ..words.wording import Unit, Wording
from .curve_axis import Axis, axis_in
from .methods import BY_DESIGN_STORM, HONG_ONLY
from .shapes import INK, SERIES_COLOURS, Chart, Guide, Series, Style

TECHNOLOGY_NAMES = {**SETTINGS["technology"].choices, "custom": Message("Your settings")}
COMPARISONS: dict[Comparison, Message] = {
    "constraints": Message("Marginal cost: risk and exclusions"),
    "return_period": Message("Marginal cost by return period"),
    "technology": Message("Marginal cost by technology"),
}
_CONSTRAINT_NAMES = {
    "neither": Message("Neither"),
    "exclusions": Message("Exclusions only"),
    "risk": Message("Risk only"),
    "both": Message("Risk and exclusions"),
}
_COMPARED_COLOURS = ("#009e73", "#0072b2", "#e69f00", "#882255", INK)
_LOWEST_COST_EUR_MWH = 40
CLOSE_TOP_EUR_MWH, _USUAL_TOP_EUR_MWH = 160, 250
_TOPS_EUR_MWH = (CLOSE_TOP_EUR_MWH, _USUAL_TOP_EUR_MWH, 500, 1000, 2500, 5000, 10_000)
# Present-day costs are about a quarter of those of 2010, and the cost axis shrinks with them.
_TOP_SCALE_TODAY = 0.24
_LOWEST_TODAY_EUR_MWH = 20
_CLOSE_STEP_EUR_MWH = 5
_FARTHEST_TARGET_IN_POTENTIALS = 2


def region_name(result: Result, say: Wording) -> str:
    return say.name(result.province or result.study)


def province_colours(study: Study) -> dict[str, str]:
    return dict(zip((place.name for place in study.provinces), cycle(SERIES_COLOURS)))


def supply_chart(
    result: Result, say: Wording, whole: bool = False, axis: Axis | None = None
) -> Chart:
    study, factor = result.study, say.unit("cost").factor
    axis, colours = axis or axis_in(say), province_colours(study)
    total = result.supply_curve()
    series = [curve_series(region_name(result, say), total, factor, INK, "bold", axis=axis)]
    if result.province is None and len(study.provinces) > 1:
        series += [
            curve_series(say.name(study.province_named(name)), x, factor, colours[name], axis=axis)
            for name, x in result.province_curves().items()
        ]
    title = say("Cost-supply curve") if result.province else say("Cost-supply curves by province")
    costs = [result.total.marginal_cost_eur_mwh]
    return cost_chart(result, say, title, series, costs, whole, axis=axis)


def marginal_cost_chart(
    result: Result,
    say: Wording,
    by: Comparison = "constraints",
    whole: bool = False,
    axis: Axis | None = None,
) -> Chart:
    """Each curve's label carries its cost at the target."""
    axis, unit = axis or axis_in(say), say.unit("cost")
    supplies = result.marginal_cost_curves(by)
    series = []
    for (key, supply), colour in zip(supplies.items(), cycle(_COMPARED_COLOURS)):
        if by == "return_period" and key not in LOSS_METHOD_NAMES:
            name = say("{years} years", years=key)
        else:
            name = say((_CONSTRAINT_NAMES | TECHNOLOGY_NAMES | LOSS_METHOD_NAMES)[key])
        label = f"{name}: {unit.number(supply.marginal_cost_eur_mwh)}"
        series.append(curve_series(label, supply.curve, unit.factor, colour, axis=axis))
    costs = [supply.marginal_cost_eur_mwh for supply in supplies.values()]
    chart = cost_chart(
        result, say, say(COMPARISONS[by]), series, costs, whole, CLOSE_TOP_EUR_MWH, axis=axis
    )
    if built_for_storm(result.scenario):
        return chart if whole or at_2010_costs(result.scenario) else _close_up(chart, costs, unit)
    if by == "technology" and result.scenario.vulnerability != "hong":
        return replace(chart, note=say(HONG_ONLY))
    if by == "return_period" and result.scenario.loss_method == "expected":
        return replace(chart, note=say(BY_DESIGN_STORM))
    return chart


def _close_up(chart: Chart, costs: list[float | None], unit: Unit) -> Chart:
    """Today's curves lie a few percent apart, and would merge on the usual cost axis."""
    met = [cost * unit.factor for cost in costs if cost is not None]
    if not met:
        return chart
    step = _CLOSE_STEP_EUR_MWH * unit.factor
    low = step * math.floor(min(line.y[0] for line in chart.series if len(line.y)) / step)
    high = step * math.ceil(1.12 * max(met) / step)
    guides = tuple(x for x in chart.guides if x.axis == "x" or low < x.value < high)
    return replace(chart, y_range=(low, high), guides=guides)


def with_legend_note(chart: Chart, say: Wording) -> Chart:
    """For an export, which has no page around it to explain the numbers in its legend."""
    unit = say.unit("cost").label
    legend = say("The legend gives each curve's cost at the target, in {unit}.", unit=unit)
    return replace(chart, note=f"{legend} {chart.note}".strip())


def potential_risk_chart(result: Result, say: Wording, axis: Axis | None = None) -> Chart:
    axis, share = axis or axis_in(say), say.unit("share")
    curve = result.potential_risk_curve()
    return Chart(
        say("Potential–risk curve"),
        axis.label(say)
        if axis.in_gw
        else say.unit("energy").heading(say("Energy before typhoon losses")),
        share.heading(say("Risk as a share of investment")),
        (0, axis.potential(result)),
        (0, 1.2 * share.factor * MAPS["risk"].limits_under(result.scenario)[1]),
        (
            curve_series(
                region_name(result, say), curve, share.factor, "#d55e00", "bold", axis=axis
            ),
        ),
        (Guide("x", axis.target(result), say("Target")),),
        province=result.province,
    )


def curve_series(
    label: str, curve: Curve, factor: float, colour: str, style: Style = "line", *, axis: Axis
) -> Series:
    """Begin the line at zero, at the first cell's value."""
    supplied = np.concatenate([curve.value[:1] * 0, axis.along(curve)])
    value = np.concatenate([curve.value[:1], curve.value])
    return Series(label, supplied, value * factor, colour, style)


def cost_chart(
    result: Result,
    say: Wording,
    title: str,
    series: list[Series],
    marginal_costs: list[float | None],
    whole: bool = False,
    least_top: float = _USUAL_TOP_EUR_MWH,
    *,
    axis: Axis,
) -> Chart:
    """Axes move in coarse steps, and only to keep the target's costs in sight."""
    unit, tariff = say.unit("cost"), result.scenario.tariff_eur_mwh
    potential, target = axis.potential(result), axis.target(result)
    dearest = max(cost for cost in [*marginal_costs, tariff] if cost is not None)
    is_2010 = at_2010_costs(result.scenario)
    scale = 1 if is_2010 else _TOP_SCALE_TODAY
    needed = max(1.15 * dearest, scale * (2 * _USUAL_TOP_EUR_MWH if whole else least_top))
    top = next((scale * step for step in _TOPS_EUR_MWH if scale * step >= needed), needed)
    lowest = (_LOWEST_COST_EUR_MWH if is_2010 else _LOWEST_TODAY_EUR_MWH) * unit.factor
    cheapest = min([lowest, *(s.y[0] for s in series if len(s.y))])
    reach = potential if whole else min(2.5 * _steady(result, axis, target), potential)
    # Room for a target far beyond all the sea would squeeze the curves against the axis.
    is_in_sight = target <= _FARTHEST_TARGET_IN_POTENTIALS * potential
    low_bid, *other_bids = WINNING_BIDS_EUR_MWH
    bids = (
        Guide("y", low_bid * unit.factor, say("Winning bids of 2010"), faint=True),
        *(Guide("y", bid * unit.factor, faint=True) for bid in other_bids),
    )
    return Chart(
        title,
        axis.label(say),
        unit.heading(say("Cost")),
        (0, max(reach, 1.05 * target * is_in_sight, 0.002 * potential)),
        (0 if cheapest < lowest else lowest, top * unit.factor),
        tuple(series),
        (
            *([Guide("x", target, say("Target"))] if is_in_sight else []),
            Guide("y", tariff * unit.factor, say("Tariff {value}", value=unit.number(tariff))),
            *(bids if is_2010 else ()),
        ),
        note="" if is_in_sight else say("The target lies far beyond this chart's right edge."),
        province=result.province,
    )


def _steady(result: Result, axis: Axis, target: float) -> float:
    """In the unit that it is not set in, a target moves with every slider. The axis must not."""
    if not target or axis.in_gw == (result.scenario.target_basis == "capacity"):
        return target
    factor = axis.unit.factor
    return factor * float(2 ** (np.round(2 * np.log2(target / factor)) / 2))

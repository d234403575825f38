"""The provincial plan: its table, whole and in two halves that fit a page, and its curves."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ....core import Result
from ....core.common import Message
from ....core.model import (
    DONGHAI_BRIDGE_TARIFF_EUR_MWH,
    TARIFFS_ABROAD_EUR_MWH,
    WINNING_BIDS_EUR_MWH,
)
from ....core.planning import PlanRow, plan_rows
from ...figures.curve_axis import Axis, axis_of
from ...figures.curves import CLOSE_TOP_EUR_MWH, cost_chart, curve_series, province_colours
from ...figures.exportable import Exportable
from ...figures.provincial_plan import (
    ILLUSTRATIVE,
    is_illustrative,
    plan_table,
    row_name,
    shortfalls,
)
from ...figures.shapes import INK, Chart, Series, Table
from ...state.store import Frame
from ...words.wording import Wording

_COUNTRIES = {
    "Germany": Message("Germany"),
    "Spain": Message("Spain"),
    "Ireland": Message("Ireland"),
    "France": Message("France"),
    "Greece": Message("Greece"),
    "Denmark": Message("Denmark"),
}


def tariff_context(say: Wording) -> str:
    unit, comma = say.unit("cost"), say.either(", ", "、")
    # These were published in whole euros.
    rounded = replace(unit, decimals=unit.decimals - 1)
    abroad = (
        f"{say(_COUNTRIES[country])} {'–'.join(map(rounded.number, tariffs))}"
        for country, tariffs in TARIFFS_ABROAD_EUR_MWH.items()
    )
    return say(
        "Around 2010, in {unit}: Donghai Bridge {tariff}; winning bids {bids}; {abroad}.",
        unit=unit.label
        if say.currency == "eur"
        else say("{unit} converted from euros", unit=unit.label),
        tariff=unit.number(DONGHAI_BRIDGE_TARIFF_EUR_MWH),
        bids=comma.join(map(unit.number, WINNING_BIDS_EUR_MWH)),
        abroad=comma.join(abroad),
    )


def plan_chart(result: Result, rows: Sequence[PlanRow], say: Wording, axis: Axis) -> Chart:
    """The curve of each row that has a target, with that target as a point on it."""
    factor = say.unit("cost").factor
    colours = province_colours(result.study)
    curves = result.province_curves()
    planned = [(row, row.build) for row in rows if row.build and row.kind != "total"]
    series, largest = [], 0.0
    for row, build in planned:
        built = axis.unit.factor * (build.capacity_gw if axis.in_gw else build.energy_twh)
        largest = max(largest, built)
        curve = result.joint_curve() if row.kind == "joint" else curves[row.name]
        colour, cost = colours.get(row.name, INK), row.summary.marginal_cost_eur_mwh
        series.append(curve_series(row_name(result, row, say), curve, factor, colour, axis=axis))
        if cost is not None:
            point = np.array([built]), np.array([cost * factor])
            name = say("Target of {name}", name=row_name(result, row, say))
            series.append(Series("", *point, colour, "points", name=name))
    costs = [row.summary.marginal_cost_eur_mwh for row, _ in planned]
    title = say("Supply curves, with each target as a point")
    chart = cost_chart(result, say, title, series, costs, least_top=CLOSE_TOP_EUR_MWH, axis=axis)
    return replace(
        chart,
        x_range=(0, 1.6 * largest) if largest else chart.x_range,
        guides=tuple(guide for guide in chart.guides if guide.axis == "y"),
        note="",
    )


def _curves(frame: Frame) -> Chart:
    result, say = frame.result, frame.say
    rows = plan_rows(result)
    notes = shortfalls(result, rows, say) + [say(ILLUSTRATIVE)] * is_illustrative(result)
    return replace(plan_chart(result, rows, say, axis_of(frame)), note=" ".join(notes))


def _table(frame: Frame, targets: bool = True, sea: bool = True) -> Table:
    return plan_table(frame.result, frame.say, targets, sea)


FIGURES = {
    "table": Exportable(Message("Provincial plan"), _table),
    "plan_targets": Exportable(
        Message("Provincial plan: targets and costs"), partial(_table, sea=False)
    ),
    "plan_sea": Exportable(
        Message("Provincial plan: resource, exclusions and risk"),
        partial(_table, targets=False),
    ),
    "plan_curves": Exportable(Message("Provincial plan: supply curves"), _curves),
}

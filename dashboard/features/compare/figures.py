"""Scenario B against the pinned scenario A, and variants of one scenario side by side."""

from dataclasses import replace

import numpy as np

from ....core import Result, Scenario, evaluate
from ....core.common import Flags, Floats, InputError, Message
from ....core.model import (
    PUBLISHED_RETURN_PERIODS,
    REFERENCE_PERIOD_YEARS,
    TECHNOLOGIES,
    at_2010_costs,
    built_for_storm,
)
from ....core.planning import Pair, compare
from ....core.supply import MAPS, MapStyle, longest_period_years
from ...figures.curve_axis import Axis, axis_of
from ...figures.curves import (
    TECHNOLOGY_NAMES,
    cost_chart,
    curve_series,
    region_name,
    with_legend_note,
)
from ...figures.exportable import Exportable
from ...figures.maps import excluded_cells, exclusion_name, layer_map, palette
from ...figures.methods import BY_DESIGN_STORM, HONG_ONLY
from ...figures.shapes import (
    AVAILABLE,
    EXCLUDED,
    INK,
    Chart,
    ColourScale,
    Column,
    Guide,
    Map,
    MapSet,
    Overlay,
    Table,
)
from ...state.store import Frame
from ...words.settings import changed_settings
from ...words.wording import Wording

_A_COLOUR, _B_COLOUR = "#0072b2", "#d55e00"
_OPENED_COLOUR, _CLOSED_COLOUR = "#e8d21d", INK
# The difference scale reaches this share of the layer's own range, each way. Between the costs of
# 2010 and today's, it reaches the whole of it.
_DIFFERENCE_REACH = 0.25
# These have no value where a storm destroys the whole farm.
_WITH_RISK = ("rlpc", "typhoon_bill", "margin")
_MOST_SETTINGS_ON_TOP = 3


def pair_of(frame: Frame) -> Pair:
    if frame.view.pinned is None:
        raise InputError(
            "Nothing is pinned to compare with. On the Compare tab, press “Pin as A”, "
            "then change the settings."
        )
    return compare(frame.view.pinned, frame.result)


def difference_map(pair: Pair, key: str, say: Wording, shade_excluded: bool = True) -> Map:
    if key == "exclusions":
        return _exclusion_changes(pair, say)
    layer = MAPS[key]
    unit = say.unit(layer.unit)
    if layer.unit == "share":
        unit = replace(unit, label=say("percentage points"))
    if key == "iec_class":
        unit = replace(unit, label=say("classes"))
    difference = pair.difference(layer.layer)

    def unusable(result: Result) -> Flags:
        lost = np.isnan(result.layer("rlpc_eur_mwh")) & (key in _WITH_RISK or shade_excluded)
        return np.asarray(lost | (excluded_cells(result) & shade_excluded))

    in_a, in_b = unusable(pair.a), unusable(pair.b)
    overlays: tuple[Overlay, ...] = (
        Overlay(say("Excluded or lost in both"), EXCLUDED, 0.92, in_a & in_b),
        Overlay(say("Excluded or lost in B only"), _CLOSED_COLOUR, 1.0, in_b & ~in_a),
        Overlay(say("Excluded or lost in A only"), _OPENED_COLOUR, 1.0, in_a & ~in_b),
    )
    if key == "wind_return_period":
        rare = [
            x.layer(layer.layer) >= longest_period_years(x.study.hazard) for x in (pair.a, pair.b)
        ]
        untold = (rare[0] | rare[1]) & ~in_a & ~in_b
        difference = np.where(rare[0] | rare[1], np.float32(np.nan), difference)
        overlays = (Overlay(say("Too rare to tell in A or B"), AVAILABLE, 1.0, untold), *overlays)
    limits = (layer.limits_under(result.scenario) for result in (pair.a, pair.b))
    same_era = at_2010_costs(pair.a.scenario) == at_2010_costs(pair.b.scenario)
    reach = (
        (_DIFFERENCE_REACH if same_era else 1)
        * max(high - low for low, high in limits)
        * unit.factor
    )
    values = difference * np.float32(unit.factor)
    scale = ColourScale(palette("RdBu_r"), -reach, reach)
    note = say("Red: higher in B. Blue: lower in B. Larger changes take the end colours.")
    if layer.classes:
        values, scale = _class_changes(pair, layer, say)
        note = say(layer.note)
    if not (np.abs(pair.difference(layer.layer)) > 0).any():
        note = say("This layer has the same values in A and B.")
        if (in_a != in_b).any():
            note = say("A and B differ here only in which sea can be used.")
    return Map(
        pair.b.study,
        pair.b.province,
        say("B − A: {layer}", layer=layer.title),
        unit,
        values,
        scale,
        tuple(overlay for overlay in overlays if overlay.covers.any()),
        note=f"{note} {_region_note(pair, say)}".strip(),
    )


def comparison_curves(pair: Pair, say: Wording, whole: bool, axis: Axis) -> Chart:
    """Each curve's label carries its cost at its own target. The axes hold both scenarios."""
    unit, results = say.unit("cost"), (pair.a, pair.b)
    costs = [result.total.marginal_cost_eur_mwh for result in results]
    a, b = (result.supply_curve() for result in results)
    series = [
        curve_series(f"A: {unit.text(costs[0])}", a, unit.factor, _A_COLOUR, "bold", axis=axis),
        curve_series(f"B: {unit.text(costs[1])}", b, unit.factor, _B_COLOUR, "line", axis=axis),
    ]
    title = say("Supply in A and B")
    charts = [cost_chart(x, say, title, series, costs, whole, axis=axis) for x in results]
    guides = charts[1].guides
    target_a, target_b = map(axis.target, results)
    if target_a != target_b:
        guides = (
            Guide("x", target_a, say("Target of {name}", name="A")),
            Guide("x", target_b, say("Target of {name}", name="B")),
            *(guide for guide in guides if guide.axis == "y"),
        )
    lows, highs = zip(*(chart.y_range for chart in charts), strict=True)
    return replace(
        charts[1],
        x_range=max(chart.x_range for chart in charts),
        y_range=(min(lows), max(highs)),
        guides=guides,
        note=f"{_region_note(pair, say)} {_money_note(pair, say)}".strip(),
    )


def comparison_table(pair: Pair, say: Wording) -> Table:
    """Units differ from row to row, so the cells are text."""
    settings = changed_settings(pair.a, pair.b, say)
    changed = [(*setting, "") for setting in settings]
    figures: list[tuple[str, str, str, str]] = []
    for (title, kind, a), (_, _, b) in zip(_figures(pair.a), _figures(pair.b), strict=True):
        unit = say.unit(kind)
        change = unit.number(None if a is None or b is None else b - a, sign=True)
        # The first is the marginal cost, whose absence is the answer.
        missing = unit.number(None) if figures else say("target not met")
        in_a, in_b = (missing if x is None else unit.number(x) for x in (a, b))
        figures.append((unit.heading(say(title)), in_a, in_b, change))
    # A long list of settings would push the answer out of sight.
    rows = changed + figures if len(changed) <= _MOST_SETTINGS_ON_TOP else figures + changed
    notes = [_region_note(pair, say), _money_note(pair, say)]
    if not settings:
        notes.append(say("A and B have the same settings. Change one in the sidebar to make B."))
    if any(result.total.marginal_cost_eur_mwh is None for result in (pair.a, pair.b)):
        notes.append(say("Where the target is not met, the bill is that of all the available sea."))
    if settings and pair.a.scenario.apply_risk and pair.b.scenario.apply_risk:
        notes.append(
            say(
                "“Typhoons add” is at the margin, and counts any sea closed as too stormy. The "
                "bill is a mean over what is built, so the two can move in opposite ways."
            )
        )
    return Table(
        say("Changes from A to B: {region}", region=region_name(pair.b, say)),
        (Column(say("Quantity")), Column("A"), Column("B"), Column("B − A")),
        tuple(rows),
        " ".join(filter(None, notes)),
    )


def return_period_maps(frame: Frame) -> MapSet:
    """Unless farms are built for it, a return period enters only as a design storm."""
    say, scenario = frame.say, frame.scenario
    if not built_for_storm(scenario):
        scenario = scenario.replace(loss_method="design_event")
    variants = {
        say("{years} years", years=years): scenario.replace(return_period_years=years)
        for years in PUBLISHED_RETURN_PERIODS
    }
    title = say("{layer}, by return period", layer=MAPS[frame.view.layer].title)
    meaning = say(
        "Each farm is built for the storm of that return period. Under {years} years it can look "
        "cheaper, but cannot be certified.",
        years=REFERENCE_PERIOD_YEARS,
    )
    return _side_by_side(frame, title, variants, meaning)


def technology_maps(frame: Frame) -> MapSet:
    variants = {
        frame.say(TECHNOLOGY_NAMES[key]): frame.scenario.with_technology(key)
        for key in TECHNOLOGIES
    }
    title = frame.say("{layer}, by technology", layer=MAPS[frame.view.layer].title)
    meaning = frame.say(
        "A technology is the strongest turbine on offer ({winds} m/s at the hub). It decides which "
        "sea is open, and not what open sea costs.",
        winds=" / ".join(f"{x.strongest_turbine_ms:g}" for x in variants.values()),
    )
    return _side_by_side(frame, title, variants, meaning)


def legend_of(maps: MapSet) -> Map:
    """One map that stands for all in a legend: it has every overlay that any of them has."""
    overlays = {overlay.label: overlay for each in maps.maps for overlay in each.overlays}
    return replace(maps.maps[0], title=maps.title, overlays=tuple(overlays.values()))


def _side_by_side(frame: Frame, title: str, variants: dict[str, Scenario], meaning: str) -> MapSet:
    """`meaning` says what the variants are where farms are built for their own storm."""
    say, view = frame.say, frame.view
    maps = []
    for name, scenario in variants.items():
        result = evaluate(frame.study, scenario.replace(apply_risk=True))
        cost = result.total.marginal_cost_eur_mwh
        words = say("target not met") if cost is None else say.unit("cost").text(cost)
        figure = layer_map(result, view.layer, say, view.shade_excluded)
        maps.append(replace(figure, title=f"{name} · {words}"))
    notes = [
        say(
            "Each title gives the marginal cost of the target ({target}), with typhoon risk.",
            target=say.unit("capacity").text(frame.result.target.gw),
        ),
        say(MAPS[view.layer].note_under(scenario)),
    ]
    if built_for_storm(scenario):
        notes.append(meaning)
    if scenario.loss_method != frame.scenario.loss_method:
        notes.append(say(BY_DESIGN_STORM))
    if any(x.vulnerability != frame.scenario.vulnerability for x in variants.values()):
        notes.append(say(HONG_ONLY))
    first, last = maps[0], maps[-1]
    if np.array_equal(first.values, last.values, equal_nan=True) and _shaded(first) == _shaded(
        last
    ):
        notes.append(say("This layer is the same in all of these maps."))
    return MapSet(title, tuple(maps), " ".join(notes))


def _shaded(figure: Map) -> list[int]:
    return [int(overlay.covers.sum()) for overlay in figure.overlays]


def _class_changes(pair: Pair, layer: MapStyle, say: Wording) -> tuple[Floats, ColourScale]:
    """One class less another means nothing, so a cell that changes takes its class in B."""
    in_a, in_b = (result.layer(layer.layer) for result in (pair.a, pair.b))
    names = (say("Same in both"), *(say("{name} in B only", name=x) for x, _ in layer.classes))
    colours = (AVAILABLE, *(colour for _, colour in layer.classes))
    values = np.where(in_a == in_b, 0, in_b + 1).astype(np.float32)
    return values, ColourScale(colours, -0.5, len(names) - 0.5, names)


def _causes(result: Result, cells: Flags, say: Wording) -> str:
    """Each scenario has its own list of causes, so their bits cannot be compared."""
    causes, cell_km2 = result.layer("exclusion_causes")[cells], result.study.grid.cell_area_km2
    counts = {
        exclusion_name(layer, say): np.count_nonzero(causes & (1 << bit))
        for bit, layer in enumerate(result.study.exclusions)
    }
    return "; ".join(
        f"{name}, {say.unit('area').text(count * cell_km2)}"
        for name, count in sorted(counts.items(), key=lambda x: -x[1])
        if count
    )


def _exclusion_changes(pair: Pair, say: Wording) -> Map:
    names = say("Open in both"), say("Newly opened in B"), say("Newly closed in B")
    colours = AVAILABLE, _OPENED_COLOUR, _CLOSED_COLOUR, EXCLUDED
    classes = excluded_cells(pair.a) + 2 * excluded_cells(pair.b)
    area_km2 = np.bincount(classes, minlength=4) * pair.b.study.grid.cell_area_km2
    note = say(
        "B opens {opened} of sea and closes {closed}.",
        opened=say.unit("area").text(area_km2[1]),
        closed=say.unit("area").text(area_km2[2]),
    )
    for name, result, only_there in (("A", pair.a, classes == 1), ("B", pair.b, classes == 2)):
        if only_there.any():
            causes = _causes(result, only_there, say)
            note += " " + say(
                "Closed in {name} only, by cause: {causes}.", name=name, causes=causes
            )
    return Map(
        pair.b.study,
        pair.b.province,
        say("Exclusions, from A to B"),
        say.unit(None),
        classes.astype(np.float32),
        ColourScale(colours, -0.5, 3.5, (*names, say("Closed in both"))),
        note=f"{note} {_region_note(pair, say)}".strip(),
    )


def _figures(result: Result) -> list[tuple[Message, str, float | None]]:
    total, scenario = result.total, result.scenario
    typhoons = result.typhoons_add_eur_mwh if scenario.apply_risk else 0.0
    exclusions = result.exclusions_add_eur_mwh if scenario.apply_exclusions else 0.0
    bill = result.typhoon_bill
    return [
        (Message("Marginal cost of the target"), "cost", total.marginal_cost_eur_mwh),
        (Message("Typhoons add"), "cost", typhoons),
        (Message("Mean typhoon bill"), "cost", None if bill is None else bill.total),
        (Message("Exclusions add"), "cost", exclusions),
        (Message("Available energy"), "energy", total.available_twh),
        (Message("Target"), "energy", total.target_twh),
        (Message("Capacity chosen"), "capacity", total.chosen_gw),
    ]


def _money_note(pair: Pair, say: Wording) -> str:
    rate_a, rate_b = (result.scenario.cny_per_eur for result in (pair.a, pair.b))
    if say.currency != "cny" or rate_a == rate_b:
        return ""
    return say(
        "Both are shown at B's rate of {b:g} CNY to the euro. A's own is {a:g}.", a=rate_a, b=rate_b
    )


def _region_note(pair: Pair, say: Wording) -> str:
    if not pair.moved:
        return ""
    return say(
        "A was pinned for another region. Both are compared on B's ({region}), and A's own "
        "target is set aside.",
        region=region_name(pair.b, say),
    )


def _difference(frame: Frame) -> Map:
    return difference_map(pair_of(frame), frame.view.layer, frame.say, frame.view.shade_excluded)


def _curves(frame: Frame) -> Chart:
    chart = comparison_curves(pair_of(frame), frame.say, frame.view.whole_curves, axis_of(frame))
    return with_legend_note(chart, frame.say)


def _changes(frame: Frame) -> Table:
    return comparison_table(pair_of(frame), frame.say)


FIGURES = {
    "difference": Exportable(Message("Difference map, B − A"), _difference),
    "comparison_curves": Exportable(Message("Supply in A and B"), _curves),
    "comparison_table": Exportable(Message("Table of changes"), _changes),
    "return_period_maps": Exportable(Message("Four return periods"), return_period_maps),
    "technology_maps": Exportable(Message("Three technologies"), technology_maps),
}

from itertools import pairwise

import numpy as np
import pytest
from pyproj import Geod

from galeward.core import Scenario, evaluate, preset
from galeward.core.common.messages import InputError
from galeward.core.hazard.nearby_storms import NEAR_KM, cma_class, storms_near_region
from galeward.core.planning import compare
from galeward.core.portfolio.storm_search import find_storm
from galeward.core.supply.layers import MAPS
from galeward.core.vulnerability.hong import OBSERVED_DAMAGE
from galeward.dashboard.features.compare import figures as comparison
from galeward.dashboard.features.storms import figures as storms
from galeward.dashboard.figures.curves import supply_chart
from galeward.dashboard.page.tabs import WholeView
from galeward.dashboard.state.store import Frame
from galeward.dashboard.words.wording import Wording

A = Scenario(province="Fujian")
TODAY = preset("present_day").replace(province="Fujian")


def build(study, name, scenario=A, **view):
    return (comparison.FIGURES | storms.FIGURES)[name].build(
        Frame(study, scenario, WholeView(**view))
    )


def test_difference_is_b_less_a_in_the_readers_money(study):
    b = A.replace(return_period_years=500, buffer_shore_km=2)
    figure = build(study, "difference", b, pinned=A, currency="cny")
    cost_a, cost_b = (evaluate(study, each).layer("rlpc_eur_mwh") for each in (A, b))
    np.testing.assert_allclose(figure.values, (cost_b - cost_a) * A.cny_per_eur / 1000, rtol=1e-5)
    has_a, has_b = (evaluate(study, each).layer("available_twh") > 0 for each in (A, b))
    overlays = {overlay.label: overlay.covers for overlay in figure.overlays}
    assert np.array_equal(overlays["Excluded or lost in B only"], has_a & ~has_b)
    assert np.array_equal(overlays["Excluded or lost in A only"], has_b & ~has_a)


@pytest.mark.parametrize("layer", [key for key in MAPS if key != "exclusions"])
def test_a_scenario_does_not_differ_from_itself(study, layer):
    figure = build(study, "difference", pinned=A, layer=layer)
    assert not np.nan_to_num(figure.values).any()
    if MAPS[layer].classes:
        assert figure.scale.classes[0] == "Same in both"
    else:
        assert figure.scale.low == -figure.scale.high
    assert "same values" in figure.note


def test_a_wider_buffer_only_closes_sea(study):
    wide = A.replace(buffer_shore_km=20)
    for a, b, change in ((A, wide, "Newly closed in B"), (wide, A, "Newly opened in B")):
        figure = build(study, "difference", b, pinned=a, layer="exclusions")
        shown = {figure.scale.classes[int(k)] for k in np.unique(figure.values)}
        assert shown == {"Open in both", "Closed in both", change}


def test_a_weaker_turbine_shows_what_it_changes_and_says_that_the_target_is_missed(study):
    a = TODAY.replace(province="Guangdong", target_gw=17)
    table = build(study, "comparison_table", a.with_technology("tech_1"), pinned=a)
    assert [row[0] for row in table.rows[:2]] == ["Technology", "Damage threshold"]
    cost = f"{evaluate(study, a).total.marginal_cost_eur_mwh:.1f}"
    assert table.rows[2] == ("Marginal cost of the target (€/MWh)", cost, "target not met", "–")
    assert "all the available sea" in table.note
    changed = build(study, "difference", a.with_technology("tech_1"), pinned=a)
    assert "only in which sea can be used" in changed.note
    on_hongs_curve = build(study, "comparison_table", A.with_technology("tech_3"), pinned=A)
    assert "Damage scale" in [row[0] for row in on_hongs_curve.rows]


def test_table_names_what_changed_and_by_how_much(study):
    b = A.replace(discount_rate=0.1, damage_threshold_ms=25, province_targets_gw={"Jiangsu": 3})
    rows = {row[0]: row[1:] for row in build(study, "comparison_table", b, pinned=A).rows}
    assert rows["Discount rate"] == ("7.5%", "10%", "")
    assert rows["Target: Jiangsu"] == ("–", "3 GW", "")
    assert "Damage threshold" not in rows
    before, after = (evaluate(study, each).total.marginal_cost_eur_mwh for each in (A, b))
    shown = [float(cell) for cell in rows["Marginal cost of the target (€/MWh)"]]
    assert shown == pytest.approx([before, after, after - before], abs=0.051)


def test_a_pin_from_another_region_takes_this_one_and_its_target(study):
    table = build(study, "comparison_table", pinned=Scenario(target_gw=100))
    assert all(a == b for _, a, b, _ in table.rows)
    assert "another region" in table.note


def test_each_target_is_marked_when_they_differ(study):
    b = A.replace(target_gw=20)
    chart = build(study, "comparison_curves", b, pinned=A)
    targets = [guide.value for guide in chart.guides if guide.axis == "x"]
    assert targets == [evaluate(study, each).target.twh for each in (A, b)]
    assert max(targets) < chart.x_range[1]


def test_without_a_pin_the_error_says_what_to_do(study):
    with pytest.raises(InputError, match="Pin as A"):
        build(study, "difference")


@pytest.mark.parametrize("by", ["return_period", "technology"])
@pytest.mark.parametrize("scenario", [A, TODAY])
def test_side_by_side_maps_share_a_scale_and_agree_with_the_curves(study, scenario, by):
    maps = build(study, f"{by}_maps", scenario).maps
    assert len({figure.scale for figure in maps}) == 1
    supplies = evaluate(study, scenario).marginal_cost_curves(by).values()
    for figure, supply in zip(maps, supplies, strict=True):
        cost = supply.marginal_cost_eur_mwh
        assert figure.title.endswith("target not met" if cost is None else f"{cost:,.1f} €/MWh")


def test_a_class_begins_at_its_limit():
    assert cma_class(np.array([10.7, 10.8, 32.6, 32.7, 51.0])).tolist() == [-1, 0, 2, 3, 5]


def test_passages_agree_with_distances_on_the_ellipsoid(study):
    province, tracks = study.province_named("Shanghai"), study.storms.tracks
    cells, grid = study.cells_of(province), study.grid
    sea = grid.unproject(grid.x_m(study.column[cells][::23]), grid.y_m(study.row[cells][::23]))
    distance_km = {}
    for storm in np.flatnonzero(tracks.in_years(2000, 2009)):
        fixes = tracks.fixes_of(storm)
        strong = (tracks.wind_ms[fixes] >= 32.7) & (tracks.latitude[fixes] > 26)
        if strong.any():
            track = tracks.longitude[fixes][strong, None], tracks.latitude[fixes][strong, None]
            ends = (part.ravel() for part in np.broadcast_arrays(*track, *sea))
            distance_km[storm] = Geod(ellps="WGS84").inv(*ends)[2].min() / 1000
    found = storms_near_region(study, province, 3, 2000, 2009)
    surely, at_most = ({k for k, km in distance_km.items() if km < NEAR_KM + d} for d in (-9, 9))
    assert surely and surely <= set(found.storm) <= at_most
    assert (np.diff(tracks.wind_ms[found.peak_fix]) <= 0).all()


def test_tracks_never_join_two_storms(study):
    tracks = study.storms.tracks
    figure = build(study, "tracks", storm_class=0, storm_first_year=2005, storm_last_year=2006)
    x_m = study.grid.project(tracks.longitude, tracks.latitude)[0]
    chosen = storms_near_region(study, study.province_named("Fujian"), 0, 2005, 2006).storm

    def stretches(x):
        return [pair for pair in pairwise(x) if not np.isnan(pair).any()]

    drawn = sorted(pair for mark in figure.marks for pair in stretches(mark.x))
    assert drawn == sorted(pair for k in chosen for pair in stretches(x_m[tracks.fixes_of(k)]))
    assert f"{len(chosen)} in 2 years" in figure.note


def test_each_drawn_line_has_its_own_storms_name(study):
    tracks = study.storms.tracks
    x_m = study.grid.project(tracks.longitude, tracks.latitude)[0]
    marks = build(study, "tracks", storm_class=0, storm_first_year=2023).marks
    assert len(marks) > 3
    for mark in marks:
        lines = np.split(mark.x, np.flatnonzero(np.isnan(mark.x)) + 1)[:-1]
        for name, line in zip(mark.line_names, lines, strict=True):
            assert set(line[:-1]) <= set(x_m[tracks.fixes_of(find_storm(tracks, name))])


def test_no_storms_and_uncovered_years_are_explained(study):
    north = Scenario(province="Tianjin")
    assert not build(study, "tracks", north, storm_class=5).marks
    assert "No storm matches" in build(study, "strongest_storms", north, storm_class=5).note
    with pytest.raises(InputError, match="1800"):
        build(study, "tracks", storm_first_year=1800)


def test_damage_curves_break_at_the_jump(study):
    chart = build(study, "damage_curves", A.replace(damage_threshold_ms=60))
    tech_1, _, _, custom, observed = chart.series
    last_below = np.flatnonzero(tech_1.x < 75)[-1]
    jump = tech_1.y[last_below : last_below + 3]
    assert jump == pytest.approx([84.31, np.nan, 100], abs=0.01, nan_ok=True)
    assert not custom.y[custom.x <= 60].any()
    assert observed.y == pytest.approx([100 * damage for _, damage in OBSERVED_DAMAGE])


@pytest.mark.parametrize("layer", ["typhoon_bill", "design_wind", "design_wave", "foundation"])
def test_todays_layers_compare_with_the_papers_and_side_by_side(study, layer):
    figure = build(study, "difference", TODAY, pinned=A, layer=layer)
    assert np.nan_to_num(figure.values).any()
    first, *_, last = build(study, "return_period_maps", TODAY, layer=layer).maps
    assert first.scale == last.scale
    assert (np.nanmean(last.values) > np.nanmean(first.values)) == (layer != "foundation")


def test_a_change_of_foundation_is_named(study):
    deep = evaluate(study, A).layer("depth_m") > 60
    for a, b, name in ((A, TODAY, "Floating in B only"), (TODAY, A, "Fixed in B only")):
        figure = build(study, "difference", b, pinned=a, layer="foundation")
        assert np.array_equal(figure.values, deep * figure.scale.classes.index(name))


def test_closed_sea_is_put_down_to_each_scenarios_own_causes(study):
    weak = TODAY.replace(technology="tech_1")
    note = build(study, "difference", A, pinned=weak, layer="exclusions").note
    assert "Needs a stronger turbine" in note.partition("Closed in A only")[2]
    note = build(study, "difference", weak, pinned=TODAY, layer="exclusions").note
    lost = (evaluate(study, TODAY).layer("exclusion_causes") == 0) & (
        evaluate(study, TODAY).layer("design_wind_ms") > 50
    )
    area_km2 = lost.sum() * study.grid.cell_area_km2
    assert f"B only, by cause: Needs a stronger turbine, {area_km2:,.0f} km²." in note


def test_across_presets_the_figures_come_first_and_both_curves_are_in_sight(study):
    table = build(study, "comparison_table", TODAY, pinned=A)
    assert table.rows[0][0].startswith("Marginal cost")
    rows, results = (
        {row[0]: row[1:3] for row in table.rows},
        [evaluate(study, x) for x in (A, TODAY)],
    )
    bills = [result.typhoon_bill.total for result in results]
    assert list(map(float, rows["Mean typhoon bill (€/MWh)"])) == pytest.approx(bills, abs=0.051)
    chosen = [result.total.chosen_gw for result in results]
    assert list(map(float, rows["Capacity chosen (GW)"])) == pytest.approx(chosen, abs=0.0051)
    assert "B's rate" in build(study, "comparison_table", TODAY, pinned=A, currency="cny").note
    for a, b in ((A, TODAY), (TODAY, A)):
        chart = build(study, "comparison_curves", b, pinned=a)
        assert all(chart.y_range[0] <= x.y[0] < chart.y_range[1] for x in chart.series)
    chart = build(study, "comparison_curves", TODAY, pinned=A)
    assert [x.value for x in chart.guides if x.axis == "x"] == [chosen[0], results[1].target.gw]


def test_technologies_differ_in_the_sea_that_they_open(study):
    maps = build(study, "technology_maps", TODAY)
    closed = [np.any([x.covers for x in each.overlays], axis=0).sum() for each in maps.maps]
    assert closed == sorted(closed, reverse=True) and closed[0] > closed[-1]
    assert "50 / 57 / 65" in maps.note
    assert "the same in all" not in maps.note and "Hong" not in maps.note


def test_damage_curves_say_what_todays_technologies_are(study):
    series = build(study, "damage_curves", TODAY.replace(damage_threshold_ms=84)).series
    half_ms = np.array([np.interp(50, x.y, x.x) for x in series])
    assert half_ms / half_ms[1] * 50 == pytest.approx([42.5, 50, 57, 65, 60], rel=1e-3)
    assert [x.label for x in series if x.style == "bold"] == ["Your settings: 60 m/s"]
    series = build(study, "damage_curves", A.replace(vulnerability="rose_fixed")).series
    assert [x.label for x in series if x.style == "bold"] == ["Rose: towers, cannot yaw"]


def test_the_two_typhoon_figures_are_told_apart_where_they_have_changed(study):
    def note(b):
        return comparison.comparison_table(compare(TODAY, evaluate(study, b)), Wording()).note

    assert "opposite ways" in note(TODAY.replace(discount_rate=0.08))
    assert "opposite ways" not in note(TODAY)


def test_a_target_far_out_of_reach_leaves_the_chart_to_the_curves(study):
    result = evaluate(study, Scenario(province="Shanghai", target_gw=5000))
    chart = supply_chart(result, Wording(), whole=True)
    assert chart.x_range[1] == pytest.approx(result.total.potential_twh)
    assert "beyond" in chart.note and all(guide.axis == "y" for guide in chart.guides)

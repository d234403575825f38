import numpy as np
import pytest
import shapely

from galeward.core import evaluate, preset
from galeward.core.model import MOST_CORNERS
from galeward.core.model.outline import outline_on_map
from galeward.core.sites import describe_cell, find_cell
from galeward.core.supply import (
    UNFORCEABLE_KEYS,
    cells_inside,
    with_forced_renamed,
    with_site_forced,
    without_forced,
)
from galeward.dashboard.export.provenance import scenario_sentences
from galeward.dashboard.features.map.site_report import SiteReport
from galeward.dashboard.figures.maps import frame_map
from galeward.dashboard.page.tabs import WholeView
from galeward.dashboard.state.store import Store
from galeward.dashboard.words.settings import changed_settings

TODAY = preset("present_day")
COAST = ((121.0, 32.5), (121.6, 32.5), (121.6, 33.2), (121.0, 33.2))
SOUTH = ((108, 15), (120, 15), (120, 26), (108, 26))


@pytest.mark.parametrize("name", ["published", "present_day"])
def test_an_area_opens_and_nothing_else_changes(study, name):
    start = preset(name).replace(zones={"Range": COAST}, max_depth_m=10)
    before, after = (evaluate(study, start.replace(forced_open=x)) for x in ({}, {"Ours": COAST}))
    inside = cells_inside(before, COAST)
    assert inside.sum() > 1000 and not before.layer("available_twh")[inside].any()
    assert after.layer("available_twh")[inside].all()
    assert not after.layer("exclusion_causes")[inside].any()
    for layer in ("available_twh", "exclusion_causes"):
        assert np.array_equal(after.layer(layer)[~inside], before.layer(layer)[~inside])
    gained_twh = after.total.available_twh - before.total.available_twh
    assert gained_twh == pytest.approx(after.layer("available_twh")[inside].sum(), rel=1e-3)


def test_sea_without_a_price_a_turbine_or_a_province_stays_closed(study):
    result = evaluate(study, TODAY.replace(technology="tech_2", forced_open={"All": SOUTH}))
    inside = cells_inside(result, SOUTH)
    causes = result.layer("exclusion_causes")[inside]
    left = {x.key for bit, x in enumerate(result.study.exclusions) if (causes >> bit & 1).any()}
    assert left == set(UNFORCEABLE_KEYS)
    assert np.array_equal(result.layer("available_twh")[inside] > 0, causes == 0)


def test_an_area_smaller_than_a_cell_opens_that_cell(study):
    speck = ((121.3, 33.0), (121.3001, 33.0), (121.3, 33.0001))
    scenario = TODAY.replace(zones={"Range": COAST}, forced_open={"Speck": speck})
    cell = find_cell(study, 121.30003, 33.00003)
    assert describe_cell(evaluate(study, scenario), cell).excluded_by == ()


def test_a_site_with_parts_holes_and_many_corners_keeps_its_shape(study):
    centre = shapely.Point(*study.grid.project(121.5, 33))
    ring = centre.buffer(90_000, quad_segs=200) - centre.buffer(30_000)
    site = ring | centre.buffer(5_000)
    scenario = with_site_forced(TODAY.replace(forced_open={"B": COAST}), study.grid, "A", site)
    pieces = [x for name, x in scenario.forced_open.items() if name != "B"]
    assert len(pieces) == 3 and max(map(len, pieces)) <= MOST_CORNERS
    whole = shapely.union_all([outline_on_map(study.grid, x) for x in pieces])
    assert (whole ^ site).area < 0.002 * site.area
    assert list(without_forced(scenario, "A").forced_open) == ["B"]
    renamed = with_forced_renamed(scenario, "A", "C")
    assert {x.replace("C", "A"): y for x, y in renamed.forced_open.items()} == scenario.forced_open
    assert list(without_forced(renamed, "C").forced_open) == ["B"]
    assert with_forced_renamed(scenario, "A", "B") == scenario


def test_the_map_the_caption_and_a_comparison_name_it_and_a_reset_keeps_it(study):
    store = Store(study, TODAY, WholeView)
    store.change(zones={"Range": COAST}, forced_open={"如东 H1": COAST})
    store.reset()
    store.choose_preset("published")
    frame = store.frame()
    assert frame_map(frame, "rlpc").marks[0].line_names == ("如东 H1",)
    assert "Forced open in spite of exclusions: 如东 H1 (4 corners)." in scenario_sentences(frame)
    plain = evaluate(study, frame.scenario.replace(forced_open={}))
    changes = changed_settings(plain, frame.result, frame.say)
    assert changes == [("Forced open: 如东 H1", "–", "(4 corners)")]
    [warning] = SiteReport(frame.result, find_cell(study, 121.3, 33), frame.say).warnings()
    assert warning.startswith("Forced open") and "Range" in warning

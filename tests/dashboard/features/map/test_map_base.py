"""What every map has besides its values: the base, the faded edge, labels and a true legend."""

import json
from itertools import combinations

import numpy as np
import pytest
import shapely
from matplotlib.colors import to_hex

from galeward.core import preset
from galeward.core.common import InputError
from galeward.core.model import OwnBase
from galeward.core.projects import Loader, kept_file
from galeward.dashboard.export.drawing import drawn
from galeward.dashboard.export.map_drawing import _paint
from galeward.dashboard.figures.labels import place_labels
from galeward.dashboard.figures.outlines import outlines_within
from galeward.dashboard.figures.seaward_edge import edge_veil
from galeward.dashboard.figures.summaries import caveat
from galeward.dashboard.figures.where import where_sentence
from galeward.dashboard.page.catalogue import FIGURES, export
from galeward.dashboard.page.tabs import WholeView
from galeward.dashboard.state.store import Frame

GUANGDONG = preset("present_day").replace(hazard="recorded", province="Guangdong", target_gw=17)
ISLET = shapely.box(116.7, 20.7, 116.701, 20.701)
SHAPES = shapely.GeometryCollection([shapely.box(110, 22, 116, 25), ISLET, shapely.Point(112, 9)])
NUMBER = "GS(2024)$1$号"


def frame_of(study, **view):
    return Frame(study, GUANGDONG, WholeView(**view))


def with_files(study, *files):
    """Each file is a role, its shapes and its options."""
    contents = {}
    for number, (role, shapes, options) in enumerate(files):
        content = json.dumps(shapes.__geo_interface__).encode()
        contents[kept_file(role, f"{number}.geojson", content, options)] = content
    return Loader(study, contents.get).load(contents, new=contents).study


@pytest.fixture(scope="module")
def approved(study):
    options = {"approval": f" 审图号：{NUMBER}", "inset_window": [106, 2, 123, 24]}
    return with_files(study, ("boundaries", SHAPES, options))


def marked(page, gid):
    return page.findobj(lambda artist: artist.get_gid() == gid)


def test_each_map_of_a_picture_has_the_number_the_inset_and_none_of_our_lines(approved):
    frame = frame_of(approved, language="zh", pinned=GUANGDONG.replace(target_gw=5))
    name = next(name for name, x in FIGURES.items() if x.kind.__name__ == "MapSet")
    figure = FIGURES[name].build(frame)
    with drawn(figure, frame) as page:
        numbers = [x.get_text() for x in marked(page, "approval")]
        assert numbers == [f"审图号：{NUMBER}"] * len(figure.maps)
        assert len(marked(page, "inset")) == len(marked(page, "seaward-edge")) == len(numbers)
    assert NUMBER in caveat(approved, frame.say)
    lines = outlines_within(approved.basemap, (-4e6, -4e6, 4e6, 4e6), 8000).province_lines
    assert len(lines) == 3  # Even the islet, at a fiftieth of a pixel, and the point.


def test_the_bundled_base_claims_no_approval(study):
    frame = frame_of(study)
    with drawn(FIGURES["where_map"].build(frame), frame) as page:
        assert marked(page, "approval") + marked(page, "inset") == []
    assert "approval" not in caveat(study, frame.say)


def test_files_of_boundaries_join_and_an_inset_file_is_shown_whole(study):
    base = with_files(
        study,
        ("inset", shapely.box(108, -5, 118, 5), {}),
        ("boundaries", SHAPES, {"approval": "A", "inset_window": [106, 2, 123, 24]}),
        ("boundaries", shapely.LineString([(110, 20), (111, 20)]), {"approval": "A"}),
    ).basemap
    assert (base.approvals, len(base.province_lines.geoms)) == (("A",), 4)
    [ring] = OwnBase.of(base).inset.lines
    assert base.inset.height == pytest.approx(1) and 0 < ring.min() < ring.max() < 1


@pytest.mark.parametrize(
    ("shapes", "options", "words"),
    [
        (shapely.box(-90, 20, -80, 30), {}, "0.geojson"),
        (SHAPES, {"inset_window": [123, 2, 106, 24]}, "west, south, east and north"),
        (SHAPES, {"inset_window": [0, 0, 1, 1]}, "nothing inside"),
    ],
)
def test_unusable_boundaries_are_refused(study, shapes, options, words):
    with pytest.raises(InputError, match=words):
        with_files(study, ("boundaries", shapes, options))


def test_the_seaward_edge_fades_and_the_coast_does_not(study):
    def opacity(cell):
        x_m, y_m = study.grid.x_m(study.column[cell]), study.grid.y_m(study.row[cell])
        return edge_veil(study, (x_m - 1, y_m - 1, x_m + 1, y_m + 1), 2000, 45e3).pixels.item()

    x_m, _ = study.grid.project(114.8, 22)
    cells = np.flatnonzero(study.column == study.grid.locate(x_m, study.grid.south_m)[1])
    northwards = [opacity(cell) for cell in cells[np.argsort(study.row[cells])]]
    assert northwards[0] == 1 and 0.1 < northwards[20] < 0.9
    assert not any(northwards[100:])


def test_the_veil_is_the_same_as_with_every_point_asked(study, monkeypatch):
    view = study, study.grid.bounds_m, 9000, 45e3
    by_blocks = edge_veil(*view).pixels
    monkeypatch.setattr("galeward.dashboard.figures.seaward_edge._BLOCK", 1000)
    assert by_blocks.any() and np.array_equal(by_blocks, edge_veil(*view).pixels)


@pytest.mark.parametrize("layer", ["rlpc", "extreme_wind"])
def test_every_solid_key_is_a_colour_on_the_map_of_the_target(study, layer):
    figure = FIGURES[layer].build(frame_of(study, show_target=True))
    painted = np.unique(_paint(figure)).view(np.uint8).reshape(-1, 4)[:, :3] / 255
    keys = {x.label: x.colour for x in figure.overlays if x.opacity == 1}
    assert {"Excluded", "Not needed for the target"} <= set(keys)
    assert set(keys.values()) <= set(map(to_hex, painted))


def test_the_sentence_the_table_and_the_labels_agree(study):
    frame = frame_of(study, language="zh")
    table, figure = FIGURES["where"].build(frame), FIGURES["where_map"].build(frame)
    city, capacity_gw, *_ = table.rows[0]
    capacity = f"{100 * capacity_gw:,.0f} 万千瓦"
    assert where_sentence(frame).startswith("1,700 万千瓦") and "最近海岸" in table.note
    assert f"{city}（{capacity}）" in where_sentence(frame)
    assert figure.labels[0].text == f"{city} {capacity}"
    placed = place_labels(figure.labels, study.grid.bounds_m, 2000)
    assert len(placed) == len(figure.labels) > 1
    boxes = [shapely.box(*x.box_m) for x in placed]
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))


def test_the_briefings_web_page_keeps_the_number_in_sight_under_each_map(approved, tmp_path):
    frame = frame_of(approved, language="zh", briefing="where,cost_map")
    export("briefing", frame, tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert page.count(f'<p class="approval">审图号：{NUMBER}</p>') == page.count('id="inset"') == 2

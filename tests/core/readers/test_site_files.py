import json
import shutil

import numpy as np
import pytest
import shapely
from pyogrio import raw
from pyproj import Transformer
from samples import CORNERS, SITE_SHAPES

from galeward.core import InputError
from galeward.core.model import SiteOutline
from galeward.core.readers import Corrections, InputFile, read_sites, sites_as_geojson

RUDONG = shapely.box(121.5, 33, 121.6, 33.1)
SQUARE = [(121, 27), (121.1, 27), (121.1, 27.1), (121, 27.1)]
BOW_TIE = [SQUARE[k] for k in (0, 2, 1, 3)]


def read(text, name="sites.csv", **options):
    return read_sites(InputFile.from_bytes(name, text.encode()), **options)


def features(*pairs):
    listed = [
        {"type": "Feature", "properties": about, "geometry": shapely.geometry.mapping(shape)}
        for about, shape in pairs
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed})


def table(header, *sites):
    rows = (row.format(k=k + 1, x=x, y=y) for row, xy in sites for k, (x, y) in enumerate(xy))
    return "\n".join([header, *rows, ""])


def moved(corners, east):
    return [(x + east, y) for x, y in corners]


def stated(found):
    return [(site.name, site.stated_mw) for site in found.outlines]


def test_a_sea_use_table_gives_names_outlines_and_capacities():
    found = read(CORNERS)
    assert stated(found) == [("如东H1", 500), ("阳江A", None)]
    assert found.outlines[0].shape.symmetric_difference(RUDONG).area < 1e-12
    assert found.account.totals[0].value == 500 and not found.notes


def test_a_name_on_a_row_of_its_own_goes_to_the_corners_beneath():
    text = CORNERS.replace("如东H1,1,", "如东H1,,,,50\n,1,").replace("00″,50", "00″,")
    assert stated(read(text)) == stated(read(CORNERS))


def test_the_column_that_tells_sites_apart_names_them():
    sites = ("某项目,A区,{k},{x},{y}", SQUARE), ("某项目,B区,{k},{x},{y}", moved(SQUARE, 1))
    found = read(table("项目名称,场区,拐点,经度,纬度", *sites))
    assert stated(found) == [("A区", None), ("B区", None)]


@pytest.mark.parametrize(("second_mw", "whole_mw"), [(300, 300), (200, 500)])
def test_outlines_under_one_name_are_one_site(second_mw, whole_mw):
    parts = ("A,{k},{x},{y},300", SQUARE), (f"A,{{k}},{{x}},{{y}},{second_mw}", moved(SQUARE, 1))
    found = read(table("site,corner,lon,lat,capacity (MW)", *parts))
    assert stated(found) == [("A", whole_mw)] and "several parts" in str(found.notes)
    assert found.outlines[0].shape.area == pytest.approx(0.02)


def test_a_slip_in_a_name_does_not_cut_off_a_corner_in_silence():
    text = table("site,corner,lon,lat", ("Rudong H1,{k}.00E+00,{x},{y}", SQUARE))
    [site] = read(text.replace("Rudong H1,4", "rudongＨ１,4")).outlines
    assert (site.name, site.shape.area) == ("Rudong H1", pytest.approx(0.01))
    assert "“Rudnog” has too few" in str(read(text.replace("Rudong H1,4", "Rudnog,4")).notes)


def test_corners_in_metres_are_read_with_the_northing_called_x():
    project = Transformer.from_crs(4490, 4549, always_xy=True).transform
    text = table("场址,拐点,X,Y", ("A,{k},{y},{x}", [project(*corner) for corner in SQUARE]))
    [site] = read(text, crs="EPSG:4549").outlines
    assert site.shape.bounds == pytest.approx((121, 27, 121.1, 27.1))


def test_bad_outlines_are_named_and_the_others_are_read():
    shapes = {"good": SQUARE, "crossed": BOW_TIE, "thin": SQUARE[:2], "last": moved(SQUARE, 1)}
    rows = ((f"{name},{{k}},{{x}},{{y}}", corners) for name, corners in shapes.items())
    problems = {x.name: str(x.problem) for x in read(table("site,corner,lon,lat", *rows)).outlines}
    assert problems["good"] == problems["last"] == "None"
    assert "crosses itself near 121.0500, 27.0500" in problems["crossed"]
    assert "encloses no area" in problems["thin"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CORNERS.replace("121°36′00″,33°06", "121°66′00″,33°06"), "row 4"),
        (CORNERS.replace("121°36′00″,33°06", ",33°06"), "row 4: a corner needs both"),
        ("name,lon,lat\nRudong,121,33\nYangjiang,112,21\nPingtan,120,25\n", "single points"),
    ],
)
def test_a_table_that_would_give_a_wrong_outline_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_features_give_their_attributes_and_closed_lines_their_areas():
    found = read(SITE_SHAPES, "a.geojson")
    assert stated(found) == [("A", 300), ("B", 400)] and "MW was assumed" in str(found.notes)
    assert [x.shape.area for x in found.outlines] == pytest.approx([0.005, 0.005])


def test_a_crossed_feature_is_not_repaired_in_silence():
    looped = [*SQUARE[:3], (121, 27.1), (120.9999, 27.0999), (120.9999, 27.1001)]
    shapes = map(shapely.Polygon, (BOW_TIE, looped, SQUARE))
    pairs = [({"名称": "A"}, shape) for shape in shapes]
    found = read(features(*pairs, ({}, shapely.Point(121, 27))), "a.geojson")
    assert [(x.name, bool(x.problem)) for x in found.outlines] == [
        ("A", True),
        ("A (2)", False),
        ("A (3)", False),
    ]
    assert "small fault" in str(found.notes) and "are points" in str(found.notes)


def test_another_attribute_and_unit_can_be_chosen():
    text = features(({"code": "H1", "size": 40}, RUDONG))
    assert stated(read(text, "plan.geojson")) == [("plan", None)]
    columns, units = (("capacity_mw", "size"), ("name", "code")), (("capacity_mw", "万千瓦"),)
    found = read(text, "plan.geojson", corrections=Corrections(columns, units))
    assert stated(found) == [("H1", 400)] and found.account.first_rows[0].values == ("H1", 400)


def test_written_sites_are_read_back():
    sites = SiteOutline("如东", RUDONG, 250.0), SiteOutline("B", shapely.Polygon(SQUARE))
    found = read(sites_as_geojson(sites).decode(), "drawn.geojson")
    assert stated(found) == [("如东", 250), ("B", None)] and not found.notes
    assert found.outlines[0].shape.equals(RUDONG)


@pytest.mark.parametrize("name", ["sites.shp", "sites.gpkg"])
def test_sites_come_from_a_gis_layer_in_its_own_projection(tmp_path, name):
    to_metres = Transformer.from_crs(4326, 4549, always_xy=True).transform
    shapes = shapely.to_wkb([shapely.transform(RUDONG, to_metres, interleaved=False)])
    path, columns = tmp_path / "layer" / name, [np.array(["如东H1"], object), np.array([500.0])]
    path.parent.mkdir()
    raw.write(str(path), shapes, columns, ["name", "MW"], geometry_type="Polygon", crs="EPSG:4549")
    if name.endswith(".shp"):
        path = shutil.make_archive(tmp_path / "sites", "zip", path.parent)
    found = read_sites(InputFile.from_path(path))
    assert stated(found) == [("如东H1", 500)]
    assert found.outlines[0].shape.symmetric_difference(RUDONG).area < RUDONG.area / 1000

import io
import json
import zipfile

import pytest
from steps import see, upload

from galeward.core import Scenario, evaluate


def square(west, use):
    ring = [[west, 33], [west + 1, 33], [west + 1, 34], [west, 34], [west, 33]]
    return {
        "type": "Feature",
        "properties": {"use": use},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }


def test_zones_are_uploaded_filtered_switched_and_private(visit, study, screenshot):
    visitor = visit()
    page, before = visitor.page, visitor.number("available")
    visitor.click("tabs", "My data")
    upload(
        visitor, "upload-zones", {"cut.geojson": b'{"type": "FeatureCollection", "features": [{'}
    )
    assert "cut.geojson" in visitor.text("notice")
    zones = {"type": "FeatureCollection", "features": [square(121, "军事"), square(122, "渔业")]}
    upload(visitor, "upload-zones", {"<b>zones.geojson": json.dumps(zones).encode()})
    page.locator(".gw-layer-attribute select").select_option(label="use")
    page.locator(".gw-layer-values select").select_option(label="军事")
    screenshot(visitor, "data")
    page.locator(".gw-add-layer button").click()
    page.get_by_text("“<b>zones” from <b>zones.geojson: 1 of 1").wait_for()
    visitor.click("tabs", "Map")
    corners = square(121, "")["geometry"]["coordinates"][0]
    expected = evaluate(study, Scenario(zones={"same": corners})).total.available_twh
    assert visitor.number("available") == pytest.approx(expected, abs=0.2)
    assert expected < before - 5

    assert visit().number("available") == before
    page.wait_for_url(lambda url: "tab=data" not in url, wait_until="commit")
    page.reload()
    visitor.settle()
    visitor.unfold("exclusions")
    visitor.press("buffer-own", times=4)
    assert visitor.number("available") < expected - 0.5
    screenshot(visitor, "layers")
    visitor.click("use-own")
    assert visitor.number("available") == before


def test_the_storm_record_switches_and_takes_an_upload(visit, study, shared_data):
    visitor = visit()
    visitor.unfold("record")
    visitor.choose("archive", "JTWC")
    visitor.choose("first-year", "1995")
    expected = evaluate(study, Scenario(archive="JTWC", first_year=1995)).total
    assert visitor.number("marginal-cost") == pytest.approx(
        expected.marginal_cost_eur_mwh, abs=0.051
    )

    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for path in sorted((shared_data / "tracks" / "cma").glob("CH200*")):
            archive.write(path, path.name)
    visitor.click("tabs", "My data")
    upload(visitor, "upload-tracks", {"cma.zip": packed.getvalue()})
    visitor.page.get_by_text("storms of 2000–2009").wait_for()
    visitor.click("tabs", "Storms")
    see(visitor, "Archive: CMA (cma.zip)")

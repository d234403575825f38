"""Storm records, layer switches, drawn zones and uploads."""

import json

import pytest

from galeward.core import InputError, Scenario, evaluate
from galeward.core.build import additions
from galeward.core.readers.source import InputFile
from galeward.core.sites.report import describe_cell, find_cell
from galeward.core.supply.variants import study_under

SQUARE = [[121.4, 27.4], [121.6, 27.4], [121.6, 27.6], [121.4, 27.6]]


def site(study, longitude=121.5, **settings):
    return describe_cell(evaluate(study, Scenario(**settings)), find_cell(study, longitude, 27.5))


def zones_file(corners=SQUARE):
    polygon = {"type": "Polygon", "coordinates": [[*corners, corners[0]]]}
    feature = {"type": "Feature", "properties": {"use": "navy"}, "geometry": polygon}
    return InputFile.from_bytes("zones.geojson", json.dumps(feature).encode())


def test_archive_and_years_change_the_hazard_and_leave_the_study(study):
    whole = site(study)
    early, late = site(study, last_year=1999), site(study, first_year=2000)
    assert early.storm_count + late.storm_count == whole.storm_count
    assert site(study, archive="jtwc").return_wind_ms > whole.return_wind_ms
    assert site(study, archive="JMA") == whole


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"archive": "CMA"}, "JMA, JTWC"),
        ({"first_year": 1950}, "1980"),
        ({"layers_on": {"oil": False}}, "shipping, cables"),
        ({"zones": {"shore": SQUARE}}, "taken"),
    ],
)
def test_what_the_study_lacks_is_named(study, settings, named):
    with pytest.raises(InputError, match=named):
        evaluate(study, Scenario(**settings))


def test_a_drawn_zone_has_its_own_switch_and_buffer(study):
    drawn = {"zones": {"Range": SQUARE}}
    assert site(study, **drawn).excluded_by == ("Range",)
    assert site(study, layers_on={"Range": False}, **drawn).excluded_by == ()
    assert "Range" not in site(study, 121.65, **drawn).excluded_by
    assert "Range" in site(study, 121.65, buffers_km={"Range": 6}, **drawn).excluded_by


def test_an_uploaded_layer_can_replace_a_schematic_one(study):
    added = additions.zone_layer(study, zones_file(), "Navy", 1, {"use": ["navy"]}, "birds").apply(
        study
    )
    assert [layer.key for layer in added.exclusions] == ["shipping", "cables", "shore", "Navy"]
    assert site(added).excluded_by == ("Navy",)
    assert "birds" not in [source.role for source in added.sources]
    with pytest.raises(InputError, match=r"zones\.geojson"):
        additions.zone_layer(study, zones_file([[0, 0], [1, 0], [1, 1]]), "Far", 1)


def test_a_replaced_upload_loses_its_credit_and_each_choice_has_its_fingerprint(study):
    narrow, wide = (additions.zone_layer(study, zones_file(), "depth", km) for km in (1, 2))
    assert narrow.apply(study).fingerprint != wide.apply(study).fingerprint
    other = additions.zone_layer(study, zones_file(), "Navy", 1, replaces="depth")
    *bundled, uploaded = other.apply(narrow.apply(study)).sources
    assert (tuple(bundled), uploaded.title) == (study.sources, "Navy")


def test_a_province_listed_in_both_languages_is_refused(study):
    table = InputFile.from_bytes("p.csv", "省份,目标\n广东省,18\nGuangdong,9\n".encode())
    with pytest.raises(InputError, match="'Guangdong' is listed twice"):
        additions.plan_table(study, table)


def test_uploaded_plans_and_power_curve_are_used(study):
    plans, imports = additions.plan_table(
        study, InputFile.from_bytes("p.csv", "省份,目标\n广东省,18\n".encode())
    )
    assert evaluate(plans.apply(study)).provinces["Guangdong"].target_twh == 54 and not imports
    assert "only when the plan year is 2020" in str(plans.notes[-1])
    flat = InputFile.from_bytes(
        "c.csv", b"wind_ms,power_kw\n0,0\n1,0\n2,1000\n3,2000\n4,3000\n35,3000\n"
    )
    hours = evaluate(additions.power_curve(flat, 90).apply(study)).total.full_load_hours
    assert 0.85 < hours / (8760 * 0.85 * 0.9) < 1


def test_each_step_of_warming_keeps_its_climate_and_shares_the_grid(study):
    steps = [Scenario(warming_c=step / 4) for step in range(1, 13)]
    first, again = ([study_under(study, x) for x in steps] for _ in range(2))
    assert first == again
    assert all(variant.cell_index is study.cell_index for variant in first)

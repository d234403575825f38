from galeward.core import Scenario, evaluate
from galeward.core.passages import passages


def marginal_cost(study, **settings):
    return f"{evaluate(study, Scenario(**settings)).total.marginal_cost_eur_mwh:,.1f}"


def test_pin_change_swap_and_look_side_by_side(visit, study):
    visitor = visit()
    visitor.click("tabs", "Compare")
    assert "Pin as A" in visitor.text("how-to")
    visitor.click("pin")
    visitor.press("return-period", times=2)
    a, b = marginal_cost(study), marginal_cost(study, return_period_years=30)
    assert "Return period 20 years 30 years" in visitor.text("changes")
    assert f"{a} {b} +" in visitor.text("changes")
    assert visitor.pixels("difference-values").mean() > 0
    visitor.click("swap")
    assert f"{b} {a} -" in visitor.text("changes")
    assert visitor.pixels("difference-values").mean() < 0
    visitor.click("unpin")
    assert "Pin as A" in visitor.text("how-to")

    visitor.click("compare", "Four return periods")
    visitor.page.wait_for_function(
        "Bokeh.documents[0].get_model_by_name('panel-3-values')?.data.image.length"
    )
    visitor.settle()
    assert visitor.text("panel-title-1") == f"30 years · {b} €/MWh"
    west, _, east, _ = visitor.extent("panel-3")
    with visitor.redrawing() as page:
        page.mouse.move(*visitor.point_at(study, 120, 25, "panel-0"))
        page.mouse.wheel(0, -300)
    zoomed = visitor.extent("panel-3")
    assert zoomed[2] - zoomed[0] < 0.8 * (east - west)
    visitor.click("compare", "Three technologies")
    assert marginal_cost(study, technology="tech_3") in visitor.text("panel-title-2")
    assert not visitor.page.locator(".gw-panel-3").is_visible()


def test_storms_follow_class_years_and_province(visit, study):
    visitor = visit()
    visitor.click("tabs", "Storms")
    visitor.page.wait_for_function(
        "Bokeh.documents[0].get_model_by_name('tracks-marks')?.data.xs.length == 3"
    )
    visitor.settle()
    visitor.choose("province", "Fujian")
    visitor.choose("storm-class", "Severe typhoon, from 41.5 m/s")
    visitor.choose("storm-first", "2000")
    tracks = study.hazard.tracks
    found = passages(study, study.province_named("Fujian"), 4, 2000, tracks.last_year)
    assert f"sea: {len(found.storm)} in" in visitor.text("storm-count")
    assert tracks.storm_id[found.storm[0]] in visitor.text("strongest")
    assert len(visitor.curves("damage")) == 3
    longitude, latitude = tracks.longitude[found.peak_fix], tracks.latitude[found.peak_fix]
    central = ((longitude - 119) ** 2 + (latitude - 25) ** 2).argmin()
    place = longitude[central], latitude[central]
    visitor.page.mouse.move(*visitor.point_at(study, *place, "tracks"), steps=3)
    assert "typhoon, from" in visitor.text("mark-hover")

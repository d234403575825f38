from steps import see_drawn

from galeward.core import Scenario, evaluate
from galeward.core.hazard.nearby_storms import storms_near_region
from galeward.core.readers.storm_names import storm_title


def marginal_cost(study, **settings):
    return f"{evaluate(study, Scenario(**settings)).total.marginal_cost_eur_mwh:,.1f}"


def test_comparing_and_then_the_storms(visit, study):
    visitor = visit("?tab=compare")
    pin_change_and_swap(visitor, study)
    look_side_by_side(visitor, study)
    storms_follow_class_years_and_province(visitor, study)
    simulated_storms_are_drawn_beside_the_record(visitor)


def pin_change_and_swap(visitor, study):
    assert "Pin as A" in visitor.text("how-to")
    visitor.click("pin")
    see_drawn(visitor, "difference-values")
    visitor.press("return-period", times=2)
    visitor.page.locator(".gw-changes").get_by_text("30 years").wait_for()
    a, b = marginal_cost(study), marginal_cost(study, return_period_years=30)
    assert "Return period 20 years 30 years" in visitor.text("changes")
    assert f"{a} {b} +" in visitor.text("changes")
    assert visitor.pixels("difference-values").mean() > 0
    visitor.click("swap")
    assert f"{b} {a} -" in visitor.text("changes")
    assert visitor.pixels("difference-values").mean() < 0
    visitor.click("unpin")
    assert "Pin as A" in visitor.text("how-to")
    visitor.click("compare-example")
    visitor.page.locator(".gw-changes").get_by_text("Discount rate").wait_for()
    assert visitor.pixels("difference-values").min() > 0
    visitor.click("undo")
    assert "Pin as A" in visitor.text("how-to")


def look_side_by_side(visitor, study):
    visitor.click("compare", "Four return periods")
    see_drawn(visitor, "panel-3-values")
    visitor.settle()
    cost = marginal_cost(study, return_period_years=30)
    assert visitor.text("panel-title-1") == f"30 years · {cost} €/MWh"
    west, _, east, _ = visitor.extent("panel-3")
    with visitor.redrawing() as page:
        page.mouse.move(*visitor.point_at(study, 120, 25, "panel-0"))
        page.mouse.wheel(0, -300)
    zoomed = visitor.extent("panel-3")
    assert zoomed[2] - zoomed[0] < 0.8 * (east - west)
    visitor.click("compare", "Three technologies")
    assert marginal_cost(study, technology="tech_3") in visitor.text("panel-title-2")
    assert not visitor.page.locator(".gw-panel-3").is_visible()


def storms_follow_class_years_and_province(visitor, study):
    visitor.click("tabs", "Storms")
    see_drawn(visitor, "tracks-marks", "xs")
    assert visitor.model("tracks-marks", "new Set(m.data.colour).size") == 3
    visitor.choose("province", "Fujian")
    visitor.choose("storm-class", "Severe typhoon, from 41.5 m/s")
    visitor.choose("storm-first", "2000")
    tracks = study.storms.tracks
    found = storms_near_region(study, study.province_named("Fujian"), 4, 2000, tracks.last_year)
    assert f"sea: {len(found.storm)} in" in visitor.text("storm-count")
    assert storm_title(tracks, found.storm[0]) in visitor.text("strongest")
    assert len(visitor.curves("damage")) == 3
    longitude, latitude = tracks.longitude[found.peak_fix], tracks.latitude[found.peak_fix]
    central = ((longitude - 119) ** 2 + (latitude - 25) ** 2).argmin()
    place = longitude[central], latitude[central]
    visitor.page.mouse.move(*visitor.point_at(study, *place, "tracks"), steps=3)
    assert "typhoon, from" in visitor.text("mark-hover")
    assert any(storm_title(tracks, k) in visitor.text("mark-hover") for k in found.storm)


def simulated_storms_are_drawn_beside_the_record(visitor):
    visitor.choose("province", "All provinces")
    visitor.click("storms-section", "Simulated storms")
    visitor.page.get_by_text("simulated storms were typhoons").wait_for()
    visitor.click("simulated-topic", "Landfalls")
    labels = visitor.model("landfalls-points", "m.data.label")
    assert labels.count("Simulated") == labels.count("Recorded: JMA 1980–2024") == 11
    visitor.click("simulated-topic", "Return periods")
    visitor.page.get_by_text("The 50-year wind is").wait_for()
    curves = dict(visitor.curves("simulated-winds"))
    assert 35 < curves["Simulated"][-1] < curves["Poisson–Gumbel fit"][-1]

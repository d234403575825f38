import numpy as np
import pytest

from galeward.core import Scenario, evaluate
from galeward.core.model.presets import preset
from galeward.core.sites.report import cell_position, describe_cell, find_cell
from galeward.core.supply.layers import MAPS

COUNT_PAGE_LAYOUTS = """() => {
  const page = Bokeh.index.roots.find(root => root.model.css_classes.includes("gw-page"))
  const layOut = page.compute_layout
  window.pageLayouts = 0
  page.compute_layout = () => { window.pageLayouts++; layOut.call(page) }
}"""


def assert_shows(visitor, study, **settings):
    result = evaluate(study, Scenario(**settings))
    expected = {
        "available": result.total.available_twh,
        "marginal-cost": result.total.marginal_cost_eur_mwh,
    }
    if result.scenario.apply_risk:
        expected["typhoons-add"] = result.typhoons_add_eur_mwh
    if result.scenario.apply_exclusions:
        expected["exclusions-add"] = result.exclusions_add_eur_mwh
    assert {key: visitor.number(key) for key in expected} == pytest.approx(expected, abs=0.051)


def test_the_first_screen_on_a_laptop_then_a_province_and_edge_cases(visit, study):
    visitor = visit()
    first_screen_fits_and_matches_the_model(visitor, study, (1366, 768))
    a_province_zooms_filters_and_shows_single_cells(visitor, study)
    visitor.click("reset")
    edge_cases_read_sensibly(visitor)


def first_screen_fits_and_matches_the_model(visitor, study, screen):
    assert_shows(visitor, study)
    for part in ("map", "supply", "marginal", "reset"):
        box = visitor.page.locator(f".gw-{part}").bounding_box()
        assert box["x"] + box["width"] <= screen[0] and box["y"] + box["height"] <= screen[1]
    assert visitor.page.evaluate("document.documentElement.scrollHeight") <= screen[1]
    west, south, east, north = visitor.extent()
    frame = visitor.page.locator(".gw-map").bounding_box()
    frame_shape = frame["width"] / frame["height"]
    assert (east - west) / (north - south) == pytest.approx(frame_shape, rel=0.01)
    assert len(visitor.curves("supply")) == 12
    sheets = "[...Bokeh.documents[0].all_models].flatMap(m => m.stylesheets ?? [])"
    assert visitor.page.evaluate(f"Math.max(...{sheets}.map(css => css.length ?? 0))") < 2000
    assert visitor.page.locator(".gw-page link").count() == 0


def test_todays_first_screen_shows_the_bill_its_range_and_curves_in_gw(visit, study):
    visitor = visit("?preset=present_day&province=Guangdong&target_gw=17&currency=eur")
    result = evaluate(study, preset("present_day").replace(province="Guangdong", target_gw=17))
    bill = visitor.number("typhoon-bill")
    assert bill == pytest.approx(result.typhoon_bill.total, abs=0.051)
    visitor.page.locator(".gw-typhoon-range", has_text="–").wait_for()
    low, high = map(float, visitor.text("typhoon-range").split("–"))
    assert low < bill <= high
    cut_short = "parts => parts.filter(x => x.scrollWidth > x.clientWidth).map(x => x.textContent)"
    assert visitor.page.locator(".gw-card > *").evaluate_all(cut_short) == []

    assert visitor.model("supply-uprights", "m.data.x") == [17]
    visitor.click("curve-unit", "Energy")
    assert visitor.model("marginal-uprights", "m.data.x") == pytest.approx([result.target.twh])
    visitor.press("return-period", "ArrowLeft")
    assert "cannot be certified" in visitor.text("caution")


def test_every_scenario_control_moves_figures_map_and_curves(visit, study):
    visitor = visit()
    visitor.unfold("exclusions")
    visitor.unfold("more")
    settings = {}
    for slider, times, change, image in [
        ("return-period", 2, {"return_period_years": 30}, "map-values"),
        ("damage-threshold", 8, {"damage_threshold_ms": 33}, "map-values"),
        ("discount-rate", 2, {"discount_rate": 0.08}, "map-values"),
        ("damage-scale", -2, {"damage_scale": 0.9}, "map-values"),
        ("lifetime", 1, {"lifetime_years": 21}, "map-values"),
        ("buffer-shipping", 1, {"buffer_shipping_km": 3.5}, "map-overlay-0"),
        ("buffer-cables", 3, {"buffer_cables_km": 0.8}, "map-overlay-0"),
        ("buffer-birds", 4, {"buffer_birds_km": 5}, "map-overlay-0"),
        ("buffer-shore", 1, {"buffer_shore_km": 8.5}, "map-overlay-0"),
    ]:
        before = visitor.pixels(image).sum(), visitor.curves("supply"), visitor.curves("marginal")
        visitor.press(slider, "ArrowRight" if times > 0 else "ArrowLeft", abs(times))
        after = visitor.pixels(image).sum(), visitor.curves("supply"), visitor.curves("marginal")
        assert all(old != new for old, new in zip(before, after, strict=True)), slider
        settings |= change
        assert_shows(visitor, study, **settings)

    visitor.press("target")
    settings["target_gw"] = 35
    assert_shows(visitor, study, **settings)
    for switch in ("risk", "exclusions"):
        visitor.click(f"apply-{switch}")
        settings[f"apply_{switch}"] = False
        assert_shows(visitor, study, **settings)
    visitor.click("reset")
    assert_shows(visitor, study)
    assert "7.5%" in visitor.text("discount-rate")

    visitor.click("technology", "Strongest")
    assert_shows(visitor, study, technology="tech_3")
    assert "45 m/s" in visitor.text("damage-threshold")


def test_every_layer_and_chart_draws_and_zoom_survives(visit, study):
    visitor = visit()
    whole = visitor.extent()
    with visitor.redrawing() as page:
        page.mouse.move(*visitor.point_at(study, 121.5, 27.5))
        page.mouse.wheel(0, -300)
    zoomed = visitor.extent()
    assert zoomed[2] - zoomed[0] < 0.8 * (whole[2] - whole[0])

    drawn = {visitor.pixels().tobytes()}
    for layer in list(MAPS.values())[1:]:
        visitor.choose("layer", str(layer.title))
        names_the_wind = layer.key == "wind_return_period"
        title = "Return period of 50 m/s" if names_the_wind else str(layer.title)
        assert title in visitor.text("legend")
        drawn.add(visitor.pixels().tobytes())
    assert len(drawn) == len(MAPS)
    assert not visitor.page.get_by_text("Chosen wind:").is_visible()
    assert "Shipping lanes (schematic)" in visitor.text("legend")

    for label, count in [("Return period", 4), ("Technology", 3), ("Potential–risk", 1)]:
        visitor.click("curves", label)
        assert len(visitor.curves("marginal")) == count
    near_target = visitor.extent("supply")
    visitor.click("whole")
    assert visitor.extent("supply")[2] > 5 * near_target[2]
    visitor.press("discount-rate")
    visitor.click("reset")
    visitor.click("tabs", "About the data")
    assert all(source.publisher in visitor.text("sources") for source in study.sources)
    visitor.page.evaluate(COUNT_PAGE_LAYOUTS)
    visitor.click("tabs", "Map")
    assert 0 < visitor.page.evaluate("pageLayouts") < 10
    assert visitor.extent() == pytest.approx(zoomed, abs=0.03 * (zoomed[2] - zoomed[0]))
    visitor.choose("layer", str(MAPS["rlpc"].title))  # The note under the map takes its room.
    visitor.click("fit")
    assert visitor.extent() == pytest.approx(whole, rel=0.03)


def a_province_zooms_filters_and_shows_single_cells(visitor, study):
    whole = visitor.extent()
    visitor.choose("province", "Shanghai")
    assert_shows(visitor, study, province="Shanghai")
    assert [label for label, _ in visitor.curves("supply")] == ["Shanghai"]
    assert visitor.extent()[2] - visitor.extent()[0] < (whole[2] - whole[0]) / 5

    result = evaluate(study, Scenario(province="Shanghai"))
    assert np.isin(visitor.pixels(), result.layer("rlpc_eur_mwh")).all()
    cell = find_cell(study, 122.3, 31.5)
    visitor.page.mouse.move(*visitor.point_at(study, *cell_position(study, cell)))
    assert f"{describe_cell(result, cell).rlpc_eur_mwh:.1f} €/MWh" in visitor.text("hover")
    visitor.click("shade")
    assert "Excluded" not in visitor.text("legend")


def edge_cases_read_sensibly(visitor):
    visitor.press("discount-rate", "Home")
    assert 30 < visitor.number("marginal-cost") < 80
    visitor.press("target", "End")
    assert "short of the target" in visitor.text("cards")
    visitor.choose("province", "Tianjin")
    visitor.unfold("exclusions")
    visitor.press("buffer-shore", "End")
    assert visitor.number("available") == 0
    assert "No sea is available" in visitor.text("cards")


def test_a_visitor_drags_and_leaves_and_another_is_undisturbed(visit, server, study):
    visitor, bystander = visit(), visit(screen=(1920, 1080))
    first_screen_fits_and_matches_the_model(bystander, study, (1920, 1080))
    a_drag_skips_stale_frames_and_ends_on_the_last_value(visitor, study)
    assert_shows(bystander, study)

    known_complaints = len(server.complaints())
    visitor.page.locator(".gw-language button").click()  # The server composes the page anew.
    visitor.page.close()
    bystander.press("target")
    assert_shows(bystander, study, target_gw=35)
    assert server.complaints()[known_complaints:] == []


def a_drag_skips_stale_frames_and_ends_on_the_last_value(visitor, study):
    first = int(visitor.page.evaluate("document.body.dataset.frame"))
    with visitor.redrawing() as page:
        page.locator(".gw-discount-rate .noUi-handle").evaluate(
            """handle => { for (let k = 0; k < 30; k++)
              handle.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"})) }"""
        )
    assert_shows(visitor, study, discount_rate=0.15)
    assert int(visitor.page.evaluate("document.body.dataset.frame")) - first < 10

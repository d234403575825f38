from pytest import approx

from galeward.core import Scenario, evaluate


def assert_header_fits(visitor):
    tabs = visitor.page.locator(".gw-tabs button").last.bounding_box()
    views = visitor.page.locator(".gw-views button").bounding_box()
    language = visitor.page.locator(".gw-language button").bounding_box()
    assert tabs["x"] + tabs["width"] <= views["x"]
    assert language["x"] + language["width"] <= 1366


def test_from_classes_to_a_sites_gusts(visit, study, screenshot):
    visitor = visit("?tab=design")
    visitor.page.locator(".gw-class-table").wait_for()
    visitor.settle()
    assert_header_fits(visitor)
    assert "winter storms" in visitor.text("class-note")
    assert "Not rated" in visitor.text("legend")
    screenshot(visitor, "design-classes")
    before = visitor.text("class-table")
    visitor.press("hub-height", times=2)
    assert "The hub is at 100 m" in visitor.text("class-note")
    assert visitor.text("class-table") != before
    visitor.choose("turbine-class", "I: up to 50 m/s")

    visitor.click("design-section", "Gusts and turns")
    visitor.page.locator(".gw-design-facts").wait_for()
    visitor.settle()
    assert "the cheapest site" in visitor.text("design-site")
    screenshot(visitor, "design-default-site")
    with visitor.redrawing() as page:
        page.mouse.click(*visitor.point_at(study, 122.5, 28.5, "design-site-map"))
    assert "the cheapest site" not in visitor.text("design-site")
    visitor.choose("design-turbine", "15 MW (iea_15mw)")
    gust = dict(visitor.curves("design-gust-shape"))["Turbulence A (16%)"]
    assert max(gust) == approx(25 + 0.74 * 3.3 * 3.896 / (1 + 24 / 42), abs=0.01)
    screenshot(visitor, "design-gusts")

    visitor.click("tabs", "Map")
    limited = evaluate(study, Scenario(hub_height_m=100, turbine_class="I"))
    assert visitor.number("available") == approx(limited.total.available_twh, abs=0.06)
    assert "is beyond class I" in visitor.text("main")


def test_in_chinese(visit, screenshot):
    visitor = visit("?tab=design&language=zh&design_measure=potential&turbine_class=T")
    visitor.page.locator(".gw-class-table").wait_for()
    assert_header_fits(visitor)
    assert "未评定" in visitor.text("class-table")
    screenshot(visitor, "design-chinese")

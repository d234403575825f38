from pytest import approx
from steps import see, see_drawn

from galeward.core import Scenario, evaluate


def test_from_classes_to_a_sites_gusts(visit, study, screenshot):
    visitor = visit("?tab=design")
    see_drawn(visitor, "class-map-values")
    assert "winter storms" in visitor.text("class-note")
    assert "Not rated" in visitor.text("legend")
    screenshot(visitor, "design-classes")
    before = visitor.text("class-table")
    visitor.press("hub-height", times=2)
    see(visitor, "The hub is at 100 m")
    assert visitor.text("class-table") != before
    visitor.choose("turbine-class", "I: up to 50 m/s")

    visitor.click("design-section", "Gusts and turns")
    see_drawn(visitor, "design-site-map-values")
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

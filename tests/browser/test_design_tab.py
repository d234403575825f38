import numpy as np
from pytest import approx
from steps import enter, see, see_drawn, see_in_link, upload

from galeward.core import Scenario, evaluate


def test_from_classes_to_a_sites_gusts_and_a_mast(visit, study, screenshot):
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
    from_the_masts_demonstration_to_own_files_and_back(visitor, screenshot)

    visitor.click("tabs", "Map")
    limited = evaluate(study, Scenario(hub_height_m=100, turbine_class="I"))
    assert visitor.number("available") == approx(limited.total.available_twh, abs=0.06)
    assert "is beyond class I" in visitor.text("main")


def mast_file(first_s):
    time_s = np.arange(first_s, first_s + 600, 0.5)
    rows = (f"{at},{12 + np.sin(at):.3f},{np.cos(at):.3f},0" for at in time_s)
    return "\n".join(["time,u,v,w", *rows]).encode()


def from_the_masts_demonstration_to_own_files_and_back(visitor, screenshot):
    visitor.click("design-section", "Mast")
    assert "synthetic" in visitor.text("mast-first")
    visitor.click("mast-result", "Gusts and turns")
    screenshot(visitor, "mast-gusts")
    class_a = dict(visitor.curves("mast-first"))["Turbulence class A"]
    enter(visitor, "mast-rotor-diameter-m", "200")
    assert dict(visitor.curves("mast-first"))["Turbulence class A"][-1] < class_a[-1]
    see_in_link(visitor, "rotor_diameter_m")
    visitor.click("mast-result", "Their shapes")
    screenshot(visitor, "mast-shapes")
    visitor.click("mast-result", "Summary and periods")

    upload(visitor, "upload-mast", {"first.csv": mast_file(0), "second.csv": mast_file(600)})
    see(visitor, "Periods: 2 kept")
    visitor.settle()
    assert visitor.number("mast-mean") == 12
    assert "first.csv" in visitor.text("mast-record")
    assert "synthetic" not in visitor.text("mast-tables").lower()
    screenshot(visitor, "mast-tables")
    visitor.click("mast-demonstration")
    visitor.click("mast-result", "Wind and direction")
    assert "Synthetic" in visitor.text("mast-record")
    assert "synthetic" in visitor.text("mast-second")
    screenshot(visitor, "mast-wind")

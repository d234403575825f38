"""The mast analysis in the Design conditions tab."""

import numpy as np


def mast_file(name, first_s):
    time_s = np.arange(first_s, first_s + 600, 0.5)
    rows = (f"{at},{12 + np.sin(at):.3f},{np.cos(at):.3f},0" for at in time_s)
    content = "\n".join(["time,u,v,w", *rows]).encode()
    return {"name": name, "mimeType": "text/csv", "buffer": content}


def test_from_the_demonstration_to_own_files_and_back(visit, screenshot):
    visitor = visit("?tab=design&design_section=mast")
    assert "synthetic" in visitor.text("mast-first")
    visitor.click("mast-result", "Gusts and turns")
    screenshot(visitor, "mast-gusts")
    class_a = dict(visitor.curves("mast-first"))["Turbulence class A"]
    with visitor.redrawing() as page:
        page.locator(".gw-mast-rotor-diameter-m input").fill("200")
        page.keyboard.press("Enter")
    assert dict(visitor.curves("mast-first"))["Turbulence class A"][-1] < class_a[-1]
    assert "rotor_diameter_m" in page.url
    visitor.click("mast-result", "Their shapes")
    screenshot(visitor, "mast-shapes")
    visitor.click("mast-result", "Summary and periods")

    files = [mast_file("first.csv", 0), mast_file("second.csv", 600)]
    page.locator(".gw-upload-mast input").set_input_files(files)
    page.get_by_text("Periods: 2 kept").first.wait_for()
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

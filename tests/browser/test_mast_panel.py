"""The mast analysis in the Design conditions tab."""

import numpy as np
from steps import enter, see, see_in_link, upload


def mast_file(first_s):
    time_s = np.arange(first_s, first_s + 600, 0.5)
    rows = (f"{at},{12 + np.sin(at):.3f},{np.cos(at):.3f},0" for at in time_s)
    return "\n".join(["time,u,v,w", *rows]).encode()


def test_from_the_demonstration_to_own_files_and_back(visit, screenshot):
    visitor = visit("?tab=design&design_section=mast")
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

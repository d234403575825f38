FARMS = """name,longitude,latitude,capacity_mw
<b>Nanpeng,112.2,21.3,400
Pingtan,120.0,25.3,300
Twin,120.0,25.3,100
Ashore,114.0,27.0,50
Blank,,,
"""
TRACKER = """Project Name,Country/Area,Status,Installation Type,Capacity (MW),Latitude,Longitude
A,China,operating,Offshore hard mount,400,21.3,112.2
B,China,construction,Offshore hard mount,300,25.3,120.0
C,China,operating,Onshore,50,27.0,114.0
D,Vietnam,construction,Offshore hard mount,90,9.2,106.0
"""


def type_in(visitor, control, text):
    with visitor.redrawing() as page:
        field = page.locator(f".gw-{control} input")
        field.fill(text)
        field.press("Enter")


def run(visitor):
    visitor.page.locator(".gw-simulate button").click()
    visitor.page.get_by_text("Press Run").wait_for(state="hidden", timeout=120_000)
    visitor.settle()


def test_from_farms_to_results(visit, study, screenshot):
    visitor = visit("?tab=portfolio")
    page = visitor.page
    assert "cells that meet the target" in visitor.text("farm-note")
    screenshot(visitor, "portfolio-farms")

    visitor.click("portfolio-section", "Simulate")
    type_in(visitor, "set-years", "500000")
    page.locator(".gw-simulate button").click()
    page.locator(".gw-simulate-cancel button").click()
    page.locator(".gw-simulate-job").wait_for(state="hidden")
    assert "Press Run to simulate" in visitor.text("simulation-status")
    type_in(visitor, "set-years", "200")
    run(visitor)
    assert 0 < visitor.number("portfolio-offline") < 100
    assert "Simulated" in dict(visitor.curves("portfolio-log"))
    screenshot(visitor, "portfolio-offline")
    visitor.choose("portfolio-result", "One farm's 20 years")
    screenshot(visitor, "portfolio-life")
    type_in(visitor, "set-intensity_scale", "1.1")
    assert "Out of date" in visitor.text("simulation-status")
    visitor.choose("portfolio-result", "Reserve lost")
    assert "What-if" not in visitor.text("out-of-date")
    screenshot(visitor, "portfolio-stale")

    visitor.click("portfolio-section", "Farms")
    visitor.click("farm-source", "Points on the map")
    for position in ((122.5, 29.0), (116.0, 22.0)):
        with visitor.redrawing():
            page.mouse.click(*visitor.point_at(study, *position, "farms"))
    assert visitor.text("farm-count") == "Farms: 2, 600 MW."
    screenshot(visitor, "portfolio-points")
    visitor.click("farm-remove")
    assert visitor.text("farm-count") == "Farms: 1, 300 MW."

    visitor.click("farm-source", "My table")
    file = {"name": "farms.csv", "mimeType": "text/csv", "buffer": FARMS.encode()}
    page.locator(".gw-upload-farms input").set_input_files(file)
    page.get_by_text("Farms: 4, 850 MW.").wait_for()
    notes = " ".join(page.locator(".gw-farm-note").all_inner_texts())
    assert all(name in notes for name in ("Twin", "Ashore", "Blank"))
    assert "<b>Nanpeng" in visitor.text("farm-table")
    screenshot(visitor, "portfolio-upload")

    visitor.click("portfolio-section", "Replay")
    assert "Pingtan" in visitor.text("replay-losses")
    screenshot(visitor, "portfolio-replay")
    visitor.click("portfolio-section", "Vulnerability")
    visitor.choose("damage-model", "Hayashi: components")
    assert "Blades" in visitor.text("component-losses")
    screenshot(visitor, "portfolio-vulnerability")


def test_a_what_if_in_chinese(visit, screenshot):
    visitor = visit(
        "?tab=portfolio&portfolio_section=simulate&language=zh&currency=cny&farm_source=points"
        "&farm_points=[[112.2,21.3,400],[120,25.3,300]]&portfolio_result=losses"
        '&simulation={"years":200,"copies":5,"frequency_scale":1.2}'
    )
    visitor.page.locator(".gw-simulate button").click()
    visitor.page.locator(".gw-portfolio-tail").wait_for()
    visitor.settle()
    assert "并非预测" in visitor.text("simulation-status")
    assert visitor.number("portfolio-tail") > visitor.number("portfolio-annual-loss") > 0
    screenshot(visitor, "portfolio-chinese")


def test_the_tracker_is_filtered_by_country_and_status(visit):
    page = visit("?tab=portfolio&farm_source=upload").page
    file = {"name": "tracker.csv", "mimeType": "text/csv", "buffer": TRACKER.encode()}
    page.locator(".gw-upload-farms input").set_input_files(file)
    page.get_by_text("Farms: 1, 400 MW.").wait_for()
    page.locator(".gw-farm-country select").select_option(label="Vietnam")
    page.get_by_text("no farm has status").wait_for()
    page.locator(".gw-farm-status select").select_option(label="construction")
    page.get_by_text("Farms: 1, 90 MW.").wait_for()

"""Exploring a site, saving and presenting views, links, languages and downloads."""

import csv
import io
from urllib.parse import parse_qs, urlsplit

import pytest
from PIL import Image
from pptx import Presentation
from steps import enter, see_in_link

from galeward.core import Scenario, evaluate
from galeward.core.sites.report import describe_cell, find_cell
from galeward.dashboard.page.tabs import WholeView
from galeward.dashboard.state.link import from_query


def download(visitor, control):
    with visitor.page.expect_download() as waiting:
        visitor.page.locator(f".gw-{control} button").click()
    return waiting.value


def test_target_pointer_site_and_area(visit, study, screenshot):
    visitor = visit()
    page = visitor.page
    visitor.click("show-target")
    assert "Not needed for the target" in visitor.text("legend")
    screenshot(visitor, "target")
    with visitor.redrawing():
        page.locator(".gw-supply .bk-events").hover()
    assert "Dimmed: above" in visitor.text("legend")

    with visitor.redrawing():
        page.mouse.click(*visitor.point_at(study, 123.5, 29))
    assert "Zhejiang" in visitor.text("site-title")
    enter(visitor, "position", "120.7, 27.45")
    site = describe_cell(evaluate(study), find_cell(study, 120.7, 27.45))
    assert f"Total {site.rlpc_eur_mwh:.1f}" in visitor.text("detail")
    assert "within the 8 km buffer" in visitor.text("detail")
    assert visitor.model("site-wind-points", "m.data.x.length") == site.storm_count
    screenshot(visitor, "site")
    enter(visitor, "position", "116.4, 39.9")
    assert "on land" in visitor.text("notice")
    visitor.click("dismiss")
    visitor.click("close-detail")
    assert page.locator(".gw-supply").is_visible()

    page.locator(".gw-draw button").click()
    page.get_by_text("Drag on the map").wait_for()
    corners = [visitor.point_at(study, *at) for at in [(122, 34), (124, 34), (124, 30), (122, 30)]]
    with visitor.redrawing():
        page.mouse.move(*corners[0])
        page.mouse.down()
        for corner in corners[1:]:
            page.mouse.move(*corner, steps=6)
        page.mouse.up()
    area_km2 = visitor.text("detail").split("Sea in the region shown ")[1].split()[0]
    assert 60_000 < float(area_km2.replace(",", "")) < 90_000

    before = visitor.number("available")
    page.locator(".gw-zone-name input").fill("演习区")
    visitor.click("keep-zone")
    assert visitor.number("available") < before - 2
    see_in_link(visitor, "演习区")
    linked, _, problems = from_query(
        parse_qs(urlsplit(page.url).query), study, Scenario(), WholeView
    )
    available_twh = evaluate(study, linked).total.available_twh
    assert not problems and visitor.number("available") == pytest.approx(available_twh, abs=0.051)


def test_views_survive_a_reload_a_link_and_a_file_and_are_presented(visit, screenshot):
    visitor = visit("?discount_rate=0.06&lifetime_years=-1&colour=red")
    page = visitor.page
    assert "lifetime_years" in visitor.text("notices") and "colour" in visitor.text("notices")
    visitor.click("dismiss")
    national = visitor.number("marginal-cost")
    names = ["<img src=x onerror=alert(1)> $$x$$", "福建"]
    visitor.unfold("views")
    for name in names:
        page.locator(".gw-view-name input").fill(name)
        visitor.click("save-view")
        if name == names[0]:
            visitor.choose("province", "Fujian")
    visitor.press("target")
    screenshot(visitor, "views")
    saved = download(visitor, "save-file")
    last, extent = visitor.number("marginal-cost"), visitor.extent()

    see_in_link(visitor, "target_gw")
    page.reload()
    visitor.settle()
    assert visitor.number("marginal-cost") == last
    visitor.click("present")
    assert visitor.text("slide-name") == names[0]
    assert visitor.number("marginal-cost") == national
    assert not page.locator(".gw-sidebar").is_visible()
    screenshot(visitor, "presenting")
    with visitor.redrawing():
        page.keyboard.press("ArrowRight")
    assert visitor.text("slide-name") == names[1]
    with visitor.redrawing():
        page.keyboard.press("Escape")
    fujian = visitor.number("marginal-cost")

    page.wait_for_url(lambda url: "presenting" not in url, wait_until="commit")
    colleague = visit("?" + page.url.split("?")[1])
    assert colleague.number("marginal-cost") == fujian
    assert colleague.extent() == pytest.approx(extent, abs=2e4)
    colleague.unfold("views")
    with colleague.redrawing():
        colleague.page.locator(".gw-open-file input").set_input_files(saved.path())
    assert colleague.number("marginal-cost") == last
    assert all(name in colleague.text("saved-views") for name in names)


def test_chinese_yuan_and_downloads_that_match_the_screen(visit, study, screenshot):
    visitor = visit()
    page = visitor.page
    visitor.click("currency", "Yuan")
    visitor.switch_language()
    visitor.unfold("more")
    enter(visitor, "exchange-rate", "8")
    shown = visitor.number("marginal-cost")
    assert shown == pytest.approx(evaluate(study).total.marginal_cost_eur_mwh * 0.008, abs=6e-4)
    assert "重现期" in visitor.text("sidebar") and len(visitor.curves("supply")) == 12

    visitor.unfold("export")
    assert Image.open(download(visitor, "download").path()).info["dpi"][0] == pytest.approx(
        300, abs=0.1
    )
    screenshot(visitor, "chinese")
    offered = page.locator(".gw-export-what [type=radio]")
    assert offered.first.get_attribute("value") == "rlpc" and offered.count() < 8
    page.locator(".gw-export-search").fill("分省汇总")
    page.locator(".gw-export-search").press("Enter")
    screenshot(visitor, "export-search")
    # A map offers CSV too, so wait for the table's own formats.
    page.locator(".gw-export-format option", has_text="TIF").wait_for(state="detached")
    page.locator(".gw-export-format select").select_option(label="CSV")
    table = download(visitor, "download").path().read_text("utf-8-sig")
    total = next(row for row in csv.reader(io.StringIO(table)) if row[:1] == ["合计"])
    assert float(total[-3]) == pytest.approx(shown, abs=6e-4)
    page.locator(".gw-export-what [value=briefing]").check()
    page.locator(".gw-export-format select").select_option(label="PPTX")
    visitor.unfold("briefing-choice")
    for slide in ("度电成本分布", "台风附加成本区间", "结论"):
        page.locator(".gw-briefing-slides label", has_text=slide).click()
    page.locator(".gw-briefing-appendix label", has_text="规划指标").click()
    page.wait_for_url(lambda url: "plan" in url)
    screenshot(visitor, "briefing-choice")
    deck = download(visitor, "download")
    assert deck.suggested_filename.endswith(".pptx")
    slides = Presentation(io.BytesIO(deck.path().read_bytes())).slides
    labels = [shape.text for slide in slides for shape in slide.shapes if shape.has_text_frame]
    assert {"主要指标", "规划指标"} <= set(labels) and "度电成本分布" not in labels

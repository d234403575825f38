"""A project from its first file to another computer, with the server killed in the middle."""

import time
from contextlib import closing

from needs import ROOT
from project_samples import zones
from steps import enter, see, see_in_link, upload

from benchmarks import harness
from galeward.core import evaluate, preset
from galeward.core.projects import ProjectStore


def test_work_outlasts_a_kill_and_travels_in_a_link_and_a_file(visit, study, tmp_path, screenshot):
    data = {"GALEWARD_DATA": str(tmp_path)}
    with harness.server(data) as server:
        released_views = (ROOT / "tests" / "stored" / "scenario_v1.json").read_text("utf-8")
        stored = [{"name": "galeward-saved-views", "value": released_views}]
        origins = [{"origin": server.url.rstrip("/"), "localStorage": stored}]
        visitor = visit("?tab=data", url=server.url, storage_state={"origins": origins})
        page, whole = visitor.page, evaluate(study).total.available_twh
        see_in_link(visitor, "project=")
        upload(visitor, "upload-zones", {"红线.geojson": zones()})
        page.locator(".gw-add-layer button").click()
        see(visitor, "from 红线.geojson: 1 of 1")
        screenshot(visitor, "project-data")
        visitor.click("tabs", "Map")
        visitor.press("discount-rate", times=2)
        figures = visitor.number("available"), visitor.number("marginal-cost")
        assert figures[0] < whole - 5
        page.locator(".gw-project button").click()
        enter(visitor, "project-name", "江苏 <b>2030</b>")
        see_in_link(visitor, "discount_rate")
        link = "?" + page.url.split("?")[1]
        with closing(ProjectStore(tmp_path / "projects.sqlite")) as projects:
            [project], deadline = projects.listed(), time.monotonic() + 45
            while projects.read(project.id).scenario["discount_rate"] != 0.08:
                assert time.monotonic() < deadline
                time.sleep(0.05)
        page.goto("about:blank")
        assert not server.complaints()

    port = server.url.rsplit(":", 1)[1].strip("/")
    with harness.server(data, ("--port", port), preset=None) as server:
        page.goto(server.url)  # The bare address goes on where this browser left off.
        visitor.settle()
        assert (visitor.number("available"), visitor.number("marginal-cost")) == figures
        assert page.title() == "江苏 <b>2030</b> · Galeward"
        page.locator(".gw-views button").click()
        see(visitor, "福建")
        page.locator(".gw-project button").click()
        page.locator(".gw-copy-project button").click()
        see(visitor, "江苏 <b>2030</b> (2)")
        page.locator(".gw-delete-project button").last.click()
        see(visitor, "has been deleted")
        screenshot(visitor, "project-menu")
        page.locator(".gw-undelete button").click()
        page.get_by_text("has been deleted").wait_for(state="detached")
        with page.expect_download() as saving:
            page.locator(".gw-save-project button").click()
        assert saving.value.suggested_filename == "江苏-b-2030-b.galeward"
        packed = saving.value.path().read_bytes()
        page.goto("about:blank")

        newcomer = visit(url=server.url)  # With no project, the bare address opens on today.
        today = preset("present_day")
        cost = evaluate(study, today).total.marginal_cost_eur_mwh * today.cny_per_eur / 1000
        assert newcomer.text("marginal-cost") == f"{cost:.3f}"
        screenshot(newcomer, "opening")
        newcomer.page.close()
        assert not server.complaints()

    other = visit(link + "&language=zh")  # The tests' usual server stands for another computer.
    assert "红线.geojson" in other.text("project-missing")
    other.page.locator(".gw-project button").click()
    upload(other, "open-project", {"cut.galeward": packed[:-40]})
    see(other, "cut.galeward")
    screenshot(other, "project-missing")
    with other.page.expect_navigation(url=lambda url: "?project=" in url):
        upload(other, "open-project", {"a.galeward": packed})
    other.settle()
    other.switch_language()
    assert (other.number("available"), other.number("marginal-cost")) == figures
    assert not other.page.locator(".gw-project-status").is_visible()

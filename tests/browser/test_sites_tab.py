import json
from urllib.parse import parse_qs

from samples import CORNERS
from steps import see, see_in_link, upload

FAULTY = """<b>交叉,1,121°00′,27°00′,
,2,121°06′,27°06′,
,3,121°06′,27°00′,
,4,121°00′,27°06′,
内陆,1,112°00′,25°00′,
,2,112°06′,25°00′,
,3,112°06′,25°06′,
"""


def column(visitor, key):
    return visitor.page.locator(f"td.gw-of-{key}").all_inner_texts()


def see_chosen(visitor, name):
    visitor.page.locator(f'tr[aria-selected="true"][data-choose="{name}"]').wait_for()


def click_on_map(visitor, study, longitude, latitude):
    visitor.page.mouse.click(*visitor.point_at(study, longitude, latitude, "sites-map"))


def test_sites_are_uploaded_drawn_ranked_and_kept(
    visit, server, study, galeward, tmp_path, monkeypatch, screenshot
):
    visitor = visit("?preset=present_day&tab=sites")
    page = visitor.page
    screenshot(visitor, "sites-empty")
    upload(visitor, "upload-sites", {"场址.csv": (CORNERS + FAULTY).encode("gb18030")})
    see(visitor, "“<b>交叉” is not ranked: its outline crosses itself")
    see(visitor, "“内陆” is not ranked: it lies on land")
    see(visitor, "Capacity in all: 500 MW.")
    assert column(visitor, "name") == ["如东H1", "阳江A"]
    assert column(visitor, "capacity_mw") == ["500", "≈518"]
    assert "Submarine cables (schematic)" in column(visitor, "conflicts")[0]
    visitor.settle()
    screenshot(visitor, "sites-uploaded")

    click_on_map(visitor, study, 112.05, 21.04)
    see_chosen(visitor, "阳江A")
    see(visitor, "阳江A: rank 2 of 2")
    visitor.click("zoom-to-site")
    page.locator(".gw-draw-site button").click()
    see(visitor, "So far: 0.")
    visitor.settle()
    for count, corner in enumerate([(112.2, 21.25), (112.35, 21.25), (112.3, 21.35)], 1):
        click_on_map(visitor, study, *corner)
        see(visitor, f"So far: {count}.")
    screenshot(visitor, "sites-drawing")
    page.locator(".gw-finish-site button").click()
    see(visitor, "Drawn site 1: rank 2 of 3")
    page.locator(".gw-site-name input").fill("Near <i>shore")
    page.locator(".gw-site-capacity input").fill("400")
    page.locator(".gw-save-site button").click()
    see(visitor, "Near <i>shore: rank 2 of 3")
    screenshot(visitor, "sites-details")

    before = column(visitor, "rlpc_eur_mwh")
    visitor.press("discount-rate", times=2)
    page.locator("td.gw-of-rlpc_eur_mwh").first.filter(has_not_text=before[0]).wait_for()
    page.locator('th[data-sort="capacity_mw"]').click()
    page.locator('th[data-sort="capacity_mw"][aria-sort="ascending"]').wait_for()
    see_in_link(visitor, "sites_order=capacity_mw")
    assert column(visitor, "capacity_mw") == ["400", "500", "≈518"]
    costs, link = column(visitor, "rlpc_eur_mwh"), page.url.removeprefix(server.url)
    assert all(map(str.__gt__, sorted(costs), before))
    page.close()

    # Another process has only what is on the disk, as a server has after a restart.
    monkeypatch.setenv("GALEWARD_DATA", str(server.log.parent))
    [project], file = parse_qs(link[1:])["project"], tmp_path / "kept.galeward"
    galeward(f"project export {project} --out {file}")
    kept = json.loads(galeward(f"sites --project {file} --quick --json").out)
    to_yuan = kept["scenario"]["cny_per_eur"] / 1000
    by_size = sorted(kept["sites"], key=lambda site: site["capacity_mw"])
    assert [site["name"] for site in by_size] == ["Near <i>shore", "如东H1", "阳江A"]
    assert [f"{site['rlpc_eur_mwh'] * to_yuan:.3f}" for site in by_size] == costs

    visitor = visit(link)
    page = visitor.page
    see_chosen(visitor, "Near <i>shore")
    assert column(visitor, "rlpc_eur_mwh") == costs
    visitor.click("sites-section", "Supply curve")
    with visitor.redrawing():
        page.locator('tr[data-choose="如东H1"]').click()
    see_chosen(visitor, "如东H1")
    west, south, east, north = visitor.extent("sites-map")
    x_m, y_m = study.grid.project(121.55, 33.05)
    assert west < x_m < east and south < y_m < north
    assert "如东H1" in dict(visitor.curves("sites-curve"))
    page.locator("td.gw-of-ranks").first.filter(has_not_text="…").wait_for()
    assert all("–" in band for band in column(visitor, "band"))
    screenshot(visitor, "sites-curve")

    visitor.click("sites-section", "Details")
    see(visitor, "如东H1: rank 1 of 3")
    page.locator(".gw-remove-site button").click()
    see(visitor, "Near <i>shore: rank 1 of 2")

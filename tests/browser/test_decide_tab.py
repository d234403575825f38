"""The preset switch, and the Decide tab's assumptions and coal benchmark."""

import pytest
from needs import ROOT
from steps import enter, see, see_drawn, see_in_link, upload

from galeward.core import evaluate
from galeward.core.model.presets import preset

TODAY = preset("present_day")


def yuan(study, scenario):
    cost = evaluate(study, scenario).total.marginal_cost_eur_mwh * scenario.cny_per_eur / 1000
    return pytest.approx(cost, abs=6e-4)


def fits_the_screen(visitor):
    sidebar = visitor.page.locator(".gw-sidebar")
    last_tab = visitor.page.locator(".gw-tabs button").last.bounding_box()
    first, last = (visitor.page.locator(f".gw-{x}").bounding_box() for x in ("views", "language"))
    return (
        sidebar.evaluate("element => element.scrollHeight <= element.clientHeight")
        and last_tab["x"] + last_tab["width"] <= first["x"]
        and last["x"] + last["width"] <= 1366
    )


def test_a_planner_turns_to_today_and_edits_an_assumption(visit, study, screenshot):
    visitor = visit()
    page = visitor.page
    screenshot(visitor, "published")
    assert fits_the_screen(visitor)
    visitor.click("preset", "Today")
    screenshot(visitor, "today")
    assert visitor.number("marginal-cost") == yuan(study, TODAY)
    assert fits_the_screen(visitor)

    assert page.locator(".gw-sidebar .noUi-target[disabled]").count() == 0

    visitor.click("tabs", "Decide")
    enter(visitor, "assume-reference-investment-cny-kw", "14000")
    screenshot(visitor, "assumptions")
    dearer = TODAY.replace(reference_investment_cny_kw=14_000)
    assert visitor.number("marginal-cost") == yuan(study, dearer)
    assert "Edited" in visitor.text("main")
    enter(visitor, "assume-turbine-wind-share", "50")
    assert visitor.number("marginal-cost") == yuan(study, dearer.replace(turbine_wind_share=0.5))
    see_in_link(visitor, "14000")
    enter(visitor, "assume-availability", "150")
    screenshot(visitor, "refused")
    assert "Availability (%) must be a number from 10 to 100" in visitor.text("notices")
    assert page.locator(".gw-assume-availability input").input_value() == ""
    visitor.click("reset")
    assert visitor.number("marginal-cost") == yuan(study, TODAY)

    visitor.click("decide-section", "Coal benchmark")
    see_drawn(visitor, "margin-map-values")
    screenshot(visitor, "benchmark")
    margins = visitor.pixels("margin-map-values")
    assert margins.min() < 0 < margins.max()
    assert "Guangdong" in visitor.text("benchmark-table")
    visitor.click("decide-section", "Assumptions")
    visitor.click("tabs", "Map")
    type_a_target_and_open_a_stored_scenario(visitor, screenshot)


def test_a_link_opens_today_in_chinese_and_yuan(visit, study, screenshot):
    visitor = visit(
        "?preset=present_day&language=zh&tab=decide&design_measure=potential"
        "&portfolio_section=simulate&portfolio_result=losses&farm_source=points"
        "&farm_points=[[112.2,21.3,400],[120,25.3,300]]"
        '&simulation={"years":200,"copies":5,"frequency_scale":1.2}'
    )
    screenshot(visitor, "chinese")
    assert visitor.number("marginal-cost") == yuan(study, TODAY)
    assert fits_the_screen(visitor)

    visitor.click("tabs", "设计条件")
    assert "未评定" in visitor.text("class-table")
    screenshot(visitor, "design-chinese")

    visitor.click("tabs", "风电场组合")
    visitor.page.locator(".gw-simulate button").click()
    assert visitor.number("portfolio-tail") > visitor.number("portfolio-annual-loss") > 0
    see(visitor, "并非预测")
    screenshot(visitor, "portfolio-chinese")


def type_a_target_and_open_a_stored_scenario(visitor, screenshot):
    for target_gw in (18, 17):  # Neither is a stop, and both fall between the same two.
        visitor.click("tabs", "Decide")
        enter(visitor, "assume-national-target-gw", str(target_gw))
        assert f"{target_gw} GW" in visitor.text("target")
        visitor.click("tabs", "Map")
    visitor.press("target")
    assert "20 GW" in visitor.text("target")

    visitor.page.locator(".gw-views button").click()
    stored = ROOT / "tests" / "stored" / "scenario_v1_present_day.json"
    upload(visitor, "open-file", {stored.name: stored.read_bytes()})
    see(visitor, "Neither: the papers' costs, scaled.")
    assert visitor.page.locator(".gw-preset .bk-active").count() == 0
    screenshot(visitor, "scaled")
    visitor.click("preset", "The 2012 papers")
    see(visitor, "losses exceed experience")

"""The preset switch, and the Decide tab's assumptions and coal benchmark."""

import pytest

from galeward.core import evaluate
from galeward.core.scenario import preset

TODAY = preset("present_day")


def yuan(study, scenario):
    cost = evaluate(study, scenario).total.marginal_cost_eur_mwh * scenario.cny_per_eur / 1000
    return pytest.approx(cost, abs=6e-4)


def fits_the_screen(visitor):
    sidebar = visitor.page.locator(".gw-sidebar")
    last_button = visitor.page.locator(".gw-language").bounding_box()
    scrolls = sidebar.evaluate("element => element.scrollHeight > element.clientHeight")
    return not scrolls and last_button["x"] + last_button["width"] <= 1366


def test_a_planner_turns_to_today_and_edits_an_assumption(visit, study, screenshot):
    visitor = visit()
    page = visitor.page
    screenshot(visitor, "published")
    assert fits_the_screen(visitor)
    visitor.click("preset", "Today")
    screenshot(visitor, "today")
    assert visitor.number("marginal-cost") == yuan(study, TODAY)
    assert fits_the_screen(visitor)

    assert page.locator(".gw-damage-threshold .noUi-target[disabled]").count() == 1

    visitor.click("tabs", "Decide")
    with visitor.redrawing():
        page.locator(".gw-assume-reference-investment-cny-kw input").fill("14000")
        page.keyboard.press("Enter")
    screenshot(visitor, "assumptions")
    dearer = TODAY.replace(reference_investment_cny_kw=14_000)
    assert visitor.number("marginal-cost") == yuan(study, dearer)
    assert "Edited" in visitor.text("main") and "14000" in page.url
    with visitor.redrawing():
        page.locator(".gw-assume-availability input").fill("150")
        page.keyboard.press("Enter")
    screenshot(visitor, "refused")
    assert "Availability (%) must be a number from 10 to 100" in visitor.text("notices")
    assert page.locator(".gw-assume-availability input").input_value() == "95"
    visitor.click("reset")
    assert visitor.number("marginal-cost") == yuan(study, TODAY)

    visitor.click("decide-section", "Coal benchmark")
    screenshot(visitor, "benchmark")
    margins = visitor.pixels("margin-map-values")
    assert margins.min() < 0 < margins.max()
    assert "Guangdong" in visitor.text("benchmark-table")


def test_a_link_opens_today_in_chinese_and_yuan(visit, study, screenshot):
    visitor = visit("?preset=present_day&language=zh&tab=decide")
    screenshot(visitor, "chinese")
    assert visitor.number("marginal-cost") == yuan(study, TODAY)
    assert fits_the_screen(visitor)

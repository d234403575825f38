"""The Plan and Decide tabs, and a warmer climate, under today's preset, on a small screen."""

from steps import enter, see

from galeward.core import evaluate, preset


def test_a_planner_asks_todays_questions(visit, study, screenshot):
    visitor = visit("?preset=present_day&tab=plan")
    screenshot(visitor, "today-plan")
    grid = visitor.page.locator(".gw-plan-grid")
    assert grid.evaluate("grid => grid.scrollWidth <= grid.clientWidth")
    see(visitor, "illustrative plan for 2030")

    visitor.click("tabs", "Decide")
    visitor.click("decide-section", "Allocation")
    screenshot(visitor, "today-allocation")
    assert "GW, the plan's power costs" in visitor.text("verdict")

    visitor.choose("province", "Guangdong")
    visitor.click("decide-section", "Stronger turbines")
    screenshot(visitor, "today-stronger")
    free = visitor.text("choices")
    assert "(Tech 2), to 57 m/s" in free
    enter(visitor, "premium-tech_2", "5")
    assert visitor.text("choices") != free

    visitor.click("decide-section", "Uncertainty")
    see(visitor, "at the target")
    visitor.settle()
    screenshot(visitor, "today-uncertainty")
    visitor.click("uncertainty-topic", "Typhoon bill")
    see(visitor, "far beyond reported losses")
    screenshot(visitor, "today-typhoon-range")
    warm_the_climate_and_ask_how_often_a_wind_comes(visitor, study, screenshot)


def warm_the_climate_and_ask_how_often_a_wind_comes(visitor, study, screenshot):
    visitor.click("tabs", "Map")
    visitor.click("reset")
    visitor.choose("province", "Fujian")
    visitor.press("warming")
    warmer = preset("present_day").replace(province="Fujian", warming_c=0.25)
    cost = evaluate(study, warmer).total.marginal_cost_eur_mwh * warmer.cny_per_eur / 1000
    assert abs(visitor.number("marginal-cost") - cost) < 6e-4
    see(visitor, "Simulated storms, +0.25 °C")
    see(visitor, "from a low to a high response to warming")
    assert visitor.page.locator(".gw-chosen-wind").count() == 0
    visitor.choose("layer", "How often a chosen wind comes")
    visitor.press("chosen-wind", "ArrowLeft")
    see(visitor, "Return period of 49.5 m/s at 10 m")
    screenshot(visitor, "chosen-wind")
    assert visitor.page.locator(".gw-sidebar").evaluate("x => x.scrollHeight <= x.clientHeight")

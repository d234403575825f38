"""A planner in a Chinese browser, who types and reads 万千瓦."""

from planning_units import FOREIGN
from steps import enter, see_in_link


def test_a_chinese_browser_plans_in_its_own_units(visit, screenshot):
    visitor = visit("?preset=present_day&province=Guangdong", locale="zh-CN")
    see_in_link(visitor, "currency=cny")
    # None is a stop, and each takes the place of the one before.
    for typed, shown in (("1800", "1,800"), ("1700", "1,700"), ("1712.5", "1,712.5")):
        enter(visitor, "typed-target", typed)
        assert f"目标: {shown} 万千瓦" in visitor.text("target")
    see_in_link(visitor, "target_gw=17.125")
    visitor.press("target")
    assert visitor.page.locator(".gw-typed-target input").input_value() == "2000"
    assert "建设年份: 2025" in visitor.text("build-year")
    assert not FOREIGN.findall(visitor.text("page"))
    screenshot(visitor, "chinese-browser")

    visitor.click("tabs", "规划")
    with visitor.redrawing() as page:
        field = page.locator('input[name="province_targets_gw:Guangdong"]')
        assert field.input_value() == "2000"
        field.fill("１,700")
        field.press("Enter")
    see_in_link(visitor, '{"Guangdong":17.0}')
    assert "目标: 1,700 万千瓦" in visitor.text("target")
    assert not FOREIGN.findall(visitor.text("page"))
    screenshot(visitor, "chinese-plan")

    visitor.switch_language()
    assert "Target: 17 GW" in visitor.text("target")
    see_in_link(visitor, "language=en")
    visitor.click("tabs", "Map")
    screenshot(visitor, "english-again")
    sidebar = visitor.page.locator(".gw-sidebar")
    assert sidebar.evaluate("x => x.scrollWidth <= x.clientWidth")

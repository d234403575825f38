def enter(visitor, control, text):
    with visitor.redrawing():
        field = visitor.page.locator(f".gw-{control} input:visible")
        field.fill(text)
        field.press("Enter")


def test_premiums_change_the_cheapest_choice_and_travel_in_the_link(visit, screenshot):
    visitor = visit("?tab=decide&decide_section=stronger")
    free = visitor.text("choices")
    visitor.click("starting-premiums")
    assert visitor.text("choices") != free
    enter(visitor, "premium-tech_2", "5")
    assert "Tech 2 5.0" in visitor.text("choices")
    screenshot(visitor, "stronger")
    visitor.click("stronger-model", "Yaw power")
    visitor.choose("stronger-layer", "Break-even premium: Yaw power")
    assert "Rose" in visitor.text("stronger-note")
    assert "stronger_map=backup_yaw" in visitor.page.url
    assert "premiums=" in visitor.page.url
    screenshot(visitor, "break-even")


def test_minimums_change_the_allocation_or_are_explained(visit, screenshot):
    visitor = visit("?tab=decide&decide_section=allocation")
    unbound = visitor.text("verdict")
    assert "a year more" in unbound
    enter(visitor, "minimum-8", "3")
    assert visitor.text("verdict") != unbound
    assert "allocation_minimums_gw=" in visitor.page.url
    screenshot(visitor, "allocation")
    enter(visitor, "minimum-8", "50")
    assert "Lower" in visitor.text("verdict")
    visitor.click("no-minimums")
    assert visitor.text("verdict") == unbound

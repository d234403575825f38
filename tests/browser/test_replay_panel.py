"""Replaying a storm in the Portfolio tab."""

HAGUPIT = "2008262N16142"


def test_choosing_a_storm_and_a_farm(visit, screenshot):
    visitor = visit("?tab=portfolio&portfolio_section=replay&replay_storm=unknown")
    assert "not in this record" in visitor.text("replay-note")
    worst = visitor.text("replay-losses")
    with visitor.redrawing() as page:
        page.locator(".gw-replay-search input").fill(HAGUPIT.lower())
        page.keyboard.press("Enter")
    assert visitor.text("replay-losses") != worst
    winds = visitor.curves("replay-wind")
    with visitor.redrawing() as page:
        page.locator(".gw-replay-farm select").select_option(index=3)
    assert visitor.curves("replay-wind") != winds
    assert f"replay_storm={HAGUPIT}" in visitor.page.url
    screenshot(visitor, "replay")

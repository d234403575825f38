"""Which preset a scenario rests on, and what follows from that on screen."""

from ..core.messages import Message
from ..core.scenario import PRESETS, Scenario
from .wording import Currency

PRESET_NAMES = {"published": Message("As published (2010)"), "present_day": Message("Today")}


def preset_of(scenario: Scenario) -> str:
    """The preset with the fewest settings changed, so links and files need not name one."""
    return min(
        PRESETS, key=lambda name: sum(getattr(scenario, k) != value for k, value in PRESETS[name])
    )


def at_2010_costs(scenario: Scenario) -> bool:
    return scenario.reference_investment_cny_kw is None


def usual_currency(scenario: Scenario) -> Currency:
    return "cny" if preset_of(scenario) == "present_day" else "eur"

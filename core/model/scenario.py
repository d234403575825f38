"""The choices a planner makes. One Scenario is the controls, the link and the cache key."""

from functools import cache
from typing import Any, TypeVar, cast

from ..common.html_fragments import html_block
from ..common.records import Record
from .settings.area import AreaSettings
from .settings.cash_flow import CashFlowSettings
from .settings.chosen_wind import ChosenWindSettings
from .settings.costs import BACKUP_YAW, CostSettings
from .settings.damage import DamageSettings, built_for_storm
from .settings.energy import EnergySettings
from .settings.entry import Setting
from .settings.finance import FinanceSettings
from .settings.loss import LossSettings
from .settings.prices import LearningSettings, PriceSettings
from .settings.storms import StormSettings
from .settings.strength import StrengthSettings
from .settings.targets import TargetSettings

Stage = TypeVar("Stage", bound=Record)


# Fields are listed from the last of these bases to the first.
class Scenario(
    CashFlowSettings,
    ChosenWindSettings,
    TargetSettings,
    AreaSettings,
    FinanceSettings,
    LearningSettings,
    StrengthSettings,
    CostSettings,
    PriceSettings,
    EnergySettings,
    DamageSettings,
    LossSettings,
    StormSettings,
):
    """Every setting. The defaults are Hong and Möller's reference case."""

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """For IPython, in place of some hundred settings."""
        from .scenario_display import scenario_code

        printer.text(scenario_code(self))

    def _repr_html_(self) -> str:
        from .scenario_display import scenario_html

        return html_block(scenario_html(self))

    def part(self, stage: type[Stage]) -> Stage:
        """One stage's settings alone: the key under which that stage's work is remembered."""
        values = vars(self)
        return cast(Stage, _blank(stage).varied(**{key: values[key] for key in stage.model_fields}))

    @property
    def premium(self) -> float:
        """What the chosen technology, or backup yaw power, adds as a fraction of the investment."""
        chosen = {
            "hong": self.technology,
            "design_class": self.technology,
            "rose_yawing": BACKUP_YAW,
        }
        return self.premiums.get(chosen.get(self.vulnerability, ""), 0.0)

    def with_technology(self, technology: str) -> "Scenario":
        """That technology without the overrides: on Hong's curve, unless built for the storm."""
        model = self.vulnerability if built_for_storm(self) else "hong"
        return self.replace(
            vulnerability=model, technology=technology, damage_threshold_ms=None, damage_scale=None
        )


@cache
def _blank(stage: type[Record]) -> Record:
    """Copying one is several times faster than constructing one."""
    return stage.model_construct()


SETTINGS = {
    key: entry
    for key, field in Scenario.model_fields.items()
    for entry in field.metadata
    if isinstance(entry, Setting)
}
CASH_FLOW_TERMS = {key: SETTINGS[key] for key in CashFlowSettings.model_fields}
# Those behind the cost per MWh.
ASSUMPTIONS = {key: x for key, x in SETTINGS.items() if x.origins and key not in CASH_FLOW_TERMS}

"""How much energy a region is asked for (Hong & Möller 2012b, section 6)."""

from typing import Literal, NamedTuple

from .scenario import Scenario
from .study.model import Province, Study


class Target(NamedTuple):
    """`origin` is "shared" for an equal part of a plan that several provinces hold together."""

    gw: float
    hours: float
    origin: Literal["scenario", "plan", "shared"]

    @property
    def twh(self) -> float:
        return self.gw * self.hours / 1000


def planning_hours(study: Study, province: Province | None) -> float:
    return (province and province.plan_hours) or study.plan.hours


def planned_target(study: Study, province: Province) -> Target | None:
    """A province's own target, if it has one."""
    if province.plan_2020_gw is None:
        return None
    return Target(province.plan_2020_gw, planning_hours(study, province), "plan")


def region_target(study: Study, scenario: Scenario, province: Province | None) -> Target:
    """The target of the region on screen: one province, or the whole study."""
    hours = planning_hours(study, province)
    if scenario.target_gw is not None:
        return Target(scenario.target_gw, hours, "scenario")
    if province is None:
        return Target(study.plan.target_gw, hours, "plan")
    if own := planned_target(study, province):
        return own
    others = sum(planned_target(study, other) is None for other in study.provinces)
    return Target((study.plan.others_2020_gw or study.plan.target_gw) / others, hours, "shared")

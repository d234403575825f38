"""How much energy a region is asked for (Hong & Möller 2012b, section 6)."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from .scenario import Scenario
from .study.model import Province, Study
from .validation import without_repeats
from .variants import archive_named, check_inputs

OTHERS = "Others"
"""Stands for the provinces of the joint plan, where a province's name would."""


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


def canonical_scenario(study: Study, scenario: Scenario) -> Scenario:
    """The scenario with every name spelt as the study has it. An unknown one is an error."""

    def own_name(name: str) -> str:
        if name.strip().casefold() in (OTHERS.casefold(), "其他"):
            return OTHERS
        return study.province_named(name).name

    def renamed(values: Mapping[str, float]) -> dict[str, float]:
        return without_repeats([(own_name(name), value) for name, value in values.items()])

    check_inputs(study, scenario)
    archive = archive_named(study, scenario.archive).name
    return scenario.replace(
        archive=None if archive == study.hazard.tracks.name else archive,
        province=study.province_named(scenario.province).name if scenario.province else None,
        province_targets_gw=renamed(scenario.province_targets_gw),
        province_imports_twh=renamed(scenario.province_imports_twh),
    )


def planned_target(study: Study, scenario: Scenario, province: Province) -> Target | None:
    """A province's own target, as edited or else as published, if it has one."""
    hours = planning_hours(study, province)
    if province.name in scenario.province_targets_gw:
        return Target(scenario.province_targets_gw[province.name], hours, "scenario")
    published_gw = _published_gw(scenario, province)
    return None if published_gw is None else Target(published_gw, hours, "plan")


def joint_provinces(study: Study, scenario: Scenario) -> tuple[Province, ...]:
    """Those with no target of their own."""
    return tuple(p for p in study.provinces if planned_target(study, scenario, p) is None)


def joint_target(study: Study, scenario: Scenario) -> Target | None:
    """A province that is given its own target leaves the joint plan and takes that much of it."""
    edited_gw, plan = scenario.province_targets_gw, study.plan
    if OTHERS in edited_gw:
        return Target(edited_gw[OTHERS], plan.hours, "scenario")
    published_gw = plan.others_2015_gw if scenario.plan_year == 2015 else plan.others_2020_gw
    if published_gw is None or not joint_provinces(study, scenario):
        return None
    taken_gw = sum(
        edited_gw.get(p.name, 0) for p in study.provinces if _published_gw(scenario, p) is None
    )
    return Target(max(published_gw - taken_gw, 0.0), plan.hours, "plan")


def region_target(study: Study, scenario: Scenario, province: Province | None) -> Target:
    """The target of the region on screen: one province, or the whole study."""
    hours = planning_hours(study, province)
    if scenario.target_gw is not None:
        return Target(scenario.target_gw, hours, "scenario")
    national_gw = scenario.national_target_gw
    if national_gw is None:
        national_gw = study.plan.target_gw
    if province is None:
        return Target(national_gw, hours, "plan")
    if own := planned_target(study, scenario, province):
        return own
    joint = joint_target(study, scenario)
    joint_gw = joint.gw if joint else national_gw
    return Target(joint_gw / len(joint_provinces(study, scenario)), hours, "shared")


def _published_gw(scenario: Scenario, province: Province) -> float | None:
    return province.plan_2015_gw if scenario.plan_year == 2015 else province.plan_2020_gw

"""The control that the table of settings asks for, over its line of help."""

import math
import re
from typing import Any

from ...core.common import Message
from ...core.model import (
    CLASS_LIMITS_MS,
    SETTINGS,
    SURVIVAL_GUST_FACTOR,
    Scenario,
    built_for_storm,
    turbine_of,
)
from ...core.supply import region_target, value_in_force
from ..figures.methods import NO_OWN_PLAN
from ..state.model_switch import MODEL_SWITCHES
from ..words.settings import from_typed, setting_help, setting_unit
from ..words.wording import Wording
from .controls import Controls, Reader, row, toolbar

_NEED_RISK = ("technology", "damage_threshold_ms", "damage_scale", "vulnerability_shear")
_NEED_EXCLUSIONS = ("siting_rule", "turbine_class")
# Farms built for their storm are class II at least, so a weaker limit would close all the sea.
_LEAST_GUST_MS = math.ceil(SURVIVAL_GUST_FACTOR * CLASS_LIMITS_MS["II"])
# A button has no room for the papers' name too, so that leads the line of help.
_PLAIN_STRENGTHS = {
    "tech_1": Message("Standard"),
    "tech_2": Message("Stronger"),
    "tech_3": Message("Strongest"),
}


def section_controls(controls: Controls, say: Wording, section: str) -> list[Any]:
    keys = (key for key, x in SETTINGS.items() if x.control and x.control.section == section)
    # A planner starts from the target.
    return [setting_control(controls, say, x) for x in sorted(keys, key=lambda x: x != "target_gw")]


def chosen_wind_controls(controls: Controls, say: Wording) -> Any:
    """For above a map. They are made when their layer is first shown, so the page opens fast."""
    bar = toolbar()

    def sync() -> None:
        bar.visible = controls.store.view.layer == "wind_return_period"
        if bar.visible and not bar.objects:
            bar.objects = section_controls(controls, say, "layer")

    controls.follow(sync)
    return bar


def setting_control(controls: Controls, say: Wording, key: str) -> Any:
    """Its CSS class is `gw-` and the key without its unit, as in `gw-return-period`."""
    store, entry = controls.store, SETTINGS[key]
    assert entry.control, f"{key} has no control"
    name = re.sub(r"_(years|ms|m|km|gw|c)$", "", key).replace("_", "-")
    title, unit, (_, kind, steps) = say(entry.title), setting_unit(key, say), entry.control
    # A browser's menu cannot hold None.
    names = {"": say(entry.when_empty)} if entry.when_empty else {}
    names |= {value: say(words) for value, words in entry.choices.items()}
    if key == "technology":
        names = {value: say(words) for value, words in _PLAIN_STRENGTHS.items()}

    def read() -> Any:
        value = value_in_force(store.study, store.scenario, key)
        is_planned = key == "target_gw" and store.scenario.target_gw is None
        return round(value, 2) if is_planned else value

    def leads_to(value: Any) -> Scenario:
        return store.scenario.replace(**{key: value})

    def write(value: Any) -> None:
        if key == "technology":
            store.show(store.scenario.with_technology(value), store.view)
        elif key in MODEL_SWITCHES:
            before, after = store.scenario, MODEL_SWITCHES[key](store.scenario, value)
            store.show(after, store.view)
            others = [
                say(SETTINGS[k].title) for k, x in after if k != key and x != getattr(before, k)
            ]
            if others:
                titles = say.either(", ", "、").join(others)
                store.notify(Message("Also changed, to suit this model: {titles}.", titles=titles))
        else:
            store.show(leads_to(value), store.view)

    def explain() -> str:
        origin = region_target(store.study, store.scenario).origin if key == "target_gw" else None
        if origin in ("shared", "plan"):
            return say(NO_OWN_PLAN) if origin == "shared" else say("Capacity to build, as planned.")
        words = setting_help(store.scenario, key, say)
        if key == "technology" and read() in _PLAIN_STRENGTHS:
            return say("Tech {number}: {help}", number=read()[-1], help=words)
        return words

    if kind == "tick":
        return controls.checkbox(name, title, read, write)
    if kind == "slider":
        start, end, step = steps
        if key == "hub_height_m":  # The blades must clear the sea.
            start += 10 * math.floor(turbine_of(store.study, store.scenario).rotor_diameter_m / 20)
        scale = unit.factor / entry.unit.factor  # The steps are in the English unit.
        limits = start * scale, end * scale, step * scale
        widget = controls.slider(
            name, title, unit.label, limits, read, write, unit.factor, leads_to
        )
        if key == "damage_threshold_ms":
            controls.follow(
                lambda: setattr(
                    widget,
                    "start",
                    min(widget.value, _LEAST_GUST_MS if built_for_storm(store.scenario) else start),
                )
            )
    elif kind == "stops":
        widget = controls.stepper(
            name, title, unit.label, steps, read, write, unit.factor, leads_to
        )
    elif kind == "buttons":
        widget = controls.buttons(name, names, read, write)
    else:
        widget = controls.select(
            name, title, names, lambda: read() or "", lambda x: write(x or None)
        )
    controls.enable(widget, lambda: _has_effect(key, store.scenario))
    if key == "target_gw":
        widget = row(widget, _typed_target(controls, say, read), css_classes=["gw-tools"])
    return controls.explained(widget, explain)


def _typed_target(controls: Controls, say: Wording, read: Reader) -> Any:
    """A plan's figure is seldom one of the slider's stops. Emptied, it is the plan's again."""
    factor = setting_unit("target_gw", say).factor
    return controls.number(
        "typed-target",
        say("Or type"),
        factor,
        lambda: round(read() * factor, 6),
        lambda shown: controls.store.change(target_gw=from_typed("target_gw", shown, say)),
        width=72,
    )


def _has_effect(key: str, scenario: Scenario) -> bool:
    is_switched_off = (key in _NEED_RISK and not scenario.apply_risk) or (
        key in _NEED_EXCLUSIONS and not scenario.apply_exclusions
    )
    return SETTINGS[key].applies(scenario) and not is_switched_off

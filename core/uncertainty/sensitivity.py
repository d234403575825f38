"""Which assumption moves the marginal cost most, changed one at a time.

The ranges are our judgement of what is plausible. They are not probabilities.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..common.messages import Message, Progress, no_progress
from ..model.scenario import SETTINGS, Scenario
from ..model.settings.area import MAX_BUFFER_KM
from ..model.settings.damage import built_for_storm
from ..model.settings.entry import PERCENT
from ..model.settings.prices import FIRST_BUILD_YEAR, by_component
from ..model.study import Study
from ..supply.climate import must_simulate
from ..supply.result import evaluate
from .archives import ready_archive_scenarios
from .damage_models import damage_model_scenarios, model_label

_STRENGTH_STEPS = {
    "turbine_wind_share": 0.15,
    "foundation_wind_share": 0.2,
    "floater_storm_share": 0.25,
    "gale_wind_ms": 5,
}


class Setting(NamedTuple):
    label: Message
    scenario: Scenario


class Assumption(NamedTuple):
    """Of more than two settings, the cheapest and the dearest are reported."""

    name: Message
    settings: tuple[Setting, ...]


class Outcome(NamedTuple):
    """The cost is infinite where the target is out of reach."""

    label: Message
    marginal_cost_eur_mwh: float


class Swing(NamedTuple):
    name: Message
    cheaper: Outcome
    dearer: Outcome

    def size_eur_mwh(self, base_eur_mwh: float) -> float:
        """The range of the marginal cost, the base included. 0 if all three are infinite."""
        costs = base_eur_mwh, self.cheaper.marginal_cost_eur_mwh, self.dearer.marginal_cost_eur_mwh
        return max(costs) - min(costs) if min(costs) < math.inf else 0.0


def swings(study: Study, scenario: Scenario, progress: Progress = no_progress) -> tuple[Swing, ...]:
    """The largest first. Those that leave the marginal cost where it is are left out."""
    # What is remembered for a copy goes with it, and leaves its room to the sliders.
    study, found = replace(study), list[Swing]()
    varied = list(assumptions(study, scenario))

    def cost(variant: Scenario) -> float:
        progress(len(found) / len(varied), Message("Varying the assumptions"))
        marginal = evaluate(study, variant).total.marginal_cost_eur_mwh
        return math.inf if marginal is None else marginal

    base = cost(scenario)
    for name, settings in varied:
        outcomes = [Outcome(label, cost(variant)) for label, variant in settings]
        outcomes.sort(key=lambda outcome: outcome.marginal_cost_eur_mwh)
        found.append(Swing(name, outcomes[0], outcomes[-1]))
    moving = (swing for swing in found if base == math.inf or swing.size_eur_mwh(base))
    return tuple(sorted(moving, key=lambda swing: -swing.size_eur_mwh(base)))


def assumptions(study: Study, scenario: Scenario) -> Iterator[Assumption]:
    """Only those that enter the cost under this scenario."""
    yield _scaled(Message("Mean wind"), scenario, "mean_wind_scale", 0.1)
    yield from _price_assumptions(scenario)
    yield _shifted(Message("Discount rate"), scenario, "discount_rate", 0.02)
    if scenario.park_efficiency is None:
        yield _shifted(Message("Wakes: density in a farm"), scenario, "farm_density_mw_km2", 2)
    if SETTINGS["farm_size_mw"].applies(scenario):
        size_mw = scenario.farm_size_mw
        yield _tried(Message("Farm size"), scenario, "farm_size_mw", size_mw / 2, size_mw * 2)
    life = scenario.lifetime_years
    yield _in_years(Message("Lifetime"), scenario, "lifetime_years", life - 5, life + 5)
    if scenario.apply_risk:
        yield from _storm_assumptions(scenario)
    if scenario.apply_risk or (scenario.turbine_class and scenario.apply_exclusions):
        yield from _climate_assumptions(study, scenario)
    buffers_km = {x.key: scenario.buffer_km(x) for x in study.exclusions if scenario.excludes(x)}
    if any(buffers_km.values()):
        yield Assumption(
            Message("All buffers"),
            tuple(_buffers(scenario, buffers_km, factor) for factor in (0.5, 2)),
        )


def _price_assumptions(scenario: Scenario) -> Iterator[Assumption]:
    if scenario.reference_investment_cny_kw is not None:
        yield _scaled(Message("Investment"), scenario, "reference_investment_cny_kw", 0.2)
    else:
        yield _scaled(Message("Investment: turbine"), scenario, "turbine_cost_eur_mw", 0.2)
        yield _scaled(Message("Investment: foundation"), scenario, "foundation_cost_scale", 0.2)
    if by_component(scenario):
        for name, field in (
            (Message("Investment: cables"), "grid_cost_scale"),
            (Message("Installation, fixed"), "fixed_installation_cny_per_usd"),
            (Message("Installation, floating"), "floating_installation_cny_per_usd"),
            (Message("Upkeep"), "upkeep_cny_per_usd"),
        ):
            yield _scaled(name, scenario, field, 0.2)
    is_later = scenario.build_year > FIRST_BUILD_YEAR
    if is_later or by_component(scenario):
        yield _shifted(Message("Year of building"), scenario, "build_year", 5)
    if is_later:
        yield _shifted(Message("Learning rate"), scenario, "learning_rate", 0.03)


def _climate_assumptions(study: Study, scenario: Scenario) -> Iterator[Assumption]:
    if len(archives := ready_archive_scenarios(study, scenario)) > 1:
        settings = (Setting(_as_is(name), variant) for name, variant in archives.items())
        yield Assumption(Message("Storm archive"), tuple(settings))
    if not must_simulate(study, scenario.replace(hazard="simulated")):
        yield _each_choice(scenario, "hazard")
    yield _shifted(SETTINGS["warming_c"].title, scenario, "warming_c", 2)
    if scenario.warming_c:
        yield _each_choice(scenario, "warming_response")


def _each_choice(scenario: Scenario, field: str) -> Assumption:
    entry = SETTINGS[field]
    settings = (Setting(name, scenario.replace(**{field: x})) for x, name in entry.choices.items())
    return Assumption(entry.title, tuple(settings))


def _storm_assumptions(scenario: Scenario) -> Iterator[Assumption]:
    models = (Setting(model_label(x), x) for x in damage_model_scenarios(scenario))
    yield Assumption(Message("Damage model"), tuple(models))
    if built_for_storm(scenario):
        for field, step in _STRENGTH_STEPS.items():
            yield _shifted(SETTINGS[field].title, scenario, field, step)
    if SETTINGS["technology"].applies(scenario):
        ends = {"tech_1": Message("Standard (Tech 1)"), "tech_3": Message("Strongest (Tech 3)")}
        yield Assumption(
            Message("Technology"),
            tuple(Setting(name, scenario.with_technology(key)) for key, name in ends.items()),
        )
    if scenario.vulnerability != "hong":
        shears = (scenario.replace(vulnerability_shear=x) for x in (0.083, 0.14))
        yield Assumption(
            Message("Storm wind shear"),
            tuple(Setting(_as_is(f"{x.vulnerability_shear:g}"), x) for x in shears),
        )
    if scenario.loss_method == "design_event" or built_for_storm(scenario):
        years = scenario.return_period_years
        yield _in_years(
            Message("Return period"), scenario, "return_period_years", years / 2, years * 2
        )
    if scenario.loss_method == "expected":
        years = scenario.rebuild_years
        yield _in_years(Message("Rebuild time"), scenario, "rebuild_years", years / 2, years * 2)


def _scaled(name: Message, scenario: Scenario, field: str, share: float) -> Assumption:
    own = getattr(scenario, field)
    values = _within(scenario, field, own * (1 - share), own * (1 + share))
    changes = (value / own - 1 if own else 0 for value in values)
    return Assumption(
        name,
        tuple(
            Setting(_as_is(f"{change:+z.0%}".replace("-", "−")), scenario.replace(**{field: value}))
            for change, value in zip(changes, values, strict=True)
        ),
    )


def _shifted(name: Message, scenario: Scenario, field: str, step: float) -> Assumption:
    own = getattr(scenario, field)
    return _tried(name, scenario, field, own - step, own + step)


def _tried(name: Message, scenario: Scenario, field: str, *values: float) -> Assumption:
    unit = SETTINGS[field].unit

    def label(value: float) -> Message:
        if unit == PERCENT:
            return _as_is(f"{100 * value:g}%")
        if unit.kind == "farm_capacity":
            return Message("{mw:g} MW", mw=value)
        if unit.kind == "density":
            return Message("{density:g} MW/km²", density=value)
        if unit.label:
            return Message("{value:g} {unit}", value=value, unit=unit.label)
        return _as_is(f"{value:g}")

    settings = (
        Setting(label(x), scenario.replace(**{field: x})) for x in _within(scenario, field, *values)
    )
    return Assumption(name, tuple(settings))


def _in_years(name: Message, scenario: Scenario, field: str, *years: float) -> Assumption:
    settings = (
        Setting(Message("{years:g} yr", years=x), scenario.replace(**{field: x}))
        for x in _within(scenario, field, *years)
    )
    return Assumption(name, tuple(settings))


def _buffers(scenario: Scenario, buffers_km: dict[str, float], factor: float) -> Setting:
    scaled = {key: min(km * factor, MAX_BUFFER_KM) for key, km in buffers_km.items()}
    variant = scenario.replace(buffers_km={**scenario.buffers_km, **scaled})
    return Setting(_as_is(f"×{factor:g}"), variant)


def _within(scenario: Scenario, field: str, *values: float) -> list[float]:
    """Held to the limits that the scenario allows."""
    limits = type(scenario).model_fields[field].metadata
    lowest = max((x.ge for x in limits if hasattr(x, "ge")), default=-math.inf)
    highest = min((x.le for x in limits if hasattr(x, "le")), default=math.inf)
    return [min(max(round(value, 9), lowest), highest) for value in values]


def _as_is(text: str) -> Message:
    return Message("{text}", text=text)

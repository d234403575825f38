"""One scenario under each of a study's storm archives."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from ..common.arrays import Floats
from ..common.messages import Message, Progress, no_progress
from ..model.archives import archives_of, years_of
from ..model.scenario import Scenario
from ..model.study import Study
from ..supply.climate import climate_of, must_simulate
from ..supply.result import Supply, evaluate
from .bands import SITE_PERIODS_YEARS


@dataclass(frozen=True, eq=False)
class UnderArchive:
    """The last two are of the site: its wind at the scenario's return period, and at others."""

    name: str
    years: tuple[int, int]
    supply: Supply
    return_wind_ms: float
    curve_ms: Floats


class ArchiveGaps(NamedTuple):
    """Comparisons leave out the `unsimulated` archives, and take the `too_small` as recorded."""

    unsimulated: tuple[str, ...]
    too_small: tuple[str, ...]


def archive_scenarios(study: Study, scenario: Scenario) -> dict[str, Scenario]:
    """Chosen years are kept as far as an archive has them. One that has none is taken whole."""
    scenarios = {}
    for name, tracks in archives_of(study).items():
        first = tracks.first_year if scenario.first_year is None else scenario.first_year
        last = tracks.last_year if scenario.last_year is None else scenario.last_year
        first, last = max(first, tracks.first_year), min(last, tracks.last_year)
        shared = set(range(first, last + 1)) - set(tracks.missing_years)
        if 0 < len(shared) < tracks.years:
            scenarios[name] = scenario.replace(archive=name, first_year=first, last_year=last)
        else:
            scenarios[name] = scenario.replace(archive=name, first_year=None, last_year=None)
    return scenarios


def ready_archive_scenarios(study: Study, scenario: Scenario) -> dict[str, Scenario]:
    """Without the archives that would first have to be simulated, which nobody has asked for."""
    every = archive_scenarios(study, scenario)
    return {name: x for name, x in every.items() if not must_simulate(study, x)}


def archive_gaps(study: Study, scenario: Scenario) -> ArchiveGaps:
    ready = ready_archive_scenarios(study, scenario)
    return ArchiveGaps(
        tuple(name for name in archives_of(study) if name not in ready),
        tuple(name for name, x in ready.items() if climate_of(study, x).fallback),
    )


def under_archives(
    study: Study,
    scenario: Scenario,
    cell: int,
    progress: Progress = no_progress,
) -> tuple[UnderArchive, ...]:
    """The supply, and one cell's return winds, under each archive that is ready."""
    # What is remembered for a copy goes with it, and leaves its room to the sliders.
    study, answers = replace(study), list[UnderArchive]()
    scenarios = ready_archive_scenarios(study, scenario)
    for name, variant in scenarios.items():
        progress(len(answers) / len(scenarios), Message("Comparing the archives"))
        result = evaluate(study, variant)
        hazard = result.study.hazard
        answers.append(
            UnderArchive(
                name,
                years_of(study, variant),
                Supply(result.supply_curve(), result.total.marginal_cost_eur_mwh),
                float(hazard.return_curve_ms(cell, scenario.return_period_years)[0]),
                hazard.return_curve_ms(cell, SITE_PERIODS_YEARS),
            )
        )
    return tuple(answers)

"""What typhoons add to the cost of a MWh, under every damage model and storm archive.

The cases are alternatives that nobody can yet choose between. They are not probabilities.
"""

from dataclasses import replace
from typing import NamedTuple

from ..common.messages import Message, Progress, no_progress
from ..model.archives import archive_named, years_of
from ..model.scenario import Scenario
from ..model.study import Study
from ..supply.result import evaluate
from .archives import ready_archive_scenarios
from .damage_models import damage_model_scenarios, is_papers_curve, model_label


class TyphoonCase(NamedTuple):
    """Each case builds on its own cheapest sea, or on all of it where the target is out of reach.

    `bill_eur_mwh` is None where nothing is built. `is_own` marks the scenario itself.
    """

    model: Message
    archive: str
    years: tuple[int, int]
    bill_eur_mwh: float | None
    marginal_cost_eur_mwh: float | None
    is_own: bool
    is_papers_curve: bool


class TyphoonRange(NamedTuple):
    """The ends are None if no case has a bill. There are no cases while risk is switched off."""

    cases: tuple[TyphoonCase, ...]
    low: TyphoonCase | None
    high: TyphoonCase | None

    @classmethod
    def of(cls, cases: tuple[TyphoonCase, ...]) -> "TyphoonRange":
        billed = [case for case in cases if case.bill_eur_mwh is not None]
        billed.sort(key=lambda case: case.bill_eur_mwh or 0.0)
        return cls(cases, billed[0], billed[-1]) if billed else cls(cases, None, None)

    @property
    def without_papers_curve(self) -> "TyphoonRange":
        """The papers' curve gives losses far beyond experience, so the rest is worth quoting."""
        return self.of(tuple(case for case in self.cases if not case.is_papers_curve))


def bill_range(study: Study, scenario: Scenario, progress: Progress = no_progress) -> TyphoonRange:
    """The typhoon bill of the sea that meets the target, by archive and then by damage model."""
    if not scenario.apply_risk:
        return TyphoonRange.of(())
    # What is remembered for a copy goes with it, and leaves its room to the sliders.
    study, cases = replace(study), list[TyphoonCase]()
    own_archive = archive_named(study, scenario.archive).name
    archives = ready_archive_scenarios(study, scenario) | {own_archive: scenario}
    variants = [(x, y) for x, own in archives.items() for y in damage_model_scenarios(own)]
    for archive, variant in variants:
        progress(len(cases) / len(variants), Message("Comparing the damage models"))
        result = evaluate(study, variant)
        bill = result.typhoon_bill
        cases.append(
            TyphoonCase(
                model_label(variant),
                archive,
                years_of(study, variant),
                bill.total if bill else None,
                result.total.marginal_cost_eur_mwh,
                variant == scenario,
                is_papers_curve(variant),
            )
        )
    return TyphoonRange.of(tuple(cases))

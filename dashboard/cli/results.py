"""`galeward run` and `galeward site`."""

from typing import Annotated

import typer

from ...core import evaluate
from ...core.site import describe_cell, find_cell
from ..figures import summaries
from .options import (
    AsJson,
    Money,
    Preset,
    ScenarioFile,
    Settings,
    StudyFile,
    chosen_scenario,
    chosen_study,
    chosen_wording,
)
from .output import print_json, print_table


def run(
    study_file: StudyFile = None,
    preset: Preset = "published",
    file: ScenarioFile = None,
    settings: Settings = None,
    currency: Money = None,
    as_json: AsJson = False,
) -> None:
    """Print a scenario's figures by province."""
    scenario = chosen_scenario(preset, settings, file)
    say = chosen_wording(scenario, currency)
    result = evaluate(chosen_study(study_file), scenario)
    if as_json:
        print_json(result.to_dict())
        return
    print_table(summaries.province_table(result, say))
    for line in summaries.headlines(result, say):
        print(f"{line.title}: {line.number} {line.unit} ({line.detail})")
    print(f"\n{summaries.caveat(result.study, say)}")


def site(
    longitude: Annotated[float, typer.Argument(metavar="LON", help="Degrees east.")],
    latitude: Annotated[float, typer.Argument(metavar="LAT", help="Degrees north.")],
    study_file: StudyFile = None,
    preset: Preset = "published",
    file: ScenarioFile = None,
    settings: Settings = None,
    currency: Money = None,
    as_json: AsJson = False,
) -> None:
    """Print all about the cell at a position."""
    scenario = chosen_scenario(preset, settings, file)
    say = chosen_wording(scenario, currency)
    result = evaluate(chosen_study(study_file), scenario)
    described = describe_cell(result, find_cell(result.study, longitude, latitude))
    if as_json:
        print_json(described.to_dict())
    else:
        print_table(summaries.site_table(result.study, described, say))

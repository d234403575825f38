"""`galeward replay` and `galeward portfolio`."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...core import Result, evaluate
from ...core.hazard import Tracks
from ...core.messages import InputError, Message
from ...core.portfolio.settings import Settings as RunSettings
from .options import (
    AsJson,
    Preset,
    ScenarioFile,
    Settings,
    StudyFile,
    chosen_scenario,
    chosen_study,
    chosen_wording,
    option_values,
)
from .output import print_json, print_table, progress_bar

if TYPE_CHECKING:
    from ...core.portfolio.farms import Farms
    from ...core.readers.farms import FarmTable

_FARMS_HELP = "A table of farms, or the Global Wind Power Tracker. Default: the target's cells."
_FARMS_LISTED = 15
_FEWEST_YEARS_IN_PERIOD = 100

FarmsFile = Annotated[
    Path | None, typer.Option("--farms", metavar="FILE", readable=False, help=_FARMS_HELP)
]
Country = Annotated[
    str | None, typer.Option(metavar="NAME", help="Of the farms, or all. Tracker's default: China.")
]
Status = Annotated[
    str | None,
    typer.Option(metavar="NAME,...", help="Of the farms, or all. Tracker's default: operating."),
]
TrackPaths = Annotated[
    list[Path] | None,
    typer.Option(
        "--tracks", metavar="PATH", readable=False, help="Storms to use instead of the study's."
    ),
]
Options = Annotated[
    list[str] | None,
    typer.Option(
        "--option",
        metavar="KEY=VALUE",
        help=f"Change one of: {', '.join(RunSettings.model_fields)}.",
    ),
]


def replay(
    storm: Annotated[
        str,
        typer.Argument(
            metavar="STORM_ID", help="An id, or a name and year if the archive has names."
        ),
    ],
    farms_file: FarmsFile = None,
    track_paths: TrackPaths = None,
    profile: Annotated[
        str | None, typer.Option(metavar="holland_1980|holland_2010", help="Default: the study's.")
    ] = None,
    country: Country = None,
    status: Status = None,
    study_file: StudyFile = None,
    preset: Preset = "published",
    scenario_file: ScenarioFile = None,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Find what one recorded storm would do to a set of farms."""
    from ...core.portfolio.replay import find_storm
    from ...core.portfolio.replay import replay as replay_storm

    scenario = chosen_scenario(preset, settings, scenario_file)
    result = evaluate(chosen_study(study_file), scenario)
    wind_profile = RunSettings(profile=profile or result.study.hazard.profile).profile
    tracks, _, notes = _chosen_tracks(track_paths, result)
    index = find_storm(tracks, storm)
    farms = _chosen_farms(chosen_farm_table(farms_file, country, status), result)
    replayed = replay_storm(farms, tracks, index, result.scenario, wind_profile)
    notes += farms.notes
    if replayed.peak_wind_ms == 0:
        notes.append(Message("This storm came near none of these farms."))
    if as_json:
        _print_document(replayed.to_dict(), result, notes)
        return
    from ..portfolio.replay_figures import losses_table

    print_notes(notes)
    print_table(losses_table(replayed, chosen_wording(scenario), _FARMS_LISTED))


def portfolio(
    farms_file: Annotated[
        Path | None, typer.Argument(metavar="[FARMS]", readable=False, help=_FARMS_HELP)
    ] = None,
    years: Annotated[
        int | None, typer.Option(metavar="N", help="In all; with --periods, in each period.")
    ] = None,
    periods: Annotated[
        int | None, typer.Option(metavar="N", help="Independent runs, which give the spread.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The same seed gives the same numbers.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Of a Dask cluster to run on.")
    ] = None,
    track_paths: TrackPaths = None,
    options: Options = None,
    country: Country = None,
    status: Status = None,
    study_file: StudyFile = None,
    preset: Preset = "published",
    scenario_file: ScenarioFile = None,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Simulate years of storms, to find how much of a set of farms can be lost at once."""
    from ...core.portfolio.farm_land import land_of
    from ...core.portfolio.simulation import simulate

    changes = _run_changes(options, years=years, periods=periods, seed=seed)
    run = RunSettings(**changes)
    scenario = chosen_scenario(preset, settings, scenario_file)
    result = evaluate(chosen_study(study_file), scenario)
    tracks, is_synthetic, notes = _chosen_tracks(track_paths, result)
    defaults = {"profile": result.study.hazard.profile}
    run = run.replace(**defaults | ({"catalogue": "as_given"} if is_synthetic else {}) | changes)
    farms = _chosen_farms(chosen_farm_table(farms_file, country, status), result)
    with progress_bar() as progress:
        simulation = simulate(
            farms,
            tracks,
            result.scenario,
            run,
            land=land_of(result.study),
            progress=progress,
            scheduler=scheduler,
        )
    notes += (*farms.notes, *simulation.notes)
    if as_json:
        _print_document(simulation.to_dict() | {"archive": tracks.name}, result, notes)
        return
    from .portfolio_table import risk_table

    print_notes(notes)
    print_table(risk_table(simulation, tracks.name, chosen_wording(scenario)))


def chosen_farm_table(
    file: Path | None, country: str | None, status: str | None
) -> "FarmTable | None":
    if file is None:
        if country or status:
            raise InputError("--country and --status choose rows of a farm table. Name its file.")
        return None
    from ...core.readers.farms import read_farm_table
    from ...core.readers.source import InputFile

    return read_farm_table(InputFile.from_path(file), country=country, status=status)


def print_notes(notes: Iterable[Message]) -> list[str]:
    """To standard error, each once."""
    texts = list(dict.fromkeys(map(str, notes)))
    for text in texts:
        print(f"Note: {text}", file=sys.stderr)
    return texts


def _print_document(document: dict[str, Any], result: Result, notes: list[Message]) -> None:
    scenario = result.scenario.model_dump(mode="json")
    print_json(document | {"scenario": scenario, "notes": print_notes(notes)})


def _chosen_farms(table: "FarmTable | None", result: Result) -> "Farms":
    from ...core.portfolio.farm_sources import farms_of, target_farms

    return target_farms(result) if table is None else farms_of(table, result)


def _chosen_tracks(paths: list[Path] | None, result: Result) -> tuple[Tracks, bool, list[Message]]:
    """The tracks in the scenario's years, whether they are synthetic, and the reader's notes."""
    if not paths:
        return result.study.hazard.tracks, False, []
    from ...core.readers.tracks import read_tracks
    from ...core.readers.tracks.formats import STORM

    with progress_bar() as progress:
        report = read_tracks(
            paths,
            first_year=result.scenario.first_year,
            last_year=result.scenario.last_year,
            progress=progress,
        )
    return report.tracks, STORM in report.formats, list(report.notes)


def _run_changes(options: list[str] | None, **named: int | None) -> dict[str, Any]:
    """`--years` alone is shared among as many equal periods as will go, up to the usual number."""
    changes = option_values(options, "rebuild_years=1", **named)
    if (years := named["years"]) is not None and "periods" not in changes:
        most = min(RunSettings().periods, years // _FEWEST_YEARS_IN_PERIOD)
        periods = max((count for count in range(1, most + 1) if years % count == 0), default=1)
        changes |= {"years": years // periods, "periods": periods}
    return changes

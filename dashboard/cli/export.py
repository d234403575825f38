"""`galeward export`."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ..view import View
from .mast import MastFiles, read_record
from .options import (
    AsJson,
    Money,
    Preset,
    ScenarioFile,
    Settings,
    StudyFile,
    chosen_scenario,
    chosen_study,
    chosen_view,
)
from .output import print_json, progress_bar
from .portfolio import Country, FarmsFile, Status, chosen_farm_table, print_notes

What = Annotated[
    str,
    typer.Argument(
        metavar="WHAT",
        help="A layer (rlpc, annual_loss, ...), a chart (supply, marginal_cost, ...), table or "
        "briefing. Any unknown name lists them all.",
    ),
]
Out = Annotated[
    Path,
    typer.Option(
        "--out",
        metavar="FILE",
        readable=False,
        help="The suffix picks the format: .png, .svg, .pdf, .tif, .nc, .csv, .xlsx or .pptx.",
    ),
]
ViewSettings = Annotated[
    list[str] | None,
    typer.Option(
        "--view", metavar="KEY=VALUE", help=f"Change one of: {', '.join(View.model_fields)}."
    ),
]
CompareWith = Annotated[
    Path | None,
    typer.Option(metavar="SCENARIO_FILE", help="A saved scenario, as A of a comparison."),
]


def export(
    what: What,
    out: Out,
    language: Annotated[str | None, typer.Option(metavar="en|zh", help="Of all text.")] = None,
    currency: Money = None,
    view_settings: ViewSettings = None,
    compare_with: CompareWith = None,
    farms_file: FarmsFile = None,
    country: Country = None,
    status: Status = None,
    mast_files: MastFiles = None,
    study_file: StudyFile = None,
    preset: Preset = "published",
    scenario_file: ScenarioFile = None,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Save a map, a chart, a table or the briefing."""
    from ..design.mast_figures import FIGURES as MAST_FIGURES
    from ..design.mast_figures import MAST_RECORD, analysis_in
    from ..export import files
    from ..state import Frame

    files.check_request(what, out)
    scenario = chosen_scenario(preset, settings, scenario_file)
    pinned = chosen_scenario(preset, None, compare_with) if compare_with else None
    options = {"language": language, "currency": currency, "pinned": pinned}
    given = {key: value for key, value in options.items() if value is not None}
    view = chosen_view(scenario_file, view_settings, scenario).replace(**given)
    frame = Frame(chosen_study(study_file), scenario, view)
    if (table := chosen_farm_table(farms_file, country, status)) is not None:
        from ..portfolio.chosen import FARM_TABLE, farms_in

        view = view.replace(farm_source="upload")
        frame = Frame(frame.study, scenario, view, attached={FARM_TABLE: table})
        print_notes(farms_in(frame).notes)
    if mast_files:
        frame = replace(frame, attached={**frame.attached, MAST_RECORD: read_record(mast_files)})
    with progress_bar() as progress, _collector_paused():
        files.export(what, frame, out, progress)
    used: dict[str, object]
    if what in MAST_FIGURES:
        analysis = analysis_in(frame)
        print_notes(analysis.notes)
        used = {"record": analysis.name, "synthetic": analysis.synthetic, "mast": dict(view.mast)}
    else:
        used = {"scenario": frame.result.scenario.model_dump(mode="json")}
    if as_json:
        print_json({"what": what, "file": str(out), "bytes": out.stat().st_size, **used})
    else:
        print(out)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Searching newly imported libraries for garbage, now and on exit, would take a second."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()

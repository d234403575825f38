"""`galeward serve`."""

import os
import sys
import threading
import webbrowser
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ...core import Scenario
from ...core.common import Message
from ...core.projects import LONGEST_NAME, Project, sha256_of
from ...core.supply import canonical_scenario
from ..analysis.project_files import loaded_whole
from ..server.listening import listening_on
from ..server.memory_release import share_one_heap
from ..server.rehearsal import Rehearsal
from ..server.starting_page import StartingPage
from ..state.keeping import Shelf
from ..state.link import to_query
from ..state.view import View
from .collector import collecting_seldom
from .options import (
    ModelOptions,
    ProjectOption,
    ScenarioFile,
    Settings,
    StudyFile,
    chosen_scenario,
    chosen_study,
    get_storms_ready,
)
from .output import TERMINAL

Office = Annotated[
    str | None,
    typer.Option(
        metavar="HOST",
        help="Serve colleagues too, at this computer's name or address. "
        "Set GALEWARD_PASSWORD to ask them for a password.",
    ),
]
Certificate = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        readable=False,
        help="Encrypt the office's connections (https) with this PEM file.",
    ),
]
Key = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", readable=False, help="The certificate's private key, without a passphrase."
    ),
]
PublicUrl = Annotated[
    str | None,
    typer.Option(
        metavar="URL",
        help="Serve an office through a reverse proxy, which colleagues reach at this address.",
    ),
]
OpeningPreset = Annotated[
    str | None,
    typer.Option(
        "--preset",
        metavar="NAME",
        help="The scenario to start from: present_day, or published (2010 costs). "
        "Default: present_day, but published with --scenario or --set.",
    ),
]


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 5006,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a page.")] = False,
    office: Office = None,
    certificate: Certificate = None,
    key: Key = None,
    public_url: PublicUrl = None,
    study_file: StudyFile = None,
    project_file: ProjectOption = None,
    preset: OpeningPreset = None,
    file: ScenarioFile = None,
    settings: Settings = None,
) -> None:
    """Open the dashboard, on this computer only unless --office or --public-url is given."""
    model = ModelOptions(study_file, preset, file, settings, project_file)
    start, has_project = model.scenario(), bool(model.given or model.files[0])
    chosen = preset is not None or file is not None or bool(settings)
    # Before the study, so that nobody waits for a build to hear that the port is taken.
    listening = listening_on(office, port, certificate, key, public_url)
    for warning in listening.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    password = os.environ.get("GALEWARD_PASSWORD") or None
    if listening.is_office and not password:
        print(
            "Warning: there is no password, so anyone who can reach this computer can use the "
            "dashboard. Set GALEWARD_PASSWORD to require one.",
            file=sys.stderr,
        )
    share_one_heap()
    with ExitStack() as starting:
        starting.enter_context(collecting_seldom())
        waiting = starting.enter_context(closing(StartingPage(listening)))
        first_preset = model.preset if chosen else "present_day"
        rehearsal = starting.enter_context(closing(Rehearsal(first_preset)))

        def building(share_done: float, step: Message) -> None:
            rehearsal.begin()
            waiting.report(share_done, step)

        if not no_browser:  # On a thread, as some browsers do not return until they are closed.
            threading.Thread(
                target=webbrowser.open, args=[listening.public.url], daemon=True
            ).start()
        study = chosen_study(study_file, building)
        shelf = Shelf.on_disk(study, listening.is_office)
        if shelf.warning:
            print(f"Warning: no work will be saved. {shelf.warning}", file=sys.stderr)
        if has_project:  # The scenario is then the project's, and may need its files.
            shelf, start, chosen = _with_project(shelf, model), Scenario(), False
        start = canonical_scenario(study, start)
        landing = (
            start if chosen else canonical_scenario(study, chosen_scenario("present_day", None))
        )
        get_storms_ready(study, [landing], waiting.report)

        from ..server.serving import run_server

        run_server(
            study, start, landing, listening, password, before_listening=starting.close, shelf=shelf
        )


def _with_project(shelf: Shelf, model: ModelOptions) -> Shelf:
    """The bare address opens a copy of it. Started the same way again, it finds the same copy."""
    (files, content_of), study = model.files, shelf.loader.study
    loaded = loaded_whole(study, files, content_of, TERMINAL)
    scenario = canonical_scenario(loaded.study, model.scenario())
    name = model.scenario_file.stem[:LONGEST_NAME] if model.scenario_file else ""
    project = model.given.project if model.given else Project(name, study.name)
    origin = sha256_of(repr((project, files, to_query(scenario, View()))).encode())
    project = replace(project, files=files, scenario=scenario.model_dump(mode="json"))
    projects = shelf.projects
    project_id = projects.made_from(origin) or projects.create(project, content_of, origin=origin)
    print(
        f"The page works on its own copy of “{project.name}”, with any changes made there before. "
        "To write them to a file, use Project in the page.",
        file=sys.stderr,
    )
    return replace(shelf, first_project=project_id)

"""`galeward serve`."""

import errno
import socket
from typing import Annotated

import typer

from ...core import evaluate
from ...core.messages import InputError
from .options import Preset, ScenarioFile, Settings, StudyFile, chosen_scenario, chosen_study

LOOPBACK = "127.0.0.1"


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 5006,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a page.")] = False,
    study_file: StudyFile = None,
    preset: Preset = "published",
    file: ScenarioFile = None,
    settings: Settings = None,
) -> None:
    """Open the dashboard, on this computer only."""
    scenario = chosen_scenario(preset, settings, file)
    port = _usable_port(port)  # Before the study, so that nobody waits for a build to hear of it.
    study = chosen_study(study_file)
    scenario = evaluate(study, scenario).scenario

    from ..server import run_server

    run_server(study, scenario, LOOPBACK, port, open_browser=not no_browser)


def _usable_port(port: int) -> int:
    try:
        with socket.create_server((LOOPBACK, port)) as probe:
            return int(probe.getsockname()[1])
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                "Port {port} is in use, perhaps by another Galeward. Choose a free one, "
                "as in: galeward serve --port {free}",
                port=port,
                free=_usable_port(0),
            ) from None
        raise InputError(
            "Port {port} cannot be opened ({reason}). Choose one from 1024 to 65535 with --port.",
            port=port,
            reason=error.strerror,
        ) from None

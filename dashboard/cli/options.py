"""Options that several commands share, and what they add up to."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ...core import Scenario, Study, load_study
from ...core.messages import InputError
from ...core.scenario import preset
from ..link import read_value
from ..saved import Saved, read_saved
from ..view import View, opening_view
from ..wording import Wording
from .output import progress_bar

Preset = Annotated[
    str, typer.Option("--preset", metavar="NAME", help="The scenario to start from.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help=f"Change one of: {', '.join(Scenario.model_fields)}."
    ),
]
StudyFile = Annotated[
    Path | None, typer.Option("--study", metavar="FILE", help="A study file, for your own data.")
]
ScenarioFile = Annotated[
    Path | None, typer.Option("--scenario", metavar="FILE", help="A scenario saved from the page.")
]
Money = Annotated[
    str | None,
    typer.Option("--currency", metavar="eur|cny", help="Default: cny for present_day, else eur."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]


def chosen_scenario(
    preset_name: str, settings: list[str] | None, file: Path | None = None
) -> Scenario:
    """The preset, then the file, then the settings."""
    start = preset(preset_name)
    return (_saved(file, start).scenario if file else start).replace(**_changes(settings))


def chosen_view(file: Path | None, settings: list[str] | None, scenario: Scenario) -> View:
    view = _saved(file, scenario).view if file else opening_view(scenario)
    return view.replace(**_changes(settings))


def chosen_wording(scenario: Scenario, currency: str | None = None) -> Wording:
    view = opening_view(scenario)
    view = view if currency is None else view.replace(currency=currency)
    return Wording(view.language, view.currency, scenario.cny_per_eur)


def chosen_study(file: Path | None) -> Study:
    with progress_bar() as progress:
        return load_study(file, progress=progress)


def option_values(options: list[str] | None, example: str, **named: float | None) -> dict[str, Any]:
    """Each `--option`, then those named options that were given."""
    changes: dict[str, Any] = {}
    for option in options or []:
        key, equals, value = (part.strip() for part in option.partition("="))
        if not equals:
            raise InputError(
                "--option {option} has no value. Write it as in --option {example}.",
                option=option,
                example=example,
            )
        changes[key] = read_value(value)
    return changes | {key: value for key, value in named.items() if value is not None}


def _changes(settings: list[str] | None) -> dict[str, Any]:
    changes = {}
    for setting in settings or []:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(
                "--set {setting} has no value. Write it as in --set discount_rate=0.06.",
                setting=setting,
            )
        changes[key] = read_value(value)
    return changes


def _saved(file: Path, start: Scenario) -> Saved:
    try:
        content = file.read_bytes()
    except OSError as error:
        raise InputError(
            "{file} cannot be read: {reason}.", file=file, reason=error.strerror
        ) from None
    saved, problems = read_saved(content, str(file), start)
    if problems:
        raise InputError("{problem}", problem="\n".join(map(str, problems)))
    return saved

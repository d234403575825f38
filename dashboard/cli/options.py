"""Options that several commands share, and what they add up to."""

from typing import Annotated

import typer

from ...core import Scenario, Study, load_study
from ...core.messages import InputError
from ...core.scenario import preset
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
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]


def chosen_scenario(preset_name: str, settings: list[str] | None) -> Scenario:
    changes: dict[str, str | None] = {}
    for setting in settings or []:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(
                "--set {setting} has no value. Write it as in --set discount_rate=0.06.",
                setting=setting,
            )
        changes[key] = None if value.lower() in ("", "none", "null") else value
    return preset(preset_name).replace(**changes)


def chosen_study() -> Study:
    with progress_bar() as progress:
        return load_study(progress=progress)

"""The `galeward` command. Each command imports what it needs when it runs, to start quickly."""

import atexit
import gc
import sys
from collections.abc import Callable

from .collector import collecting_seldom

with collecting_seldom():
    import typer

    from ...core.common import InputError
    from . import (
        build,
        download,
        export,
        mast,
        portfolio,
        project,
        results,
        serve,
        sites,
        storms,
        sweep,
        tracks,
        validate,
    )
    from .grouping import ungrouped

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
# In the order of `galeward --help`, each with a summary that fits one line there.
_COMMANDS: dict[Callable[..., None], str] = {
    serve.serve: "Open the dashboard.",
    results.run: "Print a scenario's figures by province.",
    results.site: "Print all about the sea at one position.",
    sites.sites: "Rank your own candidate sites by cost.",
    export.export: "Save a map, a chart, a table or the briefing.",
    sweep.sweep: "Run a grid of scenarios into one file.",
    portfolio.replay: "Estimate what one recorded storm would do to wind farms.",
    portfolio.portfolio: "Simulate years of storms over a set of wind farms.",
    mast.mast: "Compare a mast record's gusts with the design classes.",
    build.build: "Build a study from your own data.",
    tracks.tracks: "Report what storm track files hold.",
    storms.storms: "Simulate years of storm tracks into a file.",
    download.download: "Fetch open data: storm tracks, depth or mean wind.",
    validate.validate: "Set Galeward's figures beside the published ones.",
}
for _command, _summary in _COMMANDS.items():
    # A negative longitude is a number, not an option.
    _parsing = {"ignore_unknown_options": _command is results.site}
    app.command(short_help=_summary, context_settings=_parsing)(ungrouped(_command))
app.add_typer(project.app, name="project", short_help="Keep files, a scenario and views together.")


@app.callback(invoke_without_command=True, epilog="For more, try: galeward COMMAND --help")
def galeward(context: typer.Context) -> None:
    """Typhoon risk and the cost of offshore wind power. With no command, opens the dashboard."""
    if context.invoked_subcommand is None:
        serve.serve()


def main() -> None:
    atexit.register(gc.freeze)  # Or Python takes every library's objects apart before it ends.
    # A Windows console or pipe may have no way to write € or Chinese.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="galeward")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)

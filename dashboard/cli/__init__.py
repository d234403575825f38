"""The `galeward` command. Each command imports what it needs when it runs, to start quickly."""

import sys

import typer

from ...core.messages import InputError
from . import build, download, export, mast, portfolio, results, serve, sweep, tracks, validate

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(serve.serve)
app.command()(results.run)
app.command()(export.export)
app.command()(portfolio.replay)
app.command()(portfolio.portfolio)
app.command()(sweep.sweep)
app.command()(mast.mast)
app.command()(build.build)
app.command()(tracks.tracks)
app.command()(download.download)
app.command()(validate.validate)
# A negative longitude is a number, not an option.
app.command(context_settings={"ignore_unknown_options": True})(results.site)


@app.callback(invoke_without_command=True)
def galeward(context: typer.Context) -> None:
    """Typhoon risk and the cost of offshore wind power. With no command, opens the dashboard."""
    if context.invoked_subcommand is None:
        serve.serve()


def main() -> None:
    # A Windows console or pipe may have no way to write € or Chinese.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="galeward")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)

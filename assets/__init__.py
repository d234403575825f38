"""The files that ship with Galeward, and the manifest that says where each input came from."""

import tomllib
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent
DATA = FOLDER / "data"
FONT = FOLDER / "fonts" / "GalewardSans-Regular.ttf"


def manifest() -> dict[str, Any]:
    """The parsed manifest: under `inputs`, one entry per role, whose `files` lie in `DATA`."""
    return tomllib.loads((FOLDER / "manifest.toml").read_text(encoding="utf-8"))

"""Building a study once, and keeping it in the user's cache folder."""

import hashlib
import json
import os
import threading
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import platformdirs

from ...assets import DATA, manifest
from ..common.files import (
    absolute_path,
    atomic_write,
    remove_abandoned_temporaries,
    require_writable,
)
from ..common.messages import InputError, Message, Progress, no_progress
from ..costs.published import LAND_CABLE_MEUR_KM, SUBSEA_CABLE_MEUR_KM
from ..model.settings.area import MAX_BUFFER_KM
from ..model.study import Study
from .storage import DamagedFileError, StaleFileError, read_study, write_study

BUNDLED_FILE = "bundled-study.zip"
BUILDING_CODE = (
    *(f"build/{name}.py" for name in ("area", "assembly", "basemap", "bundled", "geometry")),
    *(f"build/{name}.py" for name in ("cell_queue", "inputs", "land", "routes", "siting")),
    *(f"model/{name}.py" for name in ("grid", "lattice", "storm_record", "study", "tracks")),
    *(f"model/{name}.py" for name in ("hazard", "turbine", "wind_shear")),
    *(f"hazard/{name}.py" for name in ("ceilings", "extremes", "peaks", "recorded", "vortex")),
    "build/storage.py",
    "hazard/wind_field.py",
    "readers/bundled_tracks.py",
    "readers/raster*.py",
)

_loaded: dict[Path, Study] = {}
_loading = threading.Lock()


def load_study(path: str | Path | None = None, *, progress: Progress = no_progress) -> Study:
    """The study of a study file, or the bundled one. First use builds it, with `progress`."""
    if path is not None:
        from .file_cache import load_study_file

        return load_study_file(Path(path), progress)
    saved = cache_folder() / BUNDLED_FILE
    with _loading:
        if saved not in _loaded:
            _loaded[saved] = cached_study(saved, bundled_fingerprint(), _build_bundled, progress)
        return _loaded[saved]


def cache_folder() -> Path:
    """$GALEWARD_CACHE, or else the platform's cache folder for this user."""
    chosen = os.environ.get("GALEWARD_CACHE")
    folder = Path(chosen) if chosen else platformdirs.user_cache_path("galeward", appauthor=False)
    return absolute_path(folder)


def bundled_fingerprint() -> str:
    """Changes with the input files, their manifest, the release, and the code that builds."""
    constants = [MAX_BUFFER_KM, SUBSEA_CABLE_MEUR_KM, LAND_CABLE_MEUR_KM]
    settings = [version("galeward"), manifest(), *constants]
    digest = hashlib.sha256(json.dumps(settings, default=str).encode())
    core = Path(__file__).parents[1]
    code = [path for pattern in BUILDING_CODE for path in sorted(core.glob(pattern))]
    for path in [*sorted(set(DATA.glob("*.*")) - set(DATA.glob("simulated_winds_*"))), *code]:
        digest.update(path.name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def cached_study(
    path: Path, fingerprint: str, build: Callable[[str, Progress], Study], progress: Progress
) -> Study:
    """The study in `path` if it is sound and has this fingerprint; else build it and replace it.

    Processes that build at once need no lock: each writes the same study, whole.
    """
    remove_abandoned_temporaries(path.parent)
    try:
        return read_study(path, fingerprint)
    except FileNotFoundError:
        reason = Message("Building the study for its first use")
    except StaleFileError:
        reason = Message("Rebuilding the study: its inputs or the program have changed")
    except DamagedFileError:
        reason = Message("Rebuilding the study: the saved copy is damaged")

    try:  # Before the wait, not after it.
        path.parent.mkdir(parents=True, exist_ok=True)
        require_writable(path)
    except OSError as error:
        raise _cannot_save(path, error) from error
    progress(0.0, reason)
    study = build(fingerprint, progress)
    try:
        with atomic_write(path) as temporary:
            write_study(study, temporary)
            # Read back, so that the first use gets exactly what later ones will.
            study = read_study(temporary, fingerprint)
    except OSError as error:
        raise _cannot_save(path, error) from error
    progress(1.0, Message("The study is ready"))
    return study


def _build_bundled(fingerprint: str, progress: Progress) -> Study:
    # Imported here, as the libraries that build a study take longer to load than a cached one.
    from .assembly import build_study, part_of
    from .bundled import bundled_inputs

    building = part_of(progress, start=0.06, end=0.98)
    return build_study(bundled_inputs(), fingerprint=fingerprint, progress=building)


def _cannot_save(path: Path, error: OSError) -> InputError:
    return InputError(
        "The study cannot be saved in {folder}: {cause}. Make room there, or set GALEWARD_CACHE "
        "to a folder you can write to.",
        folder=str(path.parent),
        cause=error.strerror or str(error),
    )

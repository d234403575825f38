"""Eight browsers at once, under each of Numba's threading layers, beside one browser alone."""

import os
import subprocess
import sys
from collections.abc import Iterator

import numpy as np

from galeward.core import load_study

from .harness import peak_memory_gb, server
from .report import Row, Table
from .visitors import fill_room

VISITORS = 8
LAYERS = tuple(os.environ.get("GALEWARD_ROOM_LAYERS", "workqueue omp tbb").split())
DURATION_S = float(os.environ.get("GALEWARD_ROOM_SECONDS", 300))
ALONE_S = 20
_COLUMNS = ("", "frames", "median ms", "p90 ms", "longest ms", "exports", "median s", "peak GB")
# Asking for the thread count starts the layer, or fails if its library is missing.
_START_LAYER = "import numba; numba.get_num_threads()"


def run() -> Iterator[Table]:
    rows = [_row("one visitor", {}, 1, ALONE_S)]
    for layer in LAYERS:
        environment = {"NUMBA_THREADING_LAYER": layer}
        start = [sys.executable, "-c", _START_LAYER]
        if subprocess.run(start, env=os.environ | environment, capture_output=True).returncode:
            print(f"Numba cannot load its {layer} layer here, so that is left out.")
        else:
            rows.append(_row(f"{VISITORS} visitors, {layer}", environment, VISITORS, DURATION_S))
    yield Table(f"A room for {DURATION_S:g} s", [*_COLUMNS, "wrong", "errors"], rows)


def _row(name: str, environment: dict[str, str], visitor_count: int, duration_s: float) -> Row:
    with server(environment) as running:
        try:
            diaries = fill_room(running.url, visitor_count, duration_s)
            peak_gb = peak_memory_gb(running.pid)
        finally:
            complaints = running.complaints()
            sys.stderr.writelines(f"{line}\n" for line in complaints)
    frames_ms = [ms for diary in diaries for ms in diary.frames_ms]
    exports_s = [s for diary in diaries for s in diary.exports_s]
    wrong = sum(diary.wrong_answers(load_study()) for diary in diaries)
    errors = len(complaints) + sum(len(diary.script_errors) for diary in diaries)
    cells = [
        name,
        str(len(frames_ms)),
        *(f"{ms:.0f}" for ms in np.percentile(frames_ms, [50, 90, 100])),
        str(len(exports_s)),
        f"{np.median(exports_s):.1f}",
        f"{peak_gb:.2f}",
        str(wrong),
        str(errors),
    ]
    return Row(cells, "none wrong, no errors", wrong == errors == 0)

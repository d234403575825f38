"""From an empty cache to an open page."""

import os
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import median
from time import perf_counter

from .harness import GALEWARD, SCREENS, browser, dashboard, server
from .page import SLIDERS, key_to_frame_ms
from .report import Table, timed_row

REPEATS = 3


def run() -> Iterator[Table]:
    with tempfile.TemporaryDirectory() as folder:
        caches = {name: str(Path(folder) / name) for name in ("GALEWARD_CACHE", "NUMBA_CACHE_DIR")}
        rows = [
            timed_row("first build, compiling included", _run_s(caches), 60, "s"),
            timed_row("galeward run", median(_run_s(caches) for _ in range(REPEATS)), 3, "s"),
        ]
        with server(caches) as first:
            rows.append(timed_row("server ready, first time", first.ready_after_s, 15, "s"))
        with server(caches) as running, browser() as chromium:
            rows.append(timed_row("server ready, again", running.ready_after_s, 15, "s"))
            for width, height in SCREENS:
                with dashboard(chromium, running.url, (width, height)) as page:
                    open_s = page.evaluate("performance.now()") / 1000
                    rows.append(timed_row(f"page open, {width}x{height}", open_s, 3, "s"))
                    for name in SLIDERS:  # Fills the caches, as a visitor would.
                        key_to_frame_ms(page, name)
            rows.append(timed_row("server's peak memory", running.peak_memory_gb(), 1.5, "GB"))
    yield Table("Start-up", ["step", "measured"], rows)


def _run_s(environment: Mapping[str, str]) -> float:
    start = perf_counter()
    subprocess.run(
        [*GALEWARD, "run"], env={**os.environ, **environment}, check=True, stdout=subprocess.DEVNULL
    )
    return perf_counter() - start

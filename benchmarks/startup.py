"""From an empty cache to an open page."""

import os
import socket
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from time import perf_counter, sleep

from playwright.sync_api import Browser

from .harness import GALEWARD, SCREENS, browser, dashboard, peak_memory_gb, server
from .page import key_to_frame_ms, sliders_in_use
from .report import Table, timed_row

REPEATS = 3
IDLE_S = 6


def run() -> Iterator[Table]:
    with tempfile.TemporaryDirectory() as folder, browser() as chromium:
        caches = empty_caches(Path(folder) / "all cores")
        one_core = {**empty_caches(Path(folder) / "one core"), "NUMBA_NUM_THREADS": "1"}
        rows = [
            timed_row("first start, to the painted map", first_start_s(chromium, caches), 25),
            timed_row("the same on one core, as a baseline", first_start_s(chromium, one_core)),
        ]
        _run_s(caches)  # It compiles the other preset's kernels.
        rows.append(timed_row("galeward run", median(_run_s(caches) for _ in range(REPEATS)), 3))
        with server(caches, preset=None) as running:
            rows.append(timed_row("server ready, again", running.ready_after_s, 15))
            for width, height in SCREENS:
                open_s = median(
                    _open_s(chromium, running.url, (width, height)) for _ in range(REPEATS)
                )
                rows.append(timed_row(f"page open, {width}x{height}", open_s, 2))
                with dashboard(chromium, running.url, (width, height)) as page:
                    for name in sliders_in_use(page):  # Fills the caches, as a visitor would.
                        key_to_frame_ms(page, name)
            rows.append(timed_row("server's peak memory", peak_memory_gb(running.pid), 1.5, "GB"))
    yield Table("Start-up", ["step", "measured"], rows)


def empty_caches(folder: Path) -> dict[str, str]:
    return {name: str(folder / name) for name in ("GALEWARD_CACHE", "NUMBA_CACHE_DIR")}


def first_start_s(chromium: Browser, environment: Mapping[str, str]) -> float:
    """From the command to the painted map, in a browser that watches the progress meanwhile."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    width, height = SCREENS[0]
    with ExitStack() as stack, ThreadPoolExecutor(1) as thread:
        page = stack.enter_context(chromium.new_page(viewport={"width": width, "height": height}))
        start = perf_counter()
        starting = server(environment, ["--port", str(port)], preset=None)
        ready = thread.submit(stack.enter_context, starting)
        while not (ready.done() or _is_listening(port)):
            sleep(0.05)
        page.goto(f"http://localhost:{port}/")
        ready.result()
        page.wait_for_function("() => document.body?.dataset.frame", polling=20)
        return perf_counter() - start


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _open_s(chromium: Browser, url: str, screen: tuple[int, int]) -> float:
    """To the painted map, from an open window with an empty cache, on an idle server."""
    with dashboard(chromium, url, screen, IDLE_S) as page:
        return float(page.evaluate("firstFrameMs")) / 1000


def _run_s(environment: Mapping[str, str]) -> float:
    start = perf_counter()
    subprocess.run(
        [*GALEWARD, "run"], env={**os.environ, **environment}, check=True, stdout=subprocess.DEVNULL
    )
    return perf_counter() - start

"""A dashboard server and a browser, each stopped on leaving its block."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import NamedTuple

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

GALEWARD = (sys.executable, "-c", "from galeward.dashboard.cli import main; main()")
SCREENS = ((1366, 768), (1920, 1080))
_PATIENCE_S = 300
_QUIET_CHROMIUM = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
)
# Timed in the page, as an answer to Playwright would wait for whatever the page does next.
_NOTE_FIRST_FRAME = """new MutationObserver(() => { window.firstFrameMs ??= performance.now() })
  .observe(document, {subtree: true, attributeFilter: ["data-frame"]})"""
# Time for a new layout to ask for another frame. Polls are counted, as a busy page makes none.
_QUIET_POLLS = 6
_SETTLED = """([before, polls]) => {
  const frame = document.body?.dataset.frame
  if (frame === undefined || frame === before) return false
  const {outOfDate, unconfirmed} = document.body
  const changing = frame !== window.seenFrame || outOfDate || unconfirmed
  if (changing) [window.seenFrame, window.quiet] = [frame, 0]
  return ++window.quiet > polls
}"""


class Server(NamedTuple):
    url: str
    pid: int
    ready_after_s: float
    log: Path

    def complaints(self) -> list[str]:
        """All that the server has printed since it was ready."""
        return self.log.read_text(errors="replace").partition("to stop)\n")[2].splitlines()

    def memory_mb(self) -> float:
        return float(psutil.Process(self.pid).memory_info().rss) / 1e6


def peak_memory_gb(pid: int) -> float:
    """The resident high-water mark, or the present size where the system keeps none."""
    status = Path(f"/proc/{pid}/status")
    if status.exists():
        return int(re.findall(r"VmHWM:\s*(\d+) kB", status.read_text())[0]) * 1024 / 1e9
    memory = psutil.Process(pid).memory_info()
    return float(getattr(memory, "peak_wset", memory.rss)) / 1e9


def server(
    environment: Mapping[str, str] | None = None,
    options: Sequence[str] = (),
    preset: str | None = "published",
) -> AbstractContextManager[Server]:
    """`galeward serve` on a free loopback port, with additions to the environment.

    With no preset it opens as it does for a user, on today's. It keeps no projects of theirs.
    """
    options = [*options, "--preset", preset] if preset else options
    return served_by([*GALEWARD, "serve", "--port", "0", "--no-browser", *options], environment)


@contextmanager
def served_by(
    command: Sequence[str], environment: Mapping[str, str] | None = None
) -> Iterator[Server]:
    """A command that prints its address once it answers."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "server.log"  # A pipe that nobody reads would fill and block it.
        start = time.perf_counter()
        with log.open("wb") as output:
            process = subprocess.Popen(
                command,
                env={**os.environ, "GALEWARD_DATA": folder, **(environment or {})},
                stdout=output,
                stderr=output,
            )
        try:
            while not (url := re.search(rb"running at (https?://\S+) ", log.read_bytes())):
                if process.poll() is not None or time.perf_counter() - start > _PATIENCE_S:
                    raise RuntimeError(f"No server:\n{log.read_text(errors='replace')}")
                time.sleep(0.02)
            yield Server(url[1].decode(), process.pid, time.perf_counter() - start, log)
        finally:
            process.kill()
            process.wait()


@contextmanager
def browser(command: str = "chromium") -> Iterator[Browser]:
    """The system's Chromium, headless."""
    executable = shutil.which(command)
    if executable is None:
        raise RuntimeError(f"Install Chromium: there is no `{command}` on the PATH.")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=_QUIET_CHROMIUM)
        try:
            yield chromium
        finally:
            chromium.close()


def settle(page: Page, frame_before: str | None = None) -> None:
    """Wait until a frame other than that one is painted, and no more follow."""
    page.wait_for_function(_SETTLED, arg=[frame_before, _QUIET_POLLS], polling=50)


@contextmanager
def dashboard(
    chromium: Browser, url: str, screen: tuple[int, int], idle_s: float = 0
) -> Iterator[Page]:
    """A first visit, with an empty browser cache, once the map and the curves are painted.

    The new window is left for `idle_s` first, as Chromium is still busy with its own parts.
    """
    page = chromium.new_page(viewport={"width": screen[0], "height": screen[1]})
    try:
        page.set_default_timeout(1000 * _PATIENCE_S)
        page.add_init_script(_NOTE_FIRST_FRAME)
        page.wait_for_timeout(1000 * idle_s)
        page.goto(url)
        page.wait_for_function("() => document.body?.dataset.frame", polling=20)
        yield page
    finally:
        page.close()

"""What a visitor on `present_day` costs the server, and whether it is given back."""

import time
from collections.abc import Iterator
from contextlib import ExitStack

from playwright.sync_api import Page

from .harness import SCREENS, Server, browser, dashboard, server, settle
from .report import Row, Table, timed_row

AT_ONCE = 8
PAGES = 50
MOST_MB_EACH = 60
NEAR_MB = 60
# Bokeh looks every 17 s for sessions that have had no page for 15 s.
_EXPIRED_S = 40


def run() -> Iterator[Table]:
    with server(preset=None) as running, browser() as chromium:
        ready_mb = running.memory_mb()
        # The first visitor also fills what all share: imports, fonts and arrays for each slider.
        with dashboard(chromium, running.url, SCREENS[1]) as page:
            _use(page)
        began_mb = _once_idle_mb(running)
        with ExitStack() as room:
            for _ in range(AT_ONCE):
                _use(room.enter_context(dashboard(chromium, running.url, SCREENS[1])))
            each_mb = (running.memory_mb() - began_mb) / AT_ONCE
        for _ in range(PAGES - AT_ONCE):
            with dashboard(chromium, running.url, SCREENS[1]) as page:
                _move(page, "discount-rate")
        ended_mb = _once_idle_mb(running)
    rows = [
        Row(["server ready", f"{ready_mb:.0f} MB"]),
        Row(["after one visitor has left", f"{began_mb:.0f} MB"]),
        timed_row(f"each of {AT_ONCE} open pages adds", each_mb, MOST_MB_EACH, "MB"),
        Row([f"after {PAGES} more have left", f"{ended_mb:.0f} MB"]),
        timed_row("growth", ended_mb - began_mb, NEAR_MB, "MB"),
    ]
    yield Table("The server's resident memory", ["", "measured"], rows)


def _use(page: Page) -> None:
    for slider in ("warming", "return-period", "damage-threshold", "discount-rate"):
        _move(page, slider)
    page.locator(".gw-export button").click()
    with page.expect_download():
        page.locator(".gw-download button").click()


def _move(page: Page, slider: str) -> None:
    before = page.evaluate("location.search")
    page.locator(f".gw-{slider} .noUi-handle").press("End")
    page.wait_for_function("link => location.search != link", arg=before)
    settle(page)


def _once_idle_mb(running: Server) -> float:
    time.sleep(_EXPIRED_S)
    return running.memory_mb()

"""Visitors who move sliders at the same time, and note what they are shown.

A visitor whose page fails notes that, and opens it again where they were.
"""

import asyncio
import json
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

from PIL import Image
from playwright.sync_api import Page

from galeward.core import Scenario

from .harness import browser, dashboard, settle
from .protocol_page import protocol_page
from .routes import CHECKED, Diary, Figures, Route

SCREEN = (1600, 900)
PATIENCE_S = 60
_AT_THE_DOOR = 2
# As in protocol_page.py, a frame answers a key if it follows the new link and is not out of date.
# So does a frame that was sent ahead, which the key shows before the server has heard of it.
_NOTE_TIMES = """() => {
  const page = document.body
  const link = [...Bokeh.documents[0].all_models].find(model => "query" in model.properties)
  link.properties.query.change.connect(() => {
    if (window.move) move.after ??= page.reportedFrame - (page.unconfirmed ? 1 : 0)
  })
  addEventListener("keydown", event => { window.move = {ms: event.timeStamp, frames: []} }, true)
  new MutationObserver(() => {
    if (!page.outOfDate) window.move?.frames.push([+page.dataset.frame, performance.now()])
  }).observe(page, {attributeFilter: ["data-frame"]})
}"""
_WAIT_MS = "() => move.frames.find(([frame]) => frame > move.after)?.[1] - move.ms"


class Visitor:
    def __init__(self, seat: int, period_s: float, in_browser: bool) -> None:
        self.route = Route(seat, period_s)
        self.diary = Diary(self.route.language, in_browser)
        self.has_arrived = Event()

    def note(self, figures: Figures) -> None:
        self.diary.shown[self.route.scenario, figures] += 1

    @contextmanager
    def noting_failure(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.diary.failures.append(f"{type(error).__name__}: {error}".splitlines()[0])
        self.has_arrived.set()


class Room:
    """Nobody moves until all have a page, and all stop when the `with` block is left."""

    def __init__(self, url: str, clients: int, browsers: int, period_s: float) -> None:
        self._url = url
        self._visitors = [Visitor(k, period_s, k < browsers) for k in range(browsers + clients)]
        self.diaries = [visitor.diary for visitor in self._visitors]
        self._started, self._over = Event(), Event()
        self._threads = ThreadPoolExecutor(browsers + 1)

    def __enter__(self) -> "Room":
        in_browsers = [visitor for visitor in self._visitors if visitor.diary.in_browser]
        others = self._visitors[len(in_browsers) :]
        self._visits = [self._threads.submit(self._browse, visitor) for visitor in in_browsers]
        self._visits.append(self._threads.submit(asyncio.run, self._connect_all(others)))
        try:
            for visitor in self._visitors:
                visitor.has_arrived.wait()
        except BaseException:
            self._over.set()
            raise
        finally:
            self._started.set()
        return self

    def __exit__(self, *error: object) -> None:
        self._over.set()
        self._threads.shutdown()
        for visit in self._visits:
            visit.result()

    async def _connect_all(self, visitors: list[Visitor]) -> None:
        async with asyncio.TaskGroup() as visits:
            for seat, visitor in enumerate(visitors):
                while (
                    seat >= _AT_THE_DOOR and not visitors[seat - _AT_THE_DOOR].has_arrived.is_set()
                ):
                    await asyncio.sleep(0.05)
                visits.create_task(self._connect(visitor))

    async def _connect(self, visitor: Visitor) -> None:
        route = visitor.route
        while not self._over.is_set():
            with visitor.noting_failure():
                async with protocol_page(
                    self._url, route.query(), visitor.note, PATIENCE_S
                ) as page:
                    visitor.has_arrived.set()
                    await _until(self._started)
                    while await asyncio.sleep(route.pause_s(), True) and not self._over.is_set():
                        move, start = route.advance(), time.perf_counter()
                        try:
                            async with asyncio.timeout(PATIENCE_S):
                                await page.move(move.slider, move.step)
                        finally:  # A move that was never answered is a long wait too.
                            visitor.diary.waits_ms.append(1000 * (time.perf_counter() - start))
                    return
            await asyncio.sleep(1)

    def _browse(self, visitor: Visitor) -> None:
        route, diary = visitor.route, visitor.diary
        while not self._over.is_set():
            with (
                visitor.noting_failure(),
                browser() as chromium,
                dashboard(chromium, self._url + route.query(), SCREEN) as page,
            ):
                page.set_default_timeout(1000 * PATIENCE_S)
                page.on("pageerror", lambda error: diary.failures.append(str(error)))
                settle(page)
                page.evaluate(_NOTE_TIMES)
                visitor.has_arrived.set()
                self._started.wait()
                while not self._over.wait(route.pause_s()):
                    _move_a_slider(page, visitor)
                diary.exports.append((route.scenario, _scenario_of_export(page)))
            self._over.wait(1)


async def _until(event: Event) -> None:
    while not event.is_set():
        await asyncio.sleep(0.05)


def _move_a_slider(page: Page, visitor: Visitor) -> None:
    move = visitor.route.advance()
    key = "ArrowRight" if move.step > 0 else "ArrowLeft"
    page.locator(f".gw-{move.slider} .noUi-handle").press(key)
    took_ms = page.wait_for_function(_WAIT_MS, polling=100).json_value()
    visitor.diary.waits_ms.append(took_ms)
    visitor.note(tuple(page.locator(f".gw-figure.gw-{key}").inner_text() for key in CHECKED))


def _scenario_of_export(page: Page) -> Scenario:
    page.locator(".gw-export button").click()
    with page.expect_download() as waiting:
        page.locator(".gw-download button").click()
    with Image.open(waiting.value.path()) as picture:
        picture.load()
        return Scenario(**json.loads(picture.info["Description"]))

"""From a key press on a slider to the painted frame, timed inside Chromium."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from playwright.sync_api import Locator, Page

from .harness import browser, dashboard, served_by, server, settle
from .report import Row, Table

SLIDERS = (
    "warming",
    "build-year",
    "return-period",
    "damage-threshold",
    "discount-rate",
    "target",
    "buffer-shore",
)
CASES = ("?preset=present_day", "?preset=published")
SCREEN = (1600, 900)
TIMES_FASTER = 5
# All one way, so that each value is new.
PRESSES = 9
# From a painted frame to the next press, as when someone steps through values and reads each.
PAUSE_MS = 250
ROUNDS = 5
DRAG_PRESSES = 30
DRAG_INTERVAL_MS = 30
# Longer than the painter's longest wait, so that no frame can still be on its way.
_SETTLED_MS = 2000

# An event's own time stamp includes any wait for a busy page.
_RECORD = """() => {
  if (!window.timings) {
    addEventListener("keydown", event => timings.keys.push(event.timeStamp), true)
    new MutationObserver(() => {
      timings.frames.push(performance.now())
      if (!document.body.outOfDate) timings.current.push(timings.frames.at(-1))
    }).observe(document.body, {attributeFilter: ["data-frame"]})
  }
  window.timings = {keys: [], frames: [], current: []}
}"""
_NO_FRAME_FOR = """quiet => timings.frames.length > 0
  && performance.now() - Math.max(timings.frames.at(-1), timings.keys.at(-1)) > quiet"""
_EMPTY_FRAME = """() => new Promise(done => {
  const start = performance.now()
  requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)))
})"""


def run() -> Iterator[Table]:
    with (
        served_by([sys.executable, "-m", "benchmarks.textbook"]) as running,
        browser() as chromium,
        dashboard(chromium, running.url, SCREEN) as page,
    ):
        page.wait_for_timeout(_SETTLED_MS)
        textbook_ms = key_to_frame_ms(page, "rate")
    most_ms = np.median(textbook_ms) / TIMES_FASTER
    for query in CASES:
        with _fresh_page(query) as page:
            unforeseen_ms = _in_turn_ms(page)
        with _fresh_page(query) as page:
            empty_ms = [page.evaluate(_EMPTY_FRAME) for _ in range(PRESSES)]
            rows = [Row([*_spread("empty animation frame", empty_ms), ""])]
            rows.append(Row([*_spread("the textbook page", textbook_ms), ""]))
            for name in sliders_in_use(page):
                times_ms = key_to_frame_ms(page, name)
                cells = [*_spread(name, times_ms), f"{np.median(unforeseen_ms[name]):.0f}"]
                met = bool(np.median(times_ms) <= most_ms)
                rows.append(Row(cells, f"median <= {most_ms:.0f}", met))
            case = f"{SCREEN[0]}x{SCREEN[1]} {query}"
            title = f"Key press to painted frame, {case} (up to {PRESSES} presses)"
            yield Table(title, ["slider", "median ms", "p90 ms", "unforeseen, median ms"], rows)
            yield Table(
                f"Drag, {case}",
                ["slider", "keys", "frames", "last key to final frame ms", "frames after last key"],
                [_drag(page, "discount-rate")],
            )


@contextmanager
def _fresh_page(query: str) -> Iterator[Page]:
    """On a server of its own, or it would find earlier values cached."""
    with (
        server() as running,
        browser() as chromium,
        dashboard(chromium, running.url + query, SCREEN) as page,
    ):
        wait_for_answers(page)
        yield page


def _in_turn_ms(page: Page) -> dict[str, list[float]]:
    """Each press is on another slider than the last, so no frame can have been drawn ahead."""
    times_ms: dict[str, list[float]] = {name: [] for name in sliders_in_use(page)}
    for _ in range(ROUNDS):
        for name, own_ms in times_ms.items():
            own_ms += key_to_frame_ms(page, name, presses=1)
    return times_ms


def wait_for_answers(page: Page) -> None:
    """The range of the bill is the last to come, and a visitor reads the page before moving on."""
    page.locator(".gw-typhoon-range").filter(has_not_text="…").wait_for()
    settle(page)


def sliders_in_use(page: Page) -> list[str]:
    """A preset hides or disables those that its models do not read."""
    return [
        name
        for name in SLIDERS
        if page.locator(f".gw-{name} .noUi-target:not([disabled])").first.is_visible()
        or name.startswith("buffer-")
    ]


def key_to_frame_ms(page: Page, slider: str, presses: int = PRESSES) -> list[float]:
    """As many presses as the slider has room for."""
    handle = _focus(page, slider)
    times_ms = []
    for _ in range(presses):
        if handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax"):
            break
        page.evaluate(_RECORD)
        page.keyboard.press("ArrowRight")
        page.wait_for_function(_NO_FRAME_FOR, arg=PAUSE_MS, polling=50, timeout=10 * _SETTLED_MS)
        times_ms.append(page.evaluate("timings.frames.at(-1) - timings.keys[0]"))
    return times_ms


def _drag(page: Page, slider: str) -> Row:
    """Without a queue, only the frame under way and the final one follow the last key."""
    _focus(page, slider)
    page.evaluate(_RECORD)
    for _ in range(DRAG_PRESSES):
        page.keyboard.press("ArrowRight")
        page.wait_for_timeout(DRAG_INTERVAL_MS)
    page.wait_for_function(_NO_FRAME_FOR, arg=_SETTLED_MS, polling=100, timeout=10 * _SETTLED_MS)
    keys, frames, current = page.evaluate("[timings.keys, timings.frames, timings.current]")
    # Later frames only add what is worked out in the background.
    final = next(frame for frame in current if frame > keys[-1])
    frames = [frame for frame in frames if frame <= final]
    late = sum(frame > keys[-1] for frame in frames)
    cells = [slider, str(len(keys)), str(len(frames)), f"{frames[-1] - keys[-1]:.0f}", str(late)]
    return Row(cells, "<= 2 frames", late <= 2)


def _focus(page: Page, slider: str) -> Locator:
    handle = page.locator(f".gw-{slider} .noUi-handle")
    if slider.startswith("buffer-") and not handle.is_visible():
        page.locator(".gw-exclusions button").click()
        handle.wait_for()
        page.wait_for_timeout(_SETTLED_MS)
    handle.focus()
    return handle


def _spread(name: str, times_ms: list[float]) -> list[str]:
    return [name, *(f"{ms:.0f}" for ms in np.percentile(times_ms, [50, 90]))]

"""Draws the newest state, one frame at a time.

A frame is worked out on a thread, so that other visitors stay live, and sent as one change. The
next one starts only when the browser reports that it has painted the last. Whatever a slider
passed through in between is never drawn, so nothing queues. When all is painted, the frame for
the slider's next step is sent ahead.
"""

import logging
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import panel as pn
from bokeh.document import Document
from bokeh.events import DocumentReady
from bokeh.models import CustomJS, Spacer

from ...assets import FOLDER
from ...core.common import InputError, Message
from ..state.server_thread import post
from ..state.store import ExpectedStep, Frame, Store
from ..state.view import View
from .foresight import Foresight

Update = Callable[[], None]
"""Changes what is on the page. It runs on the server's own thread and computes nothing."""

# A page has one frame under way at most, so a slow tab never makes another visitor queue.
_WORKERS = ThreadPoolExecutor(64, "frames")
# Plots have reported their size by the time that the page says it is ready, or do so with it.
_LAYOUT_MS = 10
# A hidden browser tab paints nothing and so never reports.
_LONGEST_WAIT_MS = 1500
_ON_FRAME = "".join((FOLDER / "web" / x).read_text("utf-8") for x in ("ahead.js", "painted.js"))


@dataclass
class OnceShown:
    """An update that does more than draw, and so must not run for a frame that is only a guess."""

    update: Update

    def __call__(self) -> None:
        self.update()


class _Worked(NamedTuple):
    frame: Frame
    updates: list[Update]
    problem: Message | None = None


class RedrawLoop:
    def __init__(
        self,
        store: Store,
        prepare: Callable[[Frame], Iterable[Update]],
        looks_ahead: Callable[[View], bool] = lambda view: False,
    ) -> None:
        self._store = store
        self._prepare, self._looks_ahead = prepare, looks_ahead
        self._foresight = Foresight(self._work_out)
        self._shown: Frame | None = None  # Keeps its result for a zoom, or a late answer.
        # Changes sent before the page has loaded are lost, so the first frame waits for it.
        self._wanted = self._busy = True
        self._is_loading = False
        self._count = 0
        self._problem: Message | None = None
        # Its tags are the last frame sent, and whether a newer one is owed.
        self.marker = Spacer(visible=False, tags=[0, True])
        # Its tags are the last frame sent ahead, and the slider and position that it is for.
        self._ahead, self._painted = Spacer(), Spacer()
        shared = {"sent": self.marker, "ahead": self._ahead, "painted": self._painted}
        self.marker.js_on_change("tags", CustomJS(args=shared, code=_ON_FRAME))
        self._painted.on_change("tags", lambda attr, old, new: self._was_painted(new[0]))

    def start(self, document: Document) -> None:
        self._document, self._is_loading = document, True
        document.on_event(DocumentReady, lambda event: self._release_after(_LAYOUT_MS))

    def request(self) -> None:
        self._wanted = True
        if self._is_loading and self._looks_ahead(self._store.view):
            # The map has its size some time before the page can take a frame.
            self._foresight.begin(self._store.frame())
        elif not self._busy:
            self._busy, self._wanted = True, False
            frame = self._store.frame()
            guess = self._foresight.take(frame)
            if guess and guess.is_sent:
                rest: list[Update] = [
                    x for x in guess.work.result().updates if isinstance(x, OnceShown)
                ]
                self._send(_Worked(guess.frame, rest))
                return
            self._count += 1
            work = guess.work if guess else _WORKERS.submit(self._work_out, frame)
            work.add_done_callback(lambda x: post(self._document, partial(self._send, x.result())))
        if self.marker.tags[1] is False:
            with pn.io.hold(self._document):  # Sent as frames are, so that they stay in order.
                self.marker.tags = [self.marker.tags[0], True]

    def _work_out(self, frame: Frame) -> _Worked:
        try:
            return _Worked(frame, list(self._prepare(frame)))
        except InputError as error:
            return _Worked(frame, [], error.message)
        except Exception:
            return _Worked(frame, [], _failure())

    def _send(self, worked: _Worked) -> None:
        self._shown, updates, problem = worked
        self._release_after(_LONGEST_WAIT_MS)
        with pn.io.hold(self._document):
            problem = _apply(updates) or problem
            self.marker.tags = [self._count, self._wanted]
        if problem and str(problem) not in map(str, self._store.notices):
            self._problem = problem
            self._store.notify(problem)
        elif not problem and self._store.notices == (self._problem,):
            self._store.notify()

    def _release_after(self, wait_ms: int) -> None:
        self._document.add_timeout_callback(partial(self._release, self._count), wait_ms)

    def _release(self, count: int) -> None:
        if self._busy and count == self._count:
            self._busy = self._is_loading = False
            if self._wanted:
                self.request()

    def _was_painted(self, count: int) -> None:
        self._release(count)
        if self._busy or count != self._count or self._foresight.guess:
            return
        may_guess = self._foresight.is_alone and self._looks_ahead(self._store.view)
        if may_guess and (step := self._store.expected_step()):
            work, send = self._foresight.begin(step.frame).work, partial(self._send_ahead, step)
            work.add_done_callback(lambda work: post(self._document, send))

    def _send_ahead(self, step: ExpectedStep) -> None:
        """The browser holds it back: see assets/web/ahead.js."""
        guess = self._foresight.guess
        if not guess or guess.frame is not step.frame:
            return
        if drawing := [x for x in guess.work.result().updates if not isinstance(x, OnceShown)]:
            self._count += 1
            with pn.io.hold(self._document):
                guess.is_sent = not _apply(drawing)
                slider = step.slider if guess.is_sent else None
                self._ahead.tags = [self._count, slider, step.position]


def _apply(updates: Iterable[Update]) -> Message | None:
    try:
        for update in updates:
            update()
    except Exception:
        return _failure()
    return None


def alongside(part: Callable[[], Update], rest: Iterable[Update]) -> list[Update]:
    """Work out one part of a frame on another core, as the browser is idle meanwhile."""
    # Leaving the block waits even after a failure, so the part cannot overlap the next frame.
    with ThreadPoolExecutor(1) as side:
        begun = side.submit(part)
        others = list(rest)
    return [begun.result(), *others]


def _failure() -> Message:
    """Stale figures must not pass for new ones, whatever went wrong."""
    logging.getLogger(__name__).exception("A frame could not be drawn")
    return Message("These figures could not be updated. The server's log says why.")

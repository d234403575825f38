"""One piece of slow work for a page, on another thread. All background work runs as a `Task`."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Generic, NamedTuple, TypeVar
from weakref import WeakKeyDictionary, WeakSet

from ...core.common import InputError, Message, Progress, no_progress
from .server_thread import post

Answer = TypeVar("Answer")

_REPORT_EVERY_S = 0.15
_NICENESS = 10


def _give_way() -> None:
    """Only Linux gives each thread a priority of its own."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _NICENESS)


_IDLE_WORKER = ThreadPoolExecutor(1, "background", initializer=_give_way)


class _Page(NamedTuple):
    document: Any
    done: Callable[[Any], object]
    stopped: Callable[[Message | None], object]
    report: Progress
    wanted: Callable[[], bool]


class _CancelledError(Exception):
    """Raised inside the work, from its next progress report."""


class Task(Generic[Answer]):
    """Ends early, at the work's next progress report, if it is not `wanted` or its page has closed.

    Unless it is cancelled, either `done` or `stopped` is called; `stopped` is told what failed, or
    None if nothing did. They and `report` run on the server's thread, and `wanted` on the work's.
    """

    def __init__(
        self,
        document: Any,
        done: Callable[[Answer], object],
        stopped: Callable[[Message | None], object],
        report: Progress = no_progress,
        wanted: Callable[[], bool] = lambda: True,
    ) -> None:
        self._page: _Page | None = _Page(document, done, stopped, report, wanted)
        self._reported_at = 0.0
        # Work that never reports cannot be stopped, but it need not keep its page in memory.
        _tasks_of(document).add(self)

    def start(self, work: Callable[[Progress], Answer]) -> None:
        """At once, on a thread of its own."""
        threading.Thread(target=self.run, args=[work], daemon=True).start()

    def queue(self, work: Callable[[Progress], Answer]) -> None:
        """In turn with other visitors' work, at a low priority."""
        _IDLE_WORKER.submit(self.run, work)

    def cancel(self) -> None:
        """The page hears nothing more."""
        self._page = None

    def run(self, work: Callable[[Progress], Answer]) -> None:
        try:
            self._check()
            answer = work(self._progress)
        except Exception as error:  # The planner must hear of it, whatever went wrong.
            failure = None if isinstance(error, _CancelledError) else _explained(error)
            self._tell(lambda page: page.stopped(failure), last=True)
        else:
            self._tell(lambda page: page.done(answer), last=True)

    def _check(self) -> _Page:
        page = self._page
        # Bokeh destroys a session only some 30 s after its page has closed.
        context = page and page.document.session_context
        if not (page and context and context.session.connection_count and page.wanted()):
            raise _CancelledError
        return page

    def _progress(self, share_done: float, step: Message) -> None:
        listening = self._check().report is not no_progress
        if listening and time.monotonic() - self._reported_at > _REPORT_EVERY_S:
            self._reported_at = time.monotonic()
            self._tell(lambda page: page.report(share_done, step))

    def _tell(self, news: Callable[[_Page], object], last: bool = False) -> None:
        def deliver() -> None:
            if page := self._page:
                self._page = None if last else page
                news(page)

        if waiting := self._page:
            post(waiting.document, deliver)


_TASKS: WeakKeyDictionary[Any, WeakSet[Task[Any]]] = WeakKeyDictionary()


def _tasks_of(document: Any) -> WeakSet[Task[Any]]:
    """They end with their page. Bokeh would keep a callback for each until then, long finished."""
    if document not in _TASKS:
        tasks = _TASKS[document] = WeakSet()

        def cancel_all(session_context: object) -> None:
            for task in list(tasks):
                task.cancel()

        document.on_session_destroyed(cancel_all)
    return _TASKS[document]


def _explained(error: Exception) -> Message:
    if isinstance(error, InputError):
        return error.message
    logging.getLogger(__name__).error("Work for a page failed", exc_info=error)
    return Message("That failed. The server's log says why.")

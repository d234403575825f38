"""Long work on a thread of its own, with a progress bar and a way to cancel."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

import panel as pn

from ...core.messages import InputError, Message, Progress
from ..wording import Wording
from . import markup
from .widgets import Controls, row

Answer = TypeVar("Answer")

_REPORT_EVERY_S = 0.15


class _CancelledError(Exception):
    """Raised inside the work, from its next progress report."""


class Job:
    """Runs one piece of work at a time. Starting another, or closing the page, cancels it."""

    def __init__(self, controls: Controls, say: Wording, name: str) -> None:
        self._controls = controls
        self._say = say
        self._current: object = None
        self._bar = markup.Markup()
        cancel = controls.button(f"{name}-cancel", say("Cancel"), self.cancel)
        self.layout = row(
            self._bar, cancel, visible=False, css_classes=[f"gw-{name}-job", "gw-tools"]
        )

    @property
    def running(self) -> bool:
        return self._current is not None

    def cancel(self) -> None:
        self._current = None
        self.layout.visible = False

    def start(self, work: Callable[[Progress], Answer], done: Callable[[Answer], object]) -> None:
        """Call this from a control. `done` runs on the server's thread, and may change the page."""
        document, store = pn.state.curdoc, self._controls.store
        store.notify()
        self._current = ticket = object()
        self._show(ticket, 0, Message("Starting"))
        reported_at = 0.0

        def on_page(action: Callable[[], object]) -> None:
            if self._current is not ticket or document.session_context is None:
                raise _CancelledError
            document.add_next_tick_callback(action)

        def progress(share_done: float, step: Message) -> None:
            nonlocal reported_at
            if self._current is not ticket or time.monotonic() - reported_at > _REPORT_EVERY_S:
                reported_at = time.monotonic()
                on_page(partial(self._show, ticket, share_done, step))

        def finish(action: Callable[[], object]) -> None:
            if self._current is ticket:
                self.cancel()
                self._controls.attempt(action)

        def run() -> None:
            ending: Callable[[], object]
            try:
                ending = partial(done, work(progress))
            except _CancelledError:
                return
            except InputError as error:
                ending = partial(store.notify, error.message)
            except Exception:  # The planner must hear of it, whatever went wrong.
                logging.getLogger(__name__).exception("A job failed")
                ending = partial(store.notify, Message("That failed. The server's log says why."))
            with suppress(_CancelledError):
                on_page(partial(finish, ending))

        threading.Thread(target=run, daemon=True).start()

    def _show(self, ticket: object, share_done: float, step: Message) -> None:
        if self._current is ticket:
            bar = f'<progress class="gw-progress" value="{share_done:.3f}"></progress>'
            self._bar.object = bar + markup.text("gw-help", self._say(step))
            self.layout.visible = True

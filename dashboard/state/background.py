"""Slow answers: worked out once the controls are still, remembered, and drawn when known."""

import threading
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, Generic, NamedTuple
from weakref import WeakKeyDictionary

from cachetools import LRUCache

from ...core import Study
from ...core.common import Message, Progress, no_progress, remember
from .server_thread import once
from .store import Frame, Store
from .task import Answer, Task

_STILL_MS = 500
_MOST_REMEMBERED = 24
_LOCK = threading.Lock()


@remember(1)
def _answers(study: Study) -> LRUCache[Hashable, Any]:
    return LRUCache(_MOST_REMEMBERED)


class Calculation(NamedTuple, Generic[Answer]):
    """`key` holds all that the answer depends on, apart from the study. No answer is None.

    Its work starts once the controls have been still for `still_ms`.
    """

    study: Study
    key: Hashable
    work: Callable[[Progress], Answer]
    still_ms: int = _STILL_MS

    def known(self) -> Answer | None:
        with _LOCK:
            return _answers(self.study).get(self.key)

    def answer(self, progress: Progress = no_progress) -> Answer:
        """Worked out here and now if need be, as for an export."""
        if (answer := self.known()) is None:
            answer = self.work(progress)
            with _LOCK:
                _answers(self.study)[self.key] = answer
        return answer


class Background:
    """One for each page. A frame draws only what is known for its own scenario."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._missing: WeakKeyDictionary[Frame, list[Calculation[Any]]] = WeakKeyDictionary()
        self._working_on: Frame | None = None
        self._failure: tuple[Frame, Message] | None = None

    def ask(self, frame: Frame, calculation: Calculation[Answer]) -> Answer | None:
        """For a panel's `prepare`. None means not yet: the page is drawn again when it is known."""
        if (answer := calculation.known()) is None:
            missing = self._missing.setdefault(frame, [])
            if calculation.key not in (x.key for x in missing):
                missing.append(calculation)
        return answer

    def status(self, frame: Frame) -> str:
        """What to show in place of a missing answer."""
        failure = self._failure
        if failure and _same_state(failure[0], frame):
            return frame.say(failure[1])
        return frame.say("Working this out in the background…")

    def start(self, frame: Frame) -> None:
        """The page calls this as it draws a frame, to work out what the frame asked for."""
        import panel as pn

        # There is none while the page is being composed. Its first frame then asks again.
        document, missing = pn.state.curdoc, self._missing.pop(frame, None)
        handled = self._working_on, self._failure and self._failure[0]
        if document and missing and not any(x and _same_state(x, frame) for x in handled):
            self._working_on = frame
            still_ms = min(calculation.still_ms for calculation in missing)
            work = once(partial(self._work, document, frame, missing))
            document.add_timeout_callback(work, still_ms)

    def _work(self, document: Any, frame: Frame, missing: list[Calculation[Any]]) -> None:
        """One after another, so that each is drawn as soon as it is known."""

        def done(answer: object) -> None:
            if len(missing) == 1:
                self._finish(frame, None)
            else:
                self._store.announce()
                self._work(document, frame, missing[1:])

        def wanted() -> bool:
            return self._working_on is frame and _same_state(frame, self._store)

        Task(document, done, partial(self._finish, frame), wanted=wanted).queue(missing[0].answer)

    def _finish(self, frame: Frame, failure: Message | None) -> None:
        if failure:
            self._failure = frame, failure
        if self._working_on is frame:
            self._working_on = None
            if _same_state(frame, self._store):
                self._store.announce()


def _same_state(one: Frame, other: Frame | Store) -> bool:
    return (one.study, one.scenario, one.view) == (other.study, other.scenario, other.view)

"""While a page is idle, works out the frame that it is likely to ask for next."""

import time
import weakref
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from ..state.store import Frame

Work = TypeVar("Work")

# A guess may be wasted, so none is made while other visitors need the cores.
ALONE_FOR_S = 5.0
_GUESSER = ThreadPoolExecutor(1, "foresight")


@dataclass
class Guess(Generic[Work]):
    frame: Frame
    work: Future[Work]
    is_sent: bool = False


class Foresight(Generic[Work]):
    """A frame holds only what differs from the last, so a guess serves the very next one only."""

    _last_served: ClassVar[Callable[[], "Foresight[Any] | None"]] = lambda: None
    _shared_at_s: ClassVar[float] = -ALONE_FOR_S

    def __init__(self, work_out: Callable[[Frame], Work]) -> None:
        self._work_out = work_out
        self.guess: Guess[Work] | None = None
        # Their results serve a step back, and the same guess made again.
        self._recent: list[Frame] = []

    @property
    def is_alone(self) -> bool:
        was_shared = time.monotonic() - Foresight._shared_at_s < ALONE_FOR_S
        return not was_shared and Foresight._last_served() is self

    def begin(self, frame: Frame) -> Guess[Work]:
        if self.guess:
            self.guess.work.cancel()
        self._recent = [*self._recent[-2:], frame]
        self.guess = Guess(frame, _GUESSER.submit(self._work_out, frame))
        return self.guess

    def take(self, frame: Frame) -> Guess[Work] | None:
        """The guess, if it was this frame. Call it for every frame that is asked for."""
        other = Foresight._last_served()
        if other and other is not self:
            Foresight._shared_at_s = time.monotonic()
            other._recent = []
        Foresight._last_served = weakref.ref(self)
        guess, self.guess = self.guess, None
        return guess if guess and not guess.work.cancel() and guess.frame.is_like(frame) else None

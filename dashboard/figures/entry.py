"""How a figure offers itself for export."""

from collections.abc import Callable
from typing import NamedTuple

from ...core.messages import Message
from ..state import Frame
from .shapes import Figure


class Entry(NamedTuple):
    """`tab` is where the page shows it. `build` raises InputError if the frame lacks something."""

    title: Message
    tab: str
    build: Callable[[Frame], Figure]

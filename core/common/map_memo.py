"""Remember per-cell arrays for all scenarios and visitors, within one budget of memory.

No lock guards the table: each step on it is atomic, and a race costs at most a second working-out.
"""

from collections.abc import Hashable
from functools import wraps
from threading import Lock
from typing import Any, cast
from weakref import ref

from .memo import Function

# All the curves of one scenario read about 45 maps, so a finer study needs more than the budget.
BUDGET_BYTES = 280_000_000
_FEWEST_MAPS = 72
_LEAST_CHARGE_BYTES = 100_000
_SHARE_LEFT = 0.92  # Room is made for several maps at once.
_BY_IDENTITY: Any = (None, object.__hash__)
_MISSING: Any = object()


class _Entry:
    """Its times are on the memo's clock."""

    def __init__(self, now: int, owners: list[ref[Any]]) -> None:
        self.first_used = self.last_used = now
        self.owners, self.turn = owners, Lock()
        self.value, self.size_bytes, self.map_bytes = _MISSING, 0, 0


class MapMemo:
    """Its clock counts the bytes that it has ever taken in."""

    def __init__(self, budget_bytes: int, fewest_maps: int = 0) -> None:
        self._budget_bytes, self._fewest_maps = budget_bytes, fewest_maps
        self._entries: dict[Hashable, _Entry] = {}
        self._clock = self._full_at = 0

    def __call__(self, function: Function) -> Function:
        """The answer is an array, a tuple with arrays, or anything else that has `nbytes`.

        Arguments that have no value to compare (studies, hazards, arrays) count by identity. They
        are not kept alive, and the answer goes with the first of them. A visitor who asks for an
        answer that is under way waits for it.
        """

        @wraps(function)
        def remembered(*arguments: Any) -> Any:
            key = function, *[id(x) if type(x).__hash__ in _BY_IDENTITY else x for x in arguments]
            entry = self._entries.get(key) or self._enter(key, arguments)
            with entry.turn:
                entry.last_used = self._clock
                if entry.value is _MISSING:
                    self._fill(entry, function(*arguments))
            return entry.value

        return cast(Function, remembered)

    @property
    def size_bytes(self) -> int:
        return sum(entry.size_bytes for entry in self._entries.copy().values())

    def _enter(self, key: Hashable, arguments: tuple[Any, ...]) -> _Entry:
        def forget(_: object) -> None:
            self._entries.pop(key, None)

        owners = (x for x in arguments if x is not None and type(x).__hash__ in _BY_IDENTITY)
        return self._entries.setdefault(key, _Entry(self._clock, [ref(x, forget) for x in owners]))

    def _fill(self, entry: _Entry, value: Any) -> None:
        sizes = [getattr(x, "nbytes", 0) for x in (value if isinstance(value, tuple) else [value])]
        entry.value, entry.map_bytes = value, max(sizes)
        entry.size_bytes = max(sum(sizes), _LEAST_CHARGE_BYTES)
        entry.first_used = entry.last_used = self._clock = self._clock + entry.size_bytes
        if self._clock > self._full_at:
            self._make_room()

    def _make_room(self) -> None:
        """What has been of use for long is kept for as long again, so one-off answers go first.

        The latest answers go last of all, as they may belong to a calculation that is under way.
        """
        entries = self._entries.copy()
        largest_bytes = max((entry.map_bytes for entry in entries.values()), default=0)
        budget = max(self._budget_bytes, self._fewest_maps * largest_bytes)

        def worth(key_and_entry: tuple[Hashable, _Entry]) -> tuple[bool, int]:
            first, last = key_and_entry[1].first_used, key_and_entry[1].last_used
            is_latest = self._clock - last < budget / 2
            return is_latest, last if is_latest else last + min(last - first, 4 * budget)

        held = sum(entry.size_bytes for entry in entries.values())
        if held > _SHARE_LEFT * budget:
            for key, entry in sorted(entries.items(), key=worth):
                if held > _SHARE_LEFT * budget:
                    held -= entry.size_bytes
                    self._entries.pop(key, None)
        self._full_at = self._clock + budget - held


remember_map = MapMemo(BUDGET_BYTES, _FEWEST_MAPS)

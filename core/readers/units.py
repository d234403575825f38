"""The units that table headers may state."""

from collections.abc import Mapping

from ..common.messages import InputError, Message
from ..model.tracks import KNOT_MS
from .columns import squash
from .table import Table
from .words import UNITS

KMH_MS = 1 / 3.6
MPH_MS = 0.44704
FOOT_M = 0.3048

_NAMED = {"knot": KNOT_MS, "km/h": KMH_MS, "mph": MPH_MS, "foot": FOOT_M}


def _factors(kind: str) -> dict[str, float]:
    return {unit: _NAMED[x] if isinstance(x, str) else x for unit, x in UNITS[kind].items()}


MEGAWATTS = _factors("megawatts")
TERAWATT_HOURS = _factors("terawatt_hours")
METRES_PER_SECOND = _factors("metres_per_second")
METRES = _factors("metres")
HOURS = _factors("hours")
YUAN_PER_KWH = _factors("yuan_per_kwh")


def assumed_unit(table: Table, key: str, unit: str) -> Message:
    return Message(
        "{file}: {column!r} states no unit, so {unit} was assumed.",
        file=table.name,
        column=table.header(key),
        unit=unit,
    )


def factor_of(table: Table, key: str, units: Mapping[str, float]) -> float | None:
    """What to multiply a column by, or None if the sheet states no unit."""
    written = squash(table.unit(key))
    if not written:
        return None
    for unit, factor in units.items():
        if squash(unit) == written:
            return factor
    error = InputError(
        "{file}: the unit {unit!r} of {column!r} is not known. Use one of: {choices}.",
        file=table.name,
        unit=table.unit(key),
        column=table.header(key),
        choices=", ".join(units),
    )
    raise table.refusal(error)

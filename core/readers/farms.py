"""Tables of wind farms: a planner's own, or Global Energy Monitor's Global Wind Power Tracker."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Flags, Floats, Integers
from ..common.memo import remember
from ..common.messages import InputError, Message
from ..model.farms import FarmRows
from .account import NO_CORRECTIONS, Account, Corrections, Total
from .columns import Column
from .file_kinds import refuse_wrong_kind
from .points import PLACE_COLUMNS
from .source import InputFile
from .table import Table
from .tables import read_table
from .units import MEGAWATTS, METRES, assumed_unit, factor_of
from .values import plain
from .words import headings

DEFAULT_COUNTRY = "China"
DEFAULT_STATUS = "operating"
EVERY = "all"
MOST_FARMS = 20_000
MOST_CAPACITY_MW = 1e6

_COLUMNS = (
    *PLACE_COLUMNS,
    Column(
        "capacity_mw", headings("farm_capacity"), blank_allowed=True, units=MEGAWATTS, summed=True
    ),
    Column("turbine_mw", headings("farm_turbine"), required=False, units=MEGAWATTS, several=True),
    Column("hub_height_m", headings("farm_hub_height"), required=False, units=METRES, several=True),
    Column("phase name", (), "text", required=False),
    Column("country", headings("country"), "text", required=False),
    Column("status", headings("status"), "text", required=False),
    Column("installation type", (), "text", required=False),
)
# Our assumption: the middle farm of a table lies between these, if its capacity is in MW.
_USUAL_MW = (100, 10_000)
# Wide enough for any real machine, and narrow enough to catch a wrong unit.
_RANGES = {
    "capacity_mw": (0, MOST_CAPACITY_MW),
    "turbine_mw": (0.05, 50),
    "hub_height_m": (10, 400),
}


@dataclass(frozen=True, eq=False)
class FarmTable(FarmRows):
    """The chosen rows of a file."""

    file: str
    row_numbers: Integers
    account: Account

    def rows_named(self, indices: Iterable[int]) -> str:
        return _listed(self.row_numbers, self.name, indices)


@dataclass(frozen=True)
class FarmChoices:
    """Empty where the table has no such column. Of the tracker, only offshore rows count."""

    countries: tuple[str, ...]
    statuses: tuple[str, ...]


def farm_choices(file: InputFile, corrections: Corrections = NO_CORRECTIONS) -> FarmChoices:
    """The countries and statuses in a file, by which to choose its rows."""
    table = _all_rows(file, corrections)
    return FarmChoices(_values(table, "country"), _values(table, "status"))


def read_farm_table(
    file: InputFile,
    *,
    country: str | None = None,
    status: str | None = None,
    corrections: Corrections = NO_CORRECTIONS,
) -> FarmTable:
    """`country` and `status` are one value, several with commas between, or "all".

    Left out, they are China and operating for the tracker, and all for any other table.
    """
    table = _all_rows(file, corrections)
    notes = list(table.notes)
    if _is_tracker(table):
        country, status = country or DEFAULT_COUNTRY, status or DEFAULT_STATUS
        notes.append(
            Message(
                "{file}: only offshore farms were read, with country {country} "
                "and status {status}.",
                file=table.name,
                country=country,
                status=status,
            )
        )
    for key, wanted in (("country", country), ("status", status)):
        if wanted and plain(wanted).casefold() != EVERY:
            matching = _matching(table, key, wanted)
            if len(blank := np.flatnonzero(table[key] == "")):
                notes.append(
                    Message(
                        "{file}: left out, as {column!r} is blank: rows {rows:.300}.",
                        file=table.name,
                        column=table.header(key),
                        rows=_listed(table.row_numbers, _names(table), blank[:40].tolist()),
                    )
                )
            table = table.where(matching)
    table = _without_empty_rows(table, notes)
    if len(table) > MOST_FARMS:
        raise InputError(
            "{file} has {count:,} farms, and the limit is {limit:,}. Merge neighbouring rows.",
            file=table.name,
            count=len(table),
            limit=MOST_FARMS,
        )
    notes += _unit_doubts(table)
    longitude = table["longitude"]
    measures = {
        "capacity_mw": (_measure(table, "capacity_mw", MEGAWATTS), "MW"),
        "turbine_mw": (_measure(table, "turbine_mw", MEGAWATTS), "MW"),
        "hub_height_m": (_measure(table, "hub_height_m", METRES), "m"),
    }
    total = Total("capacity_mw", float(measures["capacity_mw"][0].sum()), "MW")
    farms = FarmTable(
        file=table.name,
        row_numbers=table.row_numbers,
        name=_names(table),
        longitude=np.where(longitude > 180, longitude - 360, longitude),
        latitude=table["latitude"],
        capacity_mw=measures["capacity_mw"][0],
        turbine_mw=measures["turbine_mw"][0],
        hub_height_m=measures["hub_height_m"][0],
        account=table.account(measures, [total]),
    )
    return replace(farms, notes=(*notes, *_duplicate_notes(farms)))


@remember(1)
def _all_rows(file: InputFile, corrections: Corrections) -> Table:
    """Remembered, as the tracker takes seconds to read and a planner tries several filters."""
    refuse_wrong_kind(file, "table")
    table = read_table(file, _COLUMNS, corrections=corrections)
    if not _is_tracker(table):
        return table
    offshore = np.array(["offshore" in kind.casefold() for kind in table["installation type"]])
    if not offshore.any():
        raise InputError("{file} has no farm whose installation type is offshore.", file=table.name)
    return table.where(offshore)


def _is_tracker(table: Table) -> bool:
    return all(key in table for key in ("installation type", "country", "status"))


def _values(table: Table, key: str) -> tuple[str, ...]:
    return tuple(sorted(set(table[key]) - {""})) if key in table else ()


def _matching(table: Table, key: str, wanted: str) -> Flags:
    if key not in table:
        raise InputError(
            "{file} has no {column} column to choose by. Leave that choice out.",
            file=table.name,
            column=key,
        )
    written = [plain(value).casefold() for value in table[key]]
    whole = plain(wanted).casefold()
    # A country's own name may hold a comma.
    parts = [whole] if whole in written else [part.strip() for part in whole.split(",")]
    for part in parts:
        if part not in written:
            raise InputError(
                "{file}: no farm has {column} {wanted!r}. Choose from: {choices}.",
                file=table.name,
                column=key,
                wanted=part,
                choices=", ".join((*_values(table, key), EVERY)),
            )
    return np.isin(written, parts)


def _names(table: Table) -> NDArray[np.str_]:
    texts = {key: table[key] for key in ("name", "phase name") if key in table}
    names, phases = (texts.get(key, [""] * len(table)) for key in ("name", "phase name"))
    return np.array(
        [
            (f"{name}, {phase}" if phase.strip("-") else name) if name else f"#{row}"
            for name, phase, row in zip(names, phases, table.row_numbers, strict=True)
        ],
        dtype=str,
    )


def _without_empty_rows(table: Table, notes: list[Message]) -> Table:
    capacity = table["capacity_mw"]
    empty = np.isnan(table["longitude"] + table["latitude"] + capacity) | (capacity == 0)
    if empty.all():
        raise InputError(
            "{file} has no farm with a longitude, a latitude and a capacity.", file=table.name
        )
    if empty.any():
        notes.append(
            Message(
                "{file}: left out for lack of a position or a capacity: rows {rows}.",
                file=table.name,
                rows=_listed(table.row_numbers, _names(table), np.flatnonzero(empty).tolist()),
            )
        )
    return table.where(~empty)


def _unit_doubts(table: Table) -> list[Message]:
    """A capacity with no unit is in MW, unless that is past belief."""
    if table.unit("capacity_mw"):
        return []
    middle = float(np.median(table["capacity_mw"]))
    values = {"file": table.name, "column": table.header("capacity_mw"), "value": middle}
    if middle > _USUAL_MW[1]:
        raise InputError(
            "{file}: {column!r} states no unit, and {value:,g} MW is too much for a wind farm. "
            "If the values are in kW, say so in the header.",
            **values,
        )
    if middle < _USUAL_MW[0]:
        doubt = Message(
            "{file}: {column!r} states no unit, so MW was assumed, but {value:,g} MW is little for "
            "an offshore farm. If the values are in 万千瓦 or GW, say so in the header.",
            **values,
        )
        return [doubt]
    return [assumed_unit(table, "capacity_mw", "MW")]


def _measure(table: Table, key: str, units: dict[str, float]) -> Floats:
    if key not in table:
        return np.full(len(table), np.nan)
    factor = factor_of(table, key, units)
    values = np.asarray(table[key] * (factor or 1.0))
    least, most = _RANGES[key]
    wrong = np.flatnonzero((values < least) | (values > most))
    if len(wrong):
        cause = Message(
            "{column} is {value:g}, outside {least:g} to {most:,.0f}. "
            "Check the value, and the unit in the header.",
            column=key,
            value=float(values[wrong[0]]),
            least=least,
            most=most,
        )
        raise table.error(wrong[0], cause)
    return values


def _duplicate_notes(farms: FarmTable) -> list[Message]:
    """Phases of one project often share a position, so a duplicate is named but kept."""
    notes = []
    if rows := _repeated(farms, zip(farms.longitude, farms.latitude, strict=True)):
        notes.append(
            Message(
                "{file}: possible duplicates, with the same position, all counted: rows {rows}.",
                file=farms.file,
                rows=rows,
            )
        )
    if rows := _repeated(farms, np.char.lower(farms.name)):
        notes.append(
            Message(
                "{file}: possible duplicates, with the same name, all counted: rows {rows}.",
                file=farms.file,
                rows=rows,
            )
        )
    return notes


def _repeated(farms: FarmTable, keys: Iterable[object]) -> str:
    groups: dict[object, list[int]] = {}
    for index, key in enumerate(keys):
        groups.setdefault(key, []).append(index)
    return "; ".join(farms.rows_named(group) for group in groups.values() if len(group) > 1)


def _listed(row_numbers: Integers, names: NDArray[np.str_], indices: Iterable[int]) -> str:
    return ", ".join(f"{row_numbers[index]} ({names[index]})" for index in indices)

"""Provincial targets and tariffs from a table."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..common.arrays import Floats
from ..common.messages import InputError, Message
from ..model.study import Province
from .account import NO_CORRECTIONS, Account, ColumnError, Corrections, Total
from .columns import Column, squash, year_in
from .file_kinds import refuse_wrong_kind
from .source import InputFile
from .table import Table
from .tables import read_table
from .units import HOURS, MEGAWATTS, TERAWATT_HOURS, YUAN_PER_KWH, assumed_unit, factor_of
from .values import plain
from .words import headings

_GIGAWATTS = {unit: megawatts / 1e3 for unit, megawatts in MEGAWATTS.items()}
_UNDATED_YEAR = 2020
_USUAL_MOST_GW = 30  # Our assumption. A larger figure with no unit may well be in 万千瓦.
_SUFFIX = re.compile(
    r"(?:省|市|壮族自治区|自治区|\s+(?:province|municipality|sheng))$", re.IGNORECASE
)


@dataclass(frozen=True)
class _Quantity:
    """`most` lies far above any province's figure, to catch a wrong unit."""

    column: Column
    unit: str
    most: float


def _quantity(key: str, role: str, units: Mapping[str, float], unit: str, most: float) -> _Quantity:
    summed = unit in ("GW", "TWh")
    column = Column(key, headings(role), required=False, units=units, summed=summed)
    return _Quantity(column, unit, most)


def _target_in(year: int) -> _Quantity:
    words = headings("target")
    dated = [form.format(x, year) for form in ("{0}{1}", "{1}{0}", "{1}年{0}") for x in words]
    column = Column(
        f"plan_{year}_gw",
        (*dated, f"{year}", f"{year}年", *words),
        required=False,
        units=_GIGAWATTS,
        years=(year, None) if year == _UNDATED_YEAR else (year,),
        summed=True,
    )
    return _Quantity(column, "GW", 200)


_QUANTITIES = {
    quantity.column.key: quantity
    for quantity in (
        *map(_target_in, (2015, 2020, 2025, 2030)),
        _quantity("built_gw", "built", _GIGAWATTS, "GW", 200),
        _quantity("plan_hours", "plan_hours", HOURS, "h", 8784),
        _quantity("coal_benchmark_cny_kwh", "coal_benchmark", YUAN_PER_KWH, "CNY/kWh", 5),
        _quantity("imports_twh", "imports", TERAWATT_HOURS, "TWh", 2000),
    )
}
_COLUMNS = (
    Column("province", headings("province"), "text"),
    Column("name_zh", headings("province_chinese"), "text", required=False),
    *(quantity.column for quantity in _QUANTITIES.values()),
)


@dataclass(frozen=True)
class Plans:
    """`imports_twh` is by `Province.name`, for the provinces that state it."""

    provinces: list[Province]
    imports_twh: dict[str, float]
    notes: tuple[Message, ...]
    account: Account


def read_plan_table(file: InputFile, corrections: Corrections = NO_CORRECTIONS) -> Plans:
    """Names are as written, less a suffix such as 省. A target with no unit is in GW."""
    refuse_wrong_kind(file, "table")
    table = read_table(file, _COLUMNS, corrections=corrections)
    measures = {
        key: (_figures(table, key), q.unit) for key, q in _QUANTITIES.items() if key in table
    }
    figures = {
        key: [None if math.isnan(value) else round(value, 12) for value in values.tolist()]
        for key, (values, _) in measures.items()
    }
    if not figures:
        error = InputError(
            "{file} has no column of targets. Name one of the columns: {accepted}.",
            file=file.name,
            accepted="target_gw, 目标, " + ", ".join(_QUANTITIES),
        )
        raise ColumnError.of(error, f"plan_{_UNDATED_YEAR}_gw", table.account().headings)
    imports = figures.pop("imports_twh", [None] * len(table))
    provinces: dict[str, Province] = {}
    for index, written in enumerate(table["province"]):
        name = short_name(written)
        if name.casefold() in provinces:
            raise table.error(index, Message("{name!r:.60} is listed twice.", name=name))
        name_zh = short_name(table["name_zh"][index]) if "name_zh" in table else ""
        values = {key: column[index] for key, column in figures.items()}
        provinces[name.casefold()] = Province(name, name_zh or name, **values)
    listed = list(provinces.values())
    imports_twh = {p.name: twh for p, twh in zip(listed, imports, strict=True) if twh is not None}
    totals = [
        Total(key, float(np.nansum(values)), unit)
        for key, (values, unit) in measures.items()
        if _QUANTITIES[key].column.summed
    ]
    account = table.account(measures, totals)
    notes = (*table.notes, *_doubts(table, [total.role for total in totals]))
    if unread := [header for header in account.unused_headings if squash(header)]:
        note = Message(
            "{file}: these columns were not used: {columns:.300}.",
            file=file.name,
            columns=", ".join(unread),
        )
        notes = (*notes, note)
    return Plans(listed, imports_twh, notes, account)


def short_name(name: str) -> str:
    """福建省 as 福建, and Fujian Province as Fujian."""
    text = " ".join(plain(name).split())
    if re.fullmatch("[一-鿿 ]+", text):
        text = text.replace(" ", "")  # Two-character names are often spaced out to align.
    return _SUFFIX.sub("", text) or text


def _figures(table: Table, key: str) -> Floats:
    quantity = _QUANTITIES[key]
    values = table[key] * (factor_of(table, key, quantity.column.units) or 1.0)
    for index in np.flatnonzero((values < 0) | (values > quantity.most))[:1]:
        raise table.out_of_range(index, key)
    return np.asarray(values)


def _doubts(table: Table, amounts: list[str]) -> Iterator[Message]:
    """About units that are not stated, and a year that only the title states."""
    for key in amounts:
        if table.unit(key):
            continue
        unit, largest = _QUANTITIES[key].unit, float(np.fmax.reduce(table[key]))
        if unit == "GW" and largest > _USUAL_MOST_GW:
            yield Message(
                "{file}: {column!r} states no unit, so GW was assumed, but {value:g} GW is much "
                "for a province. If the values are in 万千瓦 or MW, say so in the header.",
                file=table.name,
                column=table.header(key),
                value=largest,
            )
        else:
            yield assumed_unit(table, key, unit)
    undated = f"plan_{_UNDATED_YEAR}_gw"
    if undated in table and not year_in(table.header(undated)):
        for year in sorted({year_in(title) or _UNDATED_YEAR for title in table.titles}):
            if year != _UNDATED_YEAR:
                yield Message(
                    "{file}: the title names {year}, but {column!r} names no year, and counts as "
                    "{assumed}'s target. If it is not, put the year in the header.",
                    file=table.name,
                    year=year,
                    column=table.header(undated),
                    assumed=_UNDATED_YEAR,
                )

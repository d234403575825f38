"""A table once it is read: its columns, its account, and errors that name its rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Flags, Integers
from ..common.messages import InputError, Message
from .account import (
    Account,
    ColumnRead,
    Corrections,
    RowRead,
    TableError,
    Total,
)
from .cells import read_cells
from .convert import blanks_in
from .sheets import Header
from .statements import Source, Statement

_SHOWN_ROWS = 5


@dataclass(frozen=True, eq=False)
class Table:
    """One array for each column found. A blank is NaN, NaT or "". Times are datetime64[us]."""

    name: str
    row_numbers: Integers
    notes: tuple[Message, ...]
    _values: dict[str, NDArray[Any]]
    _sources: dict[str, Source]
    _statements: dict[str, Statement]
    _header: Header
    _roles: tuple[str, ...]
    _every_row: Integers
    _corrections: Corrections
    bad_rows: tuple[tuple[int, Message], ...] = ()
    """The number and fault of each row that `skip_bad_rows` left out."""

    def __getitem__(self, key: str) -> NDArray[Any]:
        return self._values[key]

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def __len__(self) -> int:
        return len(self.row_numbers)

    def header(self, key: str) -> str:
        """The file's own heading for a column."""
        return self._header.names[self._sources[key].at]

    def unit(self, key: str) -> str:
        """As written, wherever that is, or an empty string."""
        return self._statements[key].unit

    def remarks(self, key: str) -> tuple[str, ...]:
        """What the header says besides name and unit, such as a time zone or a height."""
        return self._statements[key].remarks

    @property
    def titles(self) -> list[str]:
        """The text above the header."""
        return [cell for row in self._header.above for cell in row if cell.strip()]

    def account(
        self,
        values: Mapping[str, tuple[NDArray[Any], str]] | None = None,
        totals: Sequence[Total] = (),
    ) -> Account:
        """Of the rows still held. `values` are columns that the reader converted, with units."""
        shown = {key: (self[key], self.unit(key)) for key in self._values}
        shown |= {key: pair for key, pair in (values or {}).items() if key in self}
        columns = tuple(
            ColumnRead(
                key,
                self.header(key),
                *self._statements[key],
                tuple(self._sources[key].column.units),
                unit,
            )
            for key, (_, unit) in shown.items()
        )
        rows = []
        for index, number in enumerate(self.row_numbers[:_SHOWN_ROWS].tolist()):
            cells = {key: array[index : index + 1] for key, (array, _) in shown.items()}
            row = {key: None if blanks_in(x)[0] else x.tolist()[0] for key, x in cells.items()}
            by_kind = {self._sources[key].column.kind: value for key, value in row.items()}
            x, y = by_kind.get("longitude"), by_kind.get("latitude")
            position = None if x is None or y is None else (x - 360 * (x > 180), y)
            rows.append(RowRead(number, tuple(row.values()), position))
        names = self._header.names
        return Account(
            file=self.name,
            sheet=self._header.sheet.title,
            header_row=self._header.row,
            headings=tuple(filter(None, names)),
            roles=self._roles,
            columns=columns,
            row_count=len(self),
            totals=tuple(totals),
            first_rows=tuple(rows),
            rows_left_out=tuple(
                np.setdiff1d(self._every_row, self.row_numbers, assume_unique=True).tolist()
            ),
            unused_headings=tuple(names[at] for at in self._unused),
            corrections=self._corrections,
        )

    @property
    def _unused(self) -> list[int]:
        used = {at for source in self._sources.values() for at in source.positions}
        return [at for at, name in enumerate(self._header.names) if name and at not in used]

    @cached_property
    def others(self) -> dict[str, NDArray[Any]]:
        """The text of the remaining columns, by header."""
        names, rest = self._header.names, self._unused
        if not rest:
            return {}
        cells = read_cells(self._header, rest)
        rows = np.searchsorted(cells.row_numbers, self.row_numbers)
        return {
            names[at]: np.array([cell.strip() for cell in cells.columns[at][rows]], object)
            for at in rest
        }

    def where(self, mask: Flags) -> "Table":
        values = {key: column[mask] for key, column in self._values.items()}
        return replace(self, row_numbers=self.row_numbers[mask], _values=values)

    def error(self, index: int | np.integer[Any], cause: Message) -> InputError:
        """Names the file and its own number for the row at `index`."""
        return self.refusal(row_error(self.name, int(self.row_numbers[index]), cause))

    def refusal(self, error: InputError) -> InputError:
        """The same error, with the account of what was read so far."""
        refusal = TableError(error.message.template, **error.message.values)
        refusal.account = self.account()
        return refusal

    def out_of_range(self, index: int | np.integer[Any], key: str) -> InputError:
        cause = Message(
            "{value:g} under {column!r} is out of range. Check the unit in the header.",
            value=float(self[key][index]),
            column=self.header(key),
        )
        return self.error(index, cause)


def row_error(name: str, row: int, cause: Message) -> InputError:
    return InputError("{file}, row {row}: {cause}", file=name, row=row, cause=cause)

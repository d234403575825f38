"""The one reader of tables, for text and workbooks as people really save them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from ..common.messages import Message
from .account import (
    NO_CORRECTIONS,
    Corrections,
)
from .columns import Column
from .sheets import find_headers, sheets_of, single_file
from .source import InputFile
from .statements import stated_for, unread_notes
from .table import Table
from .table_columns import find_columns
from .table_rows import kept_cells
from .table_values import checked_values, marks_of

_SAMPLE_ROWS = 500


def read_table(
    file: InputFile,
    columns: Sequence[Column],
    *,
    sheet: str | None = None,
    keep: Mapping[str, Sequence[object]] | None = None,
    skip_bad_rows: bool = False,
    max_bad_share: float = 1.0,
    max_bad_rows: float = np.inf,
    corrections: Corrections = NO_CORRECTIONS,
) -> Table:
    """Read `columns` from the first sheet that has all the required ones.

    `keep` maps a header to the values to keep, in any letter case; other rows are not checked.
    With `skip_bad_rows`, bad rows are left out and noted, if they stay within both limits.
    Blanks pass in a column that is not required. Longitudes stay as written, -180 to 360.
    """
    file, columns = single_file(file), corrections.applied_to(columns)
    header, *rivals = find_headers(file, sheets_of(file, sheet), columns)
    notes = list(header.sheet.notes)
    if rivals and header.sheet.title:
        notes.append(
            Message(
                "{file}: only sheet {sheet!r} was read, not {others}.",
                file=file.name,
                sheet=header.sheet.title,
                others=", ".join(repr(rival.sheet.title) for rival in rivals),
            )
        )
    sample = list(islice(header.sheet.rows(), header.last_row, header.last_row + _SAMPLE_ROWS))
    sources = find_columns(file, header, columns, sample, notes)
    marks = marks_of(header, sample, sources)
    cells, every_row = kept_cells(file, header, sources, marks, keep or {})
    if cells.left_out:
        notes.append(
            Message(
                "{file}: remarks or totals were left out, in rows {rows:.80}.",
                file=file.name,
                rows=", ".join(map(str, cells.left_out[:40])),
            )
        )
    if cells.shared:
        notes.append(
            Message(
                "{file}: an amount in a merged cell was counted once, in its first row, "
                "and not in rows {rows:.80}.",
                file=file.name,
                rows=", ".join(map(str, sorted(set(cells.shared))[:40])),
            )
        )
    statements = {
        key: stated_for(file.name, header, cells, source, columns, dict(corrections.units), notes)
        for key, source in sources.items()
    }
    values, faults = checked_values(file, header, cells, sources, statements, marks, notes)
    notes += unread_notes(file.name, header, cells, sources, statements)
    roles = tuple(column.key for column in columns)
    table = Table(
        file.name,
        cells.row_numbers,
        tuple(notes),
        values,
        sources,
        statements,
        header,
        roles,
        every_row,
        corrections,
    )
    if not faults:
        return table
    first = table.error(min(faults), faults[min(faults)])
    if not skip_bad_rows or len(faults) >= min(max_bad_share * len(table), max_bad_rows + 1):
        raise first
    note = Message(
        "Rows left out as unreadable: {count:,}. The first: {cause}",
        count=len(faults),
        cause=first.message,
    )
    notes.append(note)
    last = len(table) - 1
    if len(faults) > 1 and cells.row_numbers[last] in cells.faults:  # It may be a cut-off file.
        notes.append(table.error(last, faults[last]).message)
    good = np.ones(len(table), bool)
    good[list(faults)] = False
    bad = [
        (int(table.row_numbers[at]), table.error(at, faults[at]).message) for at in sorted(faults)
    ]
    return replace(table.where(good), notes=tuple(notes), bad_rows=tuple(bad))

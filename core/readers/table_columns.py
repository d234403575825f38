"""Which of a table's headings stands for each column that a reader asks for."""

from collections.abc import Sequence

from ..common.messages import Message
from .account import (
    ColumnError,
)
from .columns import Column
from .sheets import Header, missing_column
from .source import InputFile
from .spread import has_date_parts, is_lesser_part, parts_of
from .statements import Source, unit_column
from .table import row_error

_DATE = Column("date", ("日期",), "time")


def find_columns(
    file: InputFile,
    header: Header,
    columns: Sequence[Column],
    sample: list[list[str]],
    notes: list[Message],
) -> dict[str, Source]:
    names, sources = header.names, {}
    for column in columns:
        fits = sorted(
            (rank, at)
            for at, name in enumerate(names)
            if (rank := column.rank(name)) and not _is_anothers(name, rank[1], column, columns)
        )
        fits = [fit for fit in fits if not is_lesser_part(names[fit[1]], column)] or fits
        at = fits[0][1] if fits else None
        is_spread = column.kind == "time" and column.chosen is None and has_date_parts(names)
        parts = parts_of(column, at, names, sample) if fits or is_spread else {}
        if at is None and not parts:
            if column.required or column.chosen:
                raise missing_column(file, header.row, names, column)
            continue
        at = min(parts.values()) if at is None else at
        sources[column.key] = Source(column, at, parts, unit_column(column, at, names, sample))
        fits = fits[:1] + [fit for fit in fits[1:] if fit[1] not in parts.values()]
        if len(fits) < 2:
            continue
        first, second = (header.names[at] for _, at in fits[:2])
        if fits[0][0] == fits[1][0]:
            cause = Message(
                "both {first!r} and {second!r} could be {column}. Rename or remove one.",
                first=first,
                second=second,
                column=column.key,
            )
            raise ColumnError.of(row_error(file.name, header.row, cause), column.key, names)
        if column.kind != "text" and not _DATE.rank(second):
            notes.append(
                Message(
                    "{file}: column {first!r} was read, not {second!r}.",
                    file=file.name,
                    first=first,
                    second=second,
                )
            )
    return sources


def _is_anothers(name: str, looseness: int, column: Column, columns: Sequence[Column]) -> bool:
    """plan_hours is a column of its own, not a plan in hours."""
    if column.chosen or column.is_called(name):
        return False
    return any(
        (rank := other.rank(name)) and (other.is_called(name) or max(rank[1], 1) < looseness)
        for other in columns
    )

"""A table's cells as numbers, angles, times and text, with the fault of each bad row."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..common.messages import Message
from .cells import Cells
from .convert import Faults, blanks_in, convert
from .sheets import Header
from .source import InputFile
from .spread import joined
from .statements import Source, Statement, in_one_unit
from .values import decimal_marks


def marks_of(
    header: Header, sample: list[list[str]], sources: dict[str, Source]
) -> tuple[str, str]:
    """The decimal mark to assume for 1.234 and for 1,234, going by the table's other numbers."""
    shown: set[str] = set()
    for column, at, *_ in sources.values():
        texts = {row[at] for row in sample if at < len(row)}
        if column.kind == "number":
            shown |= decimal_marks(texts)
        elif column.kind in ("longitude", "latitude"):  # No angle runs to thousands.
            shown |= {mark for mark in ".," if any(mark in text for text in texts)}
    agreed = shown.pop() if len(shown) == 1 else ""
    if header.sheet.title:  # A workbook's own numbers always arrive with a point.
        return ".", agreed
    # Semicolons are the sign of a country that writes decimal commas.
    doubtful = shown or header.sheet.delimiter == ";"
    return agreed or ("" if doubtful else "."), agreed


def checked_values(
    file: InputFile,
    header: Header,
    cells: Cells,
    sources: dict[str, Source],
    statements: dict[str, Statement],
    marks: tuple[str, str],
    notes: list[Message],
) -> tuple[dict[str, NDArray[Any]], Faults]:
    """The arrays, and the first fault of each bad row by index. Cells may amend `statements`."""
    rows = np.searchsorted(cells.row_numbers, list(cells.faults))
    faults: Faults = dict(zip(rows.tolist(), cells.faults.values(), strict=True))
    values = {}
    for key, source in sources.items():
        column, name, stated = source.column, header.names[source.at], statements[key]
        texts = joined(source.parts, cells.columns) if source.parts else cells.columns[source.at]
        if column.units and texts.dtype == object:
            array, wrong, statements[key], averaged = in_one_unit(cells, source, stated, marks)
            if averaged:
                notes.append(
                    Message(
                        "{file}: where {column!r} holds several values, their mean was used: "
                        "rows {rows:.80}.",
                        file=file.name,
                        column=name,
                        rows=", ".join(map(str, cells.row_numbers[averaged[:40]])),
                    )
                )
        else:
            array, wrong = convert(texts, column, stated.unit, marks, stated.remarks)
        values[column.key] = array
        for index, cause in wrong.items():
            faults.setdefault(index, Message("under {column!r}, {cause}", column=name, cause=cause))
        if column.required and not column.blank_allowed:
            blank = Message("there is no value under {column!r}.", column=name)
            faults = dict.fromkeys(np.flatnonzero(blanks_in(array)).tolist(), blank) | faults
    angles = {sources[key].column.kind: values[key] for key in reversed(sources)}
    unknown = np.zeros(len(cells.row_numbers))
    misplaced = _off_the_globe(angles.get("longitude", unknown), angles.get("latitude", unknown))
    return values, misplaced | faults


def _off_the_globe(longitude: NDArray[Any], latitude: NDArray[Any]) -> Faults:
    faults = {}
    for index in np.flatnonzero((np.abs(latitude) > 90) | (longitude < -180) | (longitude > 360)):
        x, y = float(longitude[index]), float(latitude[index])
        faults[int(index)] = Message(
            "latitude {y:g} is impossible. Longitude and latitude seem to be swapped."
            if abs(x) <= 90 and -180 <= y <= 360
            else "longitude {x:g}, latitude {y:g} is not on the globe. Give degrees, not metres.",
            x=x,
            y=y,
        )
    return faults

"""The cells beneath a table's header, in the rows that a reader keeps."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ..common.arrays import Integers
from ..common.messages import InputError
from .cells import Cells, read_cells
from .columns import TIER, squash
from .sheets import Header
from .source import InputFile
from .statements import Source
from .values import plain


def kept_cells(
    file: InputFile,
    header: Header,
    sources: dict[str, Source],
    marks: tuple[str, str],
    keep: Mapping[str, Sequence[object]],
) -> tuple[Cells, Integers]:
    """Also the numbers of all the rows beneath the header, kept or not."""
    filters = {_filter_position(file, header, name, sources): name for name in keep}
    numeric = {
        source.at
        for source in sources.values()
        if source.column.kind not in ("text", "time") and len(source.positions) == 1
    }
    as_text = {at for x in sources.values() if x.at not in numeric for at in x.positions}
    as_text |= set(filters)
    summed = {source.at for source in sources.values() if source.column.summed}
    mark = marks[0] if marks[0] != "," or marks[1] == "," else ""
    cells = read_cells(header, numeric | as_text, numeric - as_text, mark, summed)
    every_row = np.sort(np.append(cells.row_numbers, np.array(cells.left_out, np.int64)))
    if not len(cells.row_numbers):
        raise InputError("{file} has a header but no rows beneath it.", file=file.name)
    for position, name in filters.items():
        values = [keep[name]] if isinstance(keep[name], str) else keep[name]
        accepted = {_comparable(value) for value in values}
        texts = cells.columns[position].tolist()
        passing = {text for text in set(texts) if _comparable(text) in accepted}
        if not passing:
            raise InputError(
                "{file}: no row has {column} = {wanted}. Found: {found:.300}.",
                file=file.name,
                column=name,
                wanted=", ".join(map(str, values)),
                found=", ".join(sorted(set(texts) - {""})[:100]),
            )
        # A misshapen row stays, to be reported: its attribute may be in the wrong column.
        mask = np.array([text in passing for text in texts])
        mask |= np.isin(cells.row_numbers, list(cells.faults))
        cells.columns = {at: column[mask] for at, column in cells.columns.items()}
        cells.row_numbers = cells.row_numbers[mask]
    return cells, every_row


def _comparable(value: object) -> str:
    return re.sub(r"^(-?\d+)\.0+$", r"\1", plain(str(value)).casefold())


def _filter_position(file: InputFile, header: Header, name: str, sources: dict[str, Source]) -> int:
    for position, written in enumerate(header.names):
        if squash(name) in (squash(written), squash(written.rpartition(TIER)[2])):
            return position
    for source in sources.values():
        if source.column.rank(name):
            return source.at
    raise InputError(
        "{file} has no column {column!r} to filter by. Found: {found:.300}.",
        file=file.name,
        column=name,
        found=", ".join(filter(None, header.names)),
    )

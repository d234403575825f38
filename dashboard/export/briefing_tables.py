"""Tables measured for a briefing's pages, and split between pages when they are long."""

from collections.abc import Iterator
from typing import NamedTuple

from ..figures.shapes import INK, Table
from .lettering import line_height_in, width_in, wrap
from .sheet import Box

PADDING_ACROSS_IN, PADDING_DOWN_IN = 0.05, 0.02
_SIZES_PT = (11.0, 10.0, 9.0, 8.0, 7.5)
_RUN_ON_PT = 8.0


class Row(NamedTuple):
    texts: list[str]
    height_in: float
    fill: str
    colour: str = INK


class Grid(NamedTuple):
    """The first row is the heading."""

    box: Box
    size_pt: float
    widths_in: list[float]
    aligns: list[str]
    rows: list[Row]


def table_grids(table: Table, box: Box) -> list[Grid]:
    """One grid in the largest type that fits the box, or else as many as it takes."""
    for size_pt in _SIZES_PT:
        if len(grids := _split(table, box, size_pt)) == 1:
            return grids
    return _split(table, box, _RUN_ON_PT)


def _split(table: Table, box: Box, size_pt: float) -> list[Grid]:
    headings = [column.heading for column in table.columns]
    body = [[c.text(x) for c, x in zip(table.columns, row, strict=True)] for row in table.rows]
    widths = _widths(headings, body, size_pt, box.width)
    line_in = line_height_in(size_pt)

    def rows(texts: list[str], room_in: float, fill: str, colour: str = INK) -> Iterator[Row]:
        """One row, unless it is higher than a page."""
        rooms = (width - 2 * PADDING_ACROSS_IN for width in widths)
        cells = [wrap(text, size_pt, room) for text, room in zip(texts, rooms, strict=True)]
        count = max(1, *map(len, cells))
        most = max(1, int((room_in - 2 * PADDING_DOWN_IN) / line_in))
        for start in range(0, count, most):
            part = texts if count <= most else [" ".join(c[start : start + most]) for c in cells]
            yield Row(part, min(most, count - start) * line_in + 2 * PADDING_DOWN_IN, fill, colour)

    heading = list(rows(headings, box.height, INK, "#ffffff"))
    pages = [list(heading)]
    for index, texts in enumerate(body):
        is_total = table.has_total and index == len(body) - 1
        fill = "#dbe7ef" if is_total else "#f4f6f8" if index % 2 else "#ffffff"
        for row in rows(texts, box.height - _height_in(heading), fill):
            if _height_in([*pages[-1], row]) > box.height:
                pages.append(list(heading))
            pages[-1].append(row)
    aligns = ["right" if column.unit else "left" for column in table.columns]
    return [Grid(box._replace(height=_height_in(p)), size_pt, widths, aligns, p) for p in pages]


def _height_in(rows: list[Row]) -> float:
    return sum(row.height_in for row in rows)


def _widths(
    headings: list[str], body: list[list[str]], size_pt: float, room_in: float
) -> list[float]:
    """Each column holds its short cells and its heading's words; the rest goes by mean length."""
    least, weights = [], []
    for heading, *cells in zip(headings, *body, strict=True):
        lengths = [width_in(cell, size_pt) for cell in cells]
        words = [width_in(word, size_pt) for word in heading.split() if word.isascii()]
        least.append(min(max([0.3, *lengths, *words]), 1.2) + 2.5 * PADDING_ACROSS_IN)
        weights.append(max(sum(lengths) / max(len(lengths), 1), width_in(heading, size_pt)))
    spare_in = max(room_in - sum(least), 0)
    widths = [own + spare_in * w / sum(weights) for own, w in zip(least, weights, strict=True)]
    return [width * room_in / sum(widths) for width in widths]

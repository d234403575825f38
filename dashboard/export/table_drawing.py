"""Tables on paper."""

from typing import NamedTuple

from ..figures.shapes import INK, MUTED, Table
from .lettering import line_height_in, width_in
from .sheet import Box, Paragraph, Sheet

_TEXT_PT, _SMALLEST_PT = 9.0, 3.0
_STRIPE = "#f4f6f8"


class _Layout(NamedTuple):
    size_pt: float
    padding_in: float
    widths_in: list[float]
    heights_in: list[float]


def table_height_in(table: Table, room_in: float) -> float:
    return sum(_lay_out(table, room_in, _TEXT_PT).heights_in)


def draw_table(sheet: Sheet, box: Box, table: Table) -> None:
    """The type shrinks until every row fits."""
    layout = _lay_out(table, box.width, _TEXT_PT)
    while sum(layout.heights_in) > box.height + 1e-6 and layout.size_pt > _SMALLEST_PT:
        layout = _lay_out(table, box.width, layout.size_pt - 0.25)
    size_pt, padding, widths, heights = layout
    top = box.top
    for index, (texts, height) in enumerate(zip(_texts(table), heights, strict=True)):
        if index and index % 2 == 0:
            sheet.fill(Box(box.left, top, box.width, height), _STRIPE)
        if index == 1 or (table.has_total and index == len(table.rows)):
            sheet.rule(box, top, INK)
        left = box.left
        for column, text, width in zip(table.columns, texts, widths, strict=True):
            cell = Box(left, top, width, height).inset(padding, padding / 2, padding)
            paragraph = Paragraph(text, size_pt, INK if index else MUTED)
            sheet.write(paragraph, cell, "right" if column.unit else "left")
            left += width
        top += height
    sheet.rule(box, top)


def _texts(table: Table) -> list[list[str]]:
    rows = ([c.text(cell) for c, cell in zip(table.columns, r, strict=True)] for r in table.rows)
    return [[f"{c.title}\n{c.unit.label}" if c.unit else c.title for c in table.columns], *rows]


def _lay_out(table: Table, room_in: float, size_pt: float) -> _Layout:
    """Each column gets its longest word, then a share of the rest by how much more it holds."""
    texts, padding = _texts(table), 0.4 * line_height_in(size_pt)
    least, wishes = [], []
    for heading, *cells in zip(*texts, strict=True):
        words = [word for text in (heading, *cells) for word in text.split()]
        longest = max((width_in(word, size_pt) for word in words), default=0)
        least.append(min(longest, 1.2 * room_in / len(table.columns)) + 2.1 * padding)
        whole = max(width_in(text, size_pt) for text in (*heading.split("\n"), *cells))
        wishes.append(max(min(whole, room_in) + 2.1 * padding - least[-1], padding))
    spare = room_in - sum(least)
    if spare < 0 and size_pt > _SMALLEST_PT:
        return _lay_out(table, room_in, size_pt - 0.25)
    widths = [own + spare * wish / sum(wishes) for own, wish in zip(least, wishes, strict=True)]
    heights = [
        padding
        + max(
            Paragraph(text, size_pt).height_in(width - 2 * padding)
            for text, width in zip(row, widths, strict=True)
        )
        for row in texts
    ]
    return _Layout(size_pt, padding, widths, heights)

"""HTML fragments. All text is escaped here, so users' words stay words."""

import re
from collections.abc import Iterable
from html import escape
from typing import Any

import param
from panel.custom import JSComponent

from ...assets import FOLDER
from ..figures.shapes import Chart, Map, Table
from ..figures.summaries import Headline
from .redrawing import Update

_UNIT_AT_END = re.compile(r"[(（][^()（）]{1,14}[)）]$")


class Markup(JSComponent):  # type: ignore[misc]
    """Escaped HTML. Panel's own pane lays out and repaints every plot whenever its text changes."""

    object = param.String()

    _esm = (FOLDER / "web" / "markup.js").read_text("utf-8")

    def __init__(self, html: str = "", **options: Any) -> None:
        super().__init__(object=html, **{"margin": 0, "sizing_mode": "stretch_width"} | options)

    def showing(self, html: str) -> Update:
        return lambda: setattr(self, "object", html)


def text(css_class: str, words: str, tag: str = "div") -> str:
    return f'<{tag} class="{css_class}">{escape(words)}</{tag}>'


def headline_cards(headlines: Iterable[Headline]) -> str:
    cards = "".join(
        f'<div class="gw-card">{text("gw-card-title", line.title)}<div>'
        f"{text(f'gw-figure gw-{line.key}', line.number, 'span')} "
        f"{text('gw-unit', line.unit, 'span')}</div>{text('gw-card-detail', line.detail)}</div>"
        for line in headlines
    )
    return f'<div class="gw-cards">{cards}</div>'


def chart_legend(chart: Chart) -> str:
    keys = (_key(s.label, s.colour, f"gw-key-{s.style}") for s in chart.series if s.label)
    note = text("gw-note", chart.note) if chart.note else ""
    return f'<div class="gw-chart-legend">{"".join(keys)}</div>{note}'


def map_legend(figure: Map) -> str:
    scale = figure.scale
    parts = [text("gw-legend-title", figure.unit.heading(figure.title))]
    if scale.classes:
        parts += map(_key, scale.classes, scale.colours)
    else:
        stops = ",".join(scale.colours[:: max(1, len(scale.colours) // 15)])
        ticks = "".join(
            f'<span style="left:{(at - scale.low) / (scale.high - scale.low):.1%}">{label}</span>'
            for at, label in scale.ticks()
        )
        parts.append(
            f'<div class="gw-ramp" style="background:linear-gradient(90deg,{stops})"></div>'
        )
        parts.append(f'<div class="gw-ticks">{ticks}</div>')
    parts += (_key(x.label, f"{x.colour}{round(255 * x.opacity):02x}") for x in figure.overlays)
    parts += (_key(m.label, m.colour, f"gw-key-{m.style}") for m in figure.marks if m.label)
    return f'<div class="gw-legend">{"".join(parts)}</div>'


def table(content: Table, css_class: str = "") -> str:
    kinds = ["gw-number" if column.unit else "gw-words" for column in content.columns]
    head = "".join(
        f'<th class="{kind}">{escape(column.title)}'
        f"{text('gw-unit', column.unit.label) if column.unit else ''}</th>"
        for kind, column in zip(kinds, content.columns, strict=True)
    )
    body = "".join(
        "<tr>"
        + "".join(
            f'<td class="{kind}">{_with_unit_whole(column.text(cell))}</td>'
            for kind, column, cell in zip(kinds, content.columns, row, strict=True)
        )
        + "</tr>"
        for row in content.rows
    )
    classes = f"gw-table {css_class} {'gw-has-total' if content.has_total else ''}"
    note = text("gw-note", content.note) if content.note else ""
    return (
        f"{text('gw-heading', content.title)}<table class='{classes}'>"
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{note}"
    )


def _with_unit_whole(words: str) -> str:
    """A unit in brackets at the end is never broken across lines."""
    return _UNIT_AT_END.sub(r'<span class="gw-whole-unit">\g<0></span>', escape(words))


def _key(label: str, colour: str, css_class: str = "") -> str:
    swatch = f'<i class="{css_class}" style="color:{colour}"></i>'
    return f'<span class="gw-key">{swatch}{escape(label)}</span>'

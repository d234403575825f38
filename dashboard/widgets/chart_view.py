"""A Chart on screen."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import panel as pn
from bokeh.core.properties import value
from bokeh.models import (
    ColumnDataSource,
    FixedTicker,
    HoverTool,
    HSpan,
    LabelSet,
    MultiLine,
    NumeralTickFormatter,
    Patches,
    Range1d,
    Scatter,
    Text,
    VSpan,
)
from bokeh.plotting import figure

from ..figures.shapes import BAR_THICKNESS, INK, MUTED, Chart, Series
from . import markup
from .controls import column
from .packed_data import PackedLines
from .redrawing import Update

FONT = '"Galeward Sans", system-ui, sans-serif'
LINE_WIDTHS = {"line": 1.7, "bold": 3.0, "dashed": 1.7}
# More points than a chart has pixels only slow the browser.
_POINTS_IN_SIGHT, _POINTS_BEYOND = 250, 60
_LOG_TICKS = [step * 10.0**power for power in range(-6, 10) for step in (1, 2, 5)]
_AXIS_STYLE = {
    "axis_label_text_font": FONT,
    "axis_label_text_font_style": "normal",
    "axis_label_text_font_size": "0.92em",
    "axis_label_text_color": MUTED,
    "axis_label_standoff": 2,
    "major_label_text_font": FONT,
    "major_label_text_font_size": "0.85em",
    "major_label_text_color": MUTED,
    "axis_line_color": "#c5ccd1",
    "major_tick_line_color": "#c5ccd1",
    "minor_tick_line_color": None,
    "level": "overlay",  # A canvas of its own, which new curves do not repaint.
}


def tooltip(css_class: str, fields: str) -> str:
    """Bokeh draws it beyond the reach of the page's styles, so it names the font itself."""
    return f"<span class='{css_class}' style='font-family: {FONT}'>{fields}</span>"


class ChartView:
    """The axes are set only when the chart asks for new ones, so a planner's zoom survives."""

    def __init__(self, name: str, titled: bool = True, x_log: bool = False, **layout: Any) -> None:
        self.plot = plot = figure(
            x_range=Range1d(1, 10),
            y_range=Range1d(1, 10),
            x_axis_type="log" if x_log else "linear",
            tools="pan,wheel_zoom,reset",
            toolbar_location="right",
            sizing_mode="stretch_both",
            outline_line_color=None,
            min_border_top=6,
            name=name,
        )
        plot.toolbar.update(logo=None, autohide=True)
        plot.toolbar_inner = True
        plot.grid.grid_line_color = "#edf0f2"
        for axis in plot.axis:
            axis.update(formatter=NumeralTickFormatter(format="0,0.[0000]"), **_AXIS_STYLE)
        if x_log:
            plot.xaxis.ticker = plot.xgrid.ticker = FixedTicker(ticks=_LOG_TICKS)
        self._number_ticker = plot.yaxis[0].ticker
        self._categories: tuple[str, ...] = ()
        self._sources = {
            kind: ColumnDataSource(data, name=f"{name}-{kind}")
            for kind, data in _columns(Chart("", "", "", (0, 1), (0, 1), ())).items()
        }
        self._draw()
        self._ranges: object = None
        self._title = markup.Markup(visible=titled)
        self._legend = markup.Markup()
        pane = pn.pane.Bokeh(plot, sizing_mode="stretch_both", margin=0)
        options = {"sizing_mode": "stretch_both", "css_classes": [f"gw-{name}", "gw-chart"]}
        self.layout = column(self._title, pane, self._legend, **options | layout)

    def show_tags(self) -> None:
        add_tags(self.plot, self._sources["points"])

    def showing(self, chart: Chart) -> Update:
        lines = [s for s in chart.series if s.style in LINE_WIDTHS]
        thinned = [_thin(s, chart.x_range[1]) for s in lines]
        draw_lines = self._lines.showing(
            [x for x, _ in thinned],
            [y for _, y in thinned],
            label=[s.label for s in lines],
            colour=[s.colour for s in lines],
            width=[LINE_WIDTHS[s.style] for s in lines],
            dash=["dashed" if s.style == "dashed" else "solid" for s in lines],
        )
        areas = [(s, outline) for s in chart.series for outline in _outlines(s)]
        draw_bands = self._bands.showing(
            [x for _, (x, _) in areas],
            [y for _, (_, y) in areas],
            colour=[s.colour for s, _ in areas],
            alpha=[0.2 if s.style == "band" else 1 for s, _ in areas],
        )
        columns = _columns(chart)
        title, legend = markup.text("gw-heading", chart.title), markup.chart_legend(chart)

        def update() -> None:
            draw_lines()
            draw_bands()
            for kind, data in columns.items():
                if data != dict(self._sources[kind].data):
                    self._sources[kind].data = data
            if self._ranges != (chart.x_range, chart.y_range):
                self._ranges = (chart.x_range, chart.y_range)
                set_range(self.plot.x_range, *chart.x_range)
                set_range(self.plot.y_range, *chart.y_range)
            self._name_categories(chart.y_categories)
            self.plot.xaxis.axis_label = plain(chart.x_label)
            self.plot.yaxis.axis_label = plain(chart.y_label)
            self._title.object, self._legend.object = title, legend

        return update

    def _name_categories(self, names: tuple[str, ...]) -> None:
        if names != self._categories:
            self._categories = names
            places = FixedTicker(ticks=list(range(len(names))))
            self.plot.yaxis[0].update(
                ticker=places if names else self._number_ticker,
                major_label_overrides=dict(enumerate(map(plain, names))),
            )
            self.plot.ygrid.visible = not names
            self.plot.xaxis[0].ticker.desired_num_ticks = 3 if names else 6  # Names take room.

    def _draw(self) -> None:
        plot, sources = self.plot, self._sources
        colour = {"fill_color": "colour", "line_color": None}
        bands = add_layer(plot, Patches(fill_alpha="alpha", **colour))
        self._bands = PackedLines(bands, f"{plot.name}-bands", ("colour", "alpha"))
        guide = {"line_color": MUTED, "line_alpha": "alpha", "line_dash": [4, 3]}
        add_layer(plot, VSpan(x="x", **guide), sources["uprights"])
        add_layer(plot, HSpan(y="y", **guide), sources["levels"])
        line = {"line_color": "colour", "line_width": "width", "line_dash": "dash"}
        lines = add_layer(plot, MultiLine(**line))
        self._lines = PackedLines(lines, f"{plot.name}-lines", ("label", "colour", "width", "dash"))
        points = add_layer(plot, Scatter(size=6, fill_alpha=0.8, **colour), sources["points"])
        label = {
            "text": "label",
            "text_font": value(FONT),
            "text_font_size": "0.85em",
            "text_color": INK,
        }
        backed = {"background_fill_color": "white", "background_fill_alpha": 0.75, **label}
        plot.add_layout(
            LabelSet(
                x="x", y="y", y_units="screen", x_offset=4, source=sources["uprights"], **backed
            )
        )
        plot.add_layout(
            LabelSet(
                x="x",
                y="y",
                x_offset=-4,
                y_offset="offset",
                text_align="right",
                source=sources["levels"],
                **backed,
            )
        )
        tips = tooltip("gw-chart-hover", "@label<br>$snap_x{0,0.[00]}, $snap_y{0,0.[000]}")
        plot.add_tools(
            HoverTool(renderers=[lines, points], tooltips=tips, line_policy="interp", visible=False)
        )


def add_layer(plot: Any, glyph: Any, source: Any = None) -> Any:
    """Unlike `figure`'s methods, makes no spare glyphs for selections: each slows the page."""
    if source is None:
        source = ColumnDataSource({"xs": [], "ys": []})
    return plot.add_glyph(
        source, glyph, selection_glyph=None, nonselection_glyph=None, muted_glyph=None
    )


def add_tags(plot: Any, points: Any) -> Any:
    """Only the few figures that have tags pay for this layer."""
    words = Text(
        text="tag", x_offset=6, y_offset=-4, text_color="colour", text_font=value(FONT),
        text_font_size="12px", text_font_style="bold", background_fill_color="white",
        background_fill_alpha=0.8,
    )  # fmt: skip
    return add_layer(plot, words, points)


def point_columns(points: Sequence[Series]) -> dict[str, Any]:
    return {
        "x": [float(x) for s in points for x in s.x],
        "y": [float(y) for s in points for y in s.y],
        "label": [name for s in points for name in s.point_names or [s.label] * len(s.x)],
        "tag": [tag for s in points for tag in s.tags or [""] * len(s.x)],
        "colour": [s.colour for s in points for _ in s.x],
    }


def set_range(axis_range: Any, start: float, end: float) -> None:
    axis_range.update(start=start, end=end, reset_start=start, reset_end=end)


def plain(words: str) -> str:
    """Bokeh would typeset text between double dollar signs as mathematics."""
    return words.replace("$$", "$\u200b$")


def _outlines(series: Series) -> list[tuple[Any, Any]]:
    """The polygons that a band or bars fill."""
    x, y, base = series.x, series.y, series.x_base
    if series.style == "band":
        return [(np.r_[x, x[::-1]], np.r_[y, np.flip(np.asarray(series.y_upper))])]
    if series.style == "bars":
        edges = BAR_THICKNESS / 2 * np.array([-1, -1, 1, 1])
        return [([base, end, end, base], at + edges) for end, at in zip(x, y, strict=True)]
    return []


def _columns(chart: Chart) -> dict[str, dict[str, Any]]:
    points = [s for s in chart.series if s.style == "points"]
    uprights = [guide for guide in chart.guides if guide.axis == "x"]
    levels = [guide for guide in chart.guides if guide.axis == "y"]
    return {
        "points": point_columns(points),
        "uprights": {
            "x": [guide.value for guide in uprights],
            "y": [3 + 13 * (k % 3) for k in range(len(uprights))],
            "label": [plain(guide.label) for guide in uprights],
            "alpha": [0.3 if guide.faint else 1 for guide in uprights],
        },
        "levels": {
            "x": [chart.x_range[1]] * len(levels),
            "y": [guide.value for guide in levels],
            "label": [plain(guide.label) for guide in levels],
            "alpha": [0.3 if guide.faint else 1 for guide in levels],
            "offset": [-14 if guide.faint else 2 for guide in levels],
        },
    }


def _thin(series: Series, last_x: float) -> tuple[Any, Any]:
    """Only rising curves are thinned: a record of gusts would lose its peaks."""
    x, y = np.asarray(series.x, np.float32), np.asarray(series.y, np.float32)
    if len(x) <= _POINTS_IN_SIGHT or not ((np.diff(x) >= 0).all() and (np.diff(y) >= 0).all()):
        return x, y
    edge = min(int(np.searchsorted(x, last_x)), len(x) - 1)
    in_sight = np.linspace(0, edge, _POINTS_IN_SIGHT)
    kept = np.unique(np.r_[in_sight, np.linspace(edge, len(x) - 1, _POINTS_BEYOND)].astype(int))
    return x[kept], y[kept]

"""Charts on paper."""

from typing import Any

from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from ..figures.shapes import BAR_THICKNESS, INK, MUTED, Chart, Series
from .legends import BAND_OPACITY, STROKES
from .lettering import lettering
from .sheet import Box, Sheet
from .text import printable

_NUMBERS_IN, _CATEGORIES_IN = 0.62, 2.1


def draw_chart(sheet: Sheet, box: Box, chart: Chart) -> None:
    left_in = _CATEGORIES_IN if chart.y_categories else _NUMBERS_IN
    axes = sheet.axes(box.inset(left=left_in, top=0.05, right=0.08, bottom=0.48))
    if chart.x_log:
        axes.set_xscale("log")
        axes.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_locator=NullLocator())
    for axis, label in ((axes.xaxis, chart.x_label), (axes.yaxis, chart.y_label)):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{round(value, 9):z,.10g}"))
        axis.set_label_text(printable(label), **lettering(9))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#edf0f2", linewidth=0.6)
    if chart.y_categories:
        names = ["\n".join(map(printable, name.splitlines())) for name in chart.y_categories]
        axes.set_yticks(range(len(names)), names, **lettering(8))
        axes.yaxis.grid(visible=False)
    axes.set(axisbelow=True, xlim=chart.x_range, ylim=chart.y_range)
    for series in chart.series:
        plot_series(axes, series)
    _guides(axes, chart)


def plot_series(axes: Any, series: Series, thinner: float = 1) -> None:
    if series.style == "band":
        style = {"color": series.colour, "alpha": BAND_OPACITY, "linewidth": 0}
        axes.fill_between(series.x, series.y, series.y_upper, **style)
        return
    if series.style == "bars":
        lengths = series.x - series.x_base
        axes.barh(series.y, lengths, BAR_THICKNESS, series.x_base, color=series.colour)
        return
    (line,) = axes.plot(series.x, series.y, color=series.colour, **STROKES[series.style])
    line.set_linewidth(thinner * line.get_linewidth())


def _guides(axes: Any, chart: Chart) -> None:
    """Labels of upright guides take turns at three heights, to keep clear of each other."""
    backing = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
    uprights = 0
    for guide in chart.guides:
        line = {"color": MUTED, "lw": 0.7, "ls": (0, (4, 3)), "alpha": 0.35 if guide.faint else 1}
        label: dict[str, Any]
        if guide.axis == "x":
            axes.axvline(guide.value, zorder=1.5, **line)
            label = {"xy": (guide.value, 0), "xycoords": ("data", "axes fraction")}
            flip = axes.transLimits.transform(axes.transScale.transform((guide.value, 1)))[0] > 0.85
            label |= {"xytext": (-3 if flip else 3, 4 + 11 * (uprights % 3))}
            label |= {"ha": "right" if flip else "left"}
            uprights += 1
        else:
            axes.axhline(guide.value, zorder=1.5, **line)
            label = {"xy": (1, guide.value), "xycoords": ("axes fraction", "data"), "ha": "right"}
            label |= {"xytext": (-3, -10 if guide.faint else 3)}
        low, high = chart.x_range if guide.axis == "x" else chart.y_range
        if guide.label and low <= guide.value <= high:
            label |= lettering(8, MUTED if guide.faint else INK)
            axes.annotate(printable(guide.label), textcoords="offset points", bbox=backing, **label)

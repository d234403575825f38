"""Where offshore wind beats coal, and how much of it does."""

from collections.abc import Iterator

from ..figures.maps import frame_map
from ..figures.summaries import caveat
from ..painter import Update
from ..state import Frame
from ..views import markup
from ..views.map_view import MapView
from ..views.widgets import Controls, column, row
from ..wording import Wording
from .benchmark_figures import benchmark_table


class BenchmarkPanel:
    def __init__(self, controls: Controls, say: Wording) -> None:
        self._map = MapView(controls.store, say, "margin-map")
        self._note, self._table = markup.Markup(), markup.Markup()
        self.layout = row(
            column(
                self._map.layout, self._note, sizing_mode="stretch_both", css_classes=["gw-box"]
            ),
            column(
                self._table,
                sizing_mode="stretch_height",
                css_classes=["gw-beside-map", "gw-box", "gw-scrolls"],
            ),
            sizing_mode="stretch_both",
            css_classes=["gw-gaps"],
        )

    def prepare(self, frame: Frame) -> Iterator[Update]:
        figure = frame_map(frame, "margin")
        yield self._map.showing(figure, frame.view.extent_m)
        note = f"{figure.note} {caveat(frame.result.study, frame.say)}"
        yield self._note.showing(markup.text("gw-note", note))
        yield self._table.showing(markup.table(benchmark_table(frame), "gw-benchmark-table"))

"""Which class each cell needs, and how much sea needs each."""

from collections.abc import Iterator

from ..figures.maps import frame_map
from ..figures.summaries import caveat
from ..painter import Update
from ..state import Frame
from ..views import markup
from ..views.map_tools import site_picker
from ..views.map_view import MapView
from ..views.widgets import Controls, column, row
from ..wording import Wording
from .controls import turbine_controls
from .figures import class_area_table, class_potential_table

_TABLES = {"area": class_area_table, "potential": class_potential_table}


class ClassesSection:
    def __init__(self, controls: Controls, say: Wording) -> None:
        self._map = MapView(controls.store, say, "class-map")
        self._note, self._table = markup.Markup(), markup.Markup()
        layers = {"iec_class": say("Class needed"), "reference_wind": say("Reference wind")}
        measures = {"area": say("Area"), "potential": say("Potential")}
        tools = row(
            controls.buttons("design-layer", layers, *controls.view("design_layer")),
            site_picker(controls, say, self._map.plot),
            controls.checkbox(
                "design-shade", say("Shade excluded sea"), *controls.view("shade_excluded")
            ),
            css_classes=["gw-tools", "gw-controls"],
        )
        beside = column(
            row(*turbine_controls(controls, say), css_classes=["gw-box", "gw-design-pair"]),
            column(
                controls.buttons("design-measure", measures, *controls.view("design_measure")),
                self._table,
                sizing_mode="stretch_both",
                css_classes=["gw-box", "gw-scrolls"],
            ),
            sizing_mode="stretch_height",
            css_classes=["gw-design-beside", "gw-gaps"],
        )
        box = {"sizing_mode": "stretch_both", "css_classes": ["gw-box"]}
        self.layout = row(
            column(tools, self._map.layout, self._note, **box),
            beside,
            sizing_mode="stretch_both",
            css_classes=["gw-gaps"],
        )

    def prepare(self, frame: Frame) -> Iterator[Update]:
        view = frame.view
        figure = frame_map(frame, view.design_layer)
        yield self._map.showing(figure, view.extent_m)
        note = f"{figure.note} {caveat(frame.result.study, frame.say)}"
        yield self._note.showing(markup.text("gw-note gw-class-note", note))
        table = _TABLES[view.design_measure](frame)
        yield self._table.showing(markup.table(table, "gw-class-table"))

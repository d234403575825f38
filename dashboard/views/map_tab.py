"""The first screen: headline figures, the map, and the two curves."""

from collections.abc import Iterator

from ..figures import curves, summaries
from ..figures.maps import layer_map
from ..layers import LAYERS
from ..painter import Update
from ..state import Frame
from ..wording import Wording
from . import markup
from .chart_view import ChartView
from .map_view import MapView
from .widgets import Controls, column, row


class MapTab:
    def __init__(self, controls: Controls, say: Wording) -> None:
        store = controls.store
        self._headlines = markup.Markup()
        self._map = MapView(store, say)
        self._note = markup.Markup()
        self._supply = ChartView("supply")
        self._marginal = ChartView("marginal", titled=False)
        layers = {key: say(layer.title) for key, layer in LAYERS.items()}
        map_tools = row(
            controls.select("layer", "", layers, *controls.view("layer")),
            controls.checkbox("shade", say("Shade excluded sea"), *controls.view("shade_excluded")),
            controls.button("fit", say("Zoom to fit"), lambda: store.look(extent_m=None)),
            css_classes=["gw-tools"],
        )
        kinds = {
            "constraints": say("Risk and exclusions"),
            "return_period": say("Return period"),
            "technology": say("Technology"),
            "potential_risk": say("Potential–risk"),
        }
        self._marginal_title = markup.Markup()
        whole = controls.checkbox("whole", say("Whole curves"), *controls.view("whole_curves"))
        box = {"sizing_mode": "stretch_both", "css_classes": ["gw-box"]}
        charts = column(
            column(self._supply.layout, **box),
            column(
                row(self._marginal_title, whole),
                controls.buttons("curves", kinds, *controls.view("curves")),
                self._marginal.layout,
                **box,
            ),
            sizing_mode="stretch_height",
            css_classes=["gw-beside-map", "gw-gaps"],
        )
        gaps = {"sizing_mode": "stretch_both", "css_classes": ["gw-gaps"]}
        body = row(column(map_tools, self._map.layout, self._note, **box), charts, **gaps)
        self.layout = column(self._headlines, body, **gaps)

    def prepare(self, frame: Frame) -> Iterator[Update]:
        result, view, say = frame.result, frame.view, frame.say
        figure = layer_map(result, view.layer, say, view.shade_excluded)
        yield self._map.showing(figure, view.extent_m)
        caveat = summaries.caveat(frame.study, say)
        yield self._note.showing(markup.text("gw-note", f"{figure.note} {caveat}"))
        yield self._headlines.showing(markup.headline_cards(summaries.headlines(result, say)))
        yield self._supply.showing(curves.supply_chart(result, say, view.whole_curves))
        if view.curves == "potential_risk":
            chart = curves.potential_risk_chart(result, say)
        else:
            chart = curves.marginal_cost_chart(result, say, view.curves, view.whole_curves)
        yield self._marginal.showing(chart)
        yield self._marginal_title.showing(markup.text("gw-heading", chart.title))

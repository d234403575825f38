"""A Map on screen, drawn by Datashader for the current zoom."""

import json
from typing import Any

import numpy as np
import panel as pn
from bokeh.events import RangesUpdate
from bokeh.models import (
    ColumnDataSource,
    CustomJS,
    CustomJSHover,
    HoverTool,
    LinearColorMapper,
)
from numpy.typing import NDArray

from ...core.model import Bounds
from ..figures.raster import Raster, fit_bounds, rasterise, region_bounds
from ..figures.shapes import Map, Overlay
from ..state.store import Store
from ..words.wording import Wording
from . import markup
from .basemap import compose
from .chart_view import set_range, tooltip
from .controls import column
from .map_labels import MapLabels
from .marks import Marks
from .own_base import base_corners
from .packed_data import PackedImage
from .place_finder import place_label
from .redrawing import Update

_OVERLAY_LEVELS = 16
_HOVER_TEXT = """
const {unit, decimals, classes, overlay_labels, cells, mean_of} = JSON.parse(about.tags[0])
const at = ({data}) => {
  const image = data.image[0]
  if (image == null) return NaN
  const [rows, columns] = image.shape
  const row = Math.floor((special_vars.y - data.y[0]) / data.dh[0] * rows)
  const column = Math.floor((special_vars.x - data.x[0]) / data.dw[0] * columns)
  return image[row * columns + column]
}
const digits = {minimumFractionDigits: decimals, maximumFractionDigits: decimals}
const words = classes[value] ?? `${value.toLocaleString("en", digits)} ${unit}`
const parts = Number.isNaN(value) ? [] : [words]
overlay_labels.forEach((label, k) => at(overlays[k]) > 0.5 && parts.push(label))
if (parts.length && cells > 1 && !classes.length) parts.push(mean_of)
return parts.join(" · ")
"""


class MapView:
    """Panning and zooming write the extent to the store; the next frame draws it."""

    def __init__(self, store: Store, say: Wording, name: str = "map", legend: bool = True) -> None:
        self._store = store
        self._say = say
        self._composed = composed = compose(store.study, say, name)
        self.plot = plot = composed.plot
        plot.css_classes = ["gw-map-plot"]  # assets/web/access.js gives it a cursor for the keys.
        self._mapper = LinearColorMapper(palette=["#000"], low=0, high=1, nan_color="#00000000")
        composed.values.glyph.color_mapper = self._mapper
        self._values = PackedImage(composed.values, f"{name}-values")
        self._overlays = [
            PackedImage(overlay, f"{name}-overlay-{k}")
            for k, overlay in enumerate(composed.overlays)
        ]
        self._marks = Marks(plot, name)
        self._labels = MapLabels(plot, name)
        self._about_values = ColumnDataSource()
        self._add_hover()

        self._size: tuple[int, int] | None = None
        self._dragged_to: Bounds | None = None
        self._framed: tuple[Bounds, tuple[int, int]] | None = None
        self._coloured: tuple[object, NDArray[Any]] | None = None
        self._overlaid: list[tuple[object, Overlay] | None] = [None] * len(composed.overlays)
        plot.on_change("inner_width", self._resized)
        plot.on_change("inner_height", self._resized)
        plot.on_event(RangesUpdate, self._dragged)

        self._legend = markup.Markup(css_classes=["gw-on-map"], sizing_mode=None, visible=legend)
        pane = pn.pane.Bokeh(plot, sizing_mode="stretch_both", margin=0)
        self.layout = column(
            pane,
            self._legend,
            *base_corners(store.study.basemap, say),
            sizing_mode="stretch_both",
            css_classes=[f"gw-{name}", "gw-map-frame"],
        )

    def show_tags(self) -> None:
        self._marks.show_tags(self.plot)

    def showing(self, figure: Map, extent_m: Bounds | None) -> Update:
        legend, size = self._legend.showing(markup.map_legend(figure)), self._size
        if size is None:  # The browser has not laid the map out yet, and will say when it has.
            return legend
        bounds_m = fit_bounds(extent_m or region_bounds(figure), *size)
        pixel_m = (bounds_m[2] - bounds_m[0]) / size[0]
        values = self._colouring(figure, bounds_m, pixel_m)
        overlays = [
            self._overlaying(slot, figure, bounds_m, pixel_m) for slot in range(len(self._overlaid))
        ]
        backdrop = self._composed.backdrop(bounds_m, pixel_m, figure.fade_m)
        marks = self._marks.showing(figure.marks)
        labels = (*place_label(self._store), *figure.labels)
        names = self._composed.naming(labels, self._labels, bounds_m, pixel_m)
        about = self._about(figure, pixel_m)

        def update() -> None:
            self._frame(bounds_m, size)
            scale = figure.scale
            if tuple(self._mapper.palette) != scale.colours:
                self._mapper.palette = list(scale.colours)
            self._mapper.update(low=scale.low, high=scale.high)
            values()
            for overlay_update in overlays:
                overlay_update()
            marks()
            backdrop()
            names()
            self._about_values.tags = [about]
            legend()

        return update

    def _frame(self, bounds_m: Bounds, size: tuple[int, int]) -> None:
        """Never move a map that the planner may still be dragging."""
        if self._dragged_to != self._store.view.extent_m:
            self._dragged_to = None  # Or a redo of that drag would leave the map where it is.
        resized = self._framed is None or self._framed[1] != size
        if self._framed != (bounds_m, size) and (resized or not self._dragged_to):
            set_range(self.plot.x_range, bounds_m[0], bounds_m[2])
            set_range(self.plot.y_range, bounds_m[1], bounds_m[3])
        self._framed = (bounds_m, size)

    def _colouring(self, figure: Map, bounds_m: Bounds, pixel_m: float) -> Update:
        """A target, a buffer or the pointer leaves the values as they are, and none are sent."""
        has_classes = bool(figure.scale.classes)
        # As bits, so that a NaN equals itself.
        bits = figure.values.view(f"u{figure.values.itemsize}")
        place, shown = (figure.province, bounds_m, pixel_m, has_classes), self._coloured
        if shown and shown[0] == place and np.array_equal(shown[1], bits):
            return lambda: None
        pixels = self._values.showing(
            rasterise(figure, figure.values, bounds_m, pixel_m, has_classes)
        )

        def update() -> None:
            pixels()
            self._coloured = place, bits

        return update

    def _overlaying(self, slot: int, figure: Map, bounds_m: Bounds, pixel_m: float) -> Update:
        """Most sliders leave the overlays as they are, and then nothing is redrawn or sent."""
        renderer, shown = self._composed.overlays[slot], self._overlaid[slot]
        overlay = figure.overlays[slot] if slot < len(figure.overlays) else None
        if overlay is None:
            return lambda: setattr(renderer, "visible", False)
        place = (figure.province, bounds_m, pixel_m, overlay.colour)
        if shown and shown[0] == place and np.array_equal(shown[1].covers, overlay.covers):
            return lambda: setattr(renderer, "visible", True)
        share, overlay_m = rasterise(figure, overlay.covers, bounds_m, pixel_m)
        shares = self._overlays[slot].showing(Raster(np.where(share > 0, share, np.nan), overlay_m))
        colours = overlay_palette(overlay.colour, overlay.opacity)

        def update() -> None:
            renderer.glyph.color_mapper.update(
                palette=colours, low=0, high=1, nan_color="#00000000"
            )
            shares()
            renderer.visible = True
            self._overlaid[slot] = (place, overlay)

        return update

    def _about(self, figure: Map, pixel_m: float) -> str:
        cells = round((pixel_m / figure.study.grid.cell_m) ** 2)
        return json.dumps(
            {
                "unit": figure.unit.label,
                "decimals": figure.unit.decimals,
                "classes": figure.scale.classes,
                "overlay_labels": [overlay.label for overlay in figure.overlays],
                "cells": cells,
                "mean_of": self._say("mean of about {count} cells", count=cells),
            }
        )

    def _add_hover(self) -> None:
        overlays = [renderer.data_source for renderer in self._composed.overlays]
        arguments = {"about": self._about_values, "overlays": overlays}
        self.plot.add_tools(
            HoverTool(
                renderers=[self._composed.values],
                tooltips=tooltip("gw-hover", "@image{words}"),
                formatters={"@image": CustomJSHover(args=arguments, code=_HOVER_TEXT)},
                filters={
                    "@image": CustomJS(
                        code="export default (_, __, {value}) => !Number.isNaN(value)"
                    )
                },
                point_policy="follow_mouse",
            )
        )

    def _resized(self, attr: str, old: int, new: int) -> None:
        try:
            size = (self.plot.inner_width, self.plot.inner_height)
        except ValueError:  # The browser has reported only one of the two so far.
            return
        if min(size) > 0 and size != self._size:
            self._size = size
            self._store.announce()

    def _dragged(self, event: Any) -> None:
        self._dragged_to = (round(event.x0), round(event.y0), round(event.x1), round(event.y1))
        self._store.look(extent_m=self._dragged_to)


def maps_are_drawn(layout: pn.Column) -> bool:
    """Bokeh fails if a list is refilled before it is drawn. A map asks for a frame once it is.

    A hidden map has no width, and is not waited for.
    """
    if "gw-map-frame" not in layout.css_classes:
        parts = (x for x in layout if isinstance(x, pn.Column | pn.Row) and x.visible)
        return all(map(maps_are_drawn, parts))
    try:
        return all(pane.object.inner_width for pane in layout.select(pn.pane.Bokeh))
    except ValueError:  # The browser has not reported a size yet.
        return False


def overlay_palette(colour: str, opacity: float) -> list[str]:
    """From clear to that opacity, for the share of a pixel that an overlay covers."""
    levels = np.linspace(0, 255 * opacity, _OVERLAY_LEVELS).astype(int)
    return [f"{colour}{level:02x}" for level in levels]

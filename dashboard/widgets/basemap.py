"""Composes a map's Bokeh figure with GeoViews and HoloViews, on the study's own projection."""

from dataclasses import dataclass
from typing import Any

import cartopy.crs as ccrs
import geoviews as gv
import geoviews.plotting.bokeh  # Registers how GeoViews elements are drawn.
import holoviews as hv
import numpy as np
from bokeh.core.properties import value
from bokeh.document import Document
from bokeh.io.doc import patch_curdoc
from bokeh.models import (
    BooleanFilter,
    Image,
    LinearColorMapper,
    MetricLength,
    MultiLine,
    Patches,
    Range1d,
    ScaleBar,
    WheelZoomTool,
)

from ...core import Study
from ...core.model import Basemap, Bounds, OwnBase, Place
from ..figures.labels import is_hidden, place_labels
from ..figures.outlines import line_colours, outlines_within
from ..figures.places import cities_that_fit
from ..figures.raster import Raster, widen
from ..figures.seaward_edge import edge_veil
from ..figures.shapes import INK, LAND, MUTED, OPEN_SEA, Label
from ..words.wording import Wording
from .chart_view import FONT, add_layer, plain
from .map_labels import MapLabels
from .packed_data import PackedImage, PackedLines
from .redrawing import Update

OVERLAY_COUNT = 3


@dataclass
class ComposedMap:
    """The figure, and the renderers whose data a frame replaces."""

    study: Study
    say: Wording
    plot: Any
    values: Any
    overlays: list[Any]
    land: PackedLines
    lines: PackedLines
    veil: PackedImage
    name_filters: tuple[Any, Any]
    drawn_for: object = None
    named_for: object = None

    def backdrop(self, bounds_m: Bounds, pixel_m: float, fade_m: float) -> Update:
        """Outlines for this zoom, reaching beyond the frame to allow for panning."""
        if (bounds_m, fade_m) == self.drawn_for:
            return lambda: None
        basemap = self.study.basemap
        outlines = outlines_within(basemap, widen(bounds_m, 1.0), pixel_m)
        updates = [
            link.showing([part[:, 0] for part in parts], [part[:, 1] for part in parts])
            for link, parts in zip((self.land, self.lines), outlines, strict=True)
        ]
        opacity, _ = edge_veil(self.study, bounds_m, pixel_m, fade_m)
        updates.append(self.veil.showing(Raster(np.where(opacity > 0, opacity, np.nan), bounds_m)))

        def update() -> None:
            self.drawn_for = bounds_m, fade_m
            for outline in updates:
                outline()

        return update

    def naming(
        self, labels: tuple[Label, ...], layer: MapLabels, bounds_m: Bounds, pixel_m: float
    ) -> Update:
        """The map's own labels, and the place names that still have room."""
        if (labels, bounds_m) == self.named_for:
            return lambda: None
        basemap, say = self.study.basemap, self.say
        placed = place_labels(labels, bounds_m, pixel_m, _covered(basemap, bounds_m, pixel_m))
        fitting = {*basemap.province_labels, *cities_that_fit(basemap, pixel_m, say)}
        shown = [
            [x in fitting and not is_hidden(x, placed, say.name(x), pixel_m) for x in places]
            for places in (basemap.province_labels, basemap.cities)
        ]
        draw_labels = layer.showing(placed)

        def update() -> None:
            self.named_for = labels, bounds_m
            draw_labels()
            for name_filter, flags in zip(self.name_filters, shown, strict=True):
                name_filter.booleans = flags

        return update


def _covered(basemap: Basemap, bounds_m: Bounds, pixel_m: float) -> list[Bounds]:
    """About where the legend lies on the map, and the scale with the switches and the inset."""
    west_m, south_m, east_m, north_m = bounds_m
    inset = OwnBase.of(basemap).inset
    up_px = 110 + (100 * inset.height if inset else 0)
    return [
        (west_m, north_m - 150 * pixel_m, west_m + 240 * pixel_m, north_m),
        (east_m - 190 * pixel_m, south_m, east_m, south_m + up_px * pixel_m),
    ]


def compose(study: Study, say: Wording, name: str) -> ComposedMap:
    projection = ccrs.Projection(study.grid.crs)
    west_m, south_m, east_m, north_m = study.grid.bounds_m
    projection.bounds = (west_m, east_m, south_m, north_m)
    basemap = study.basemap
    image = gv.Image(np.zeros((2, 2)), bounds=study.grid.bounds_m, crs=projection)
    # Outlines are projected once, in the study. As GeoViews elements they would be projected
    # again for every visitor, which takes seconds.
    overlay = hv.Overlay(
        [
            image,
            hv.Points([(city.x_m, city.y_m) for city in basemap.cities]).opts(
                color=INK, line_color="white", size=5, apply_ranges=False, backend="bokeh"
            ),
            _labels(basemap.cities, say).opts(
                text_font_size="10px",
                text_color=INK,
                text_align="right",
                backend="bokeh",
                apply_ranges=False,
            ),
            _labels(basemap.province_labels, say).opts(
                text_font_size="11px",
                text_color="#8b8371",
                text_font_style="bold",
                backend="bokeh",
                apply_ranges=False,
            ),
        ]
    ).opts(
        projection=projection,
        responsive=True,
        xaxis=None,
        yaxis=None,
        bgcolor=OPEN_SEA,
        show_legend=False,
        shared_axes=False,
        default_tools=["pan", "reset"],
        backend="bokeh",
    )
    # HoloViews ties the plot to the current document. The global one would keep it for ever.
    scratch = Document()  # Bokeh holds it only weakly.
    with patch_curdoc(scratch):
        plot = hv.renderer("bokeh").get_plot(overlay).state
    values, city_dots, city_names, province_names = plot.renderers[:4]
    city_dots.view.filter = city_names.view.filter = BooleanFilter([False] * len(basemap.cities))
    province_names.view.filter = BooleanFilter([True] * len(basemap.province_labels))
    city_names.glyph.x_offset = -4
    for names in (city_names, province_names):
        names.glyph.update(
            text_font=value(FONT), background_fill_color=LAND, background_fill_alpha=0.7
        )
    for renderer in (values, city_dots, city_names, province_names):
        renderer.update(selection_glyph=None, nonselection_glyph=None, muted_glyph=None)
    overlays = [
        add_layer(plot, Image(color_mapper=LinearColorMapper(["#000"])))
        for _ in range(OVERLAY_COUNT)
    ]
    shades = [f"{OPEN_SEA}{opacity:02x}" for opacity in range(0, 256, 5)]
    veil_colours = LinearColorMapper(shades, low=0, high=1, nan_color="#00000000")
    veil = add_layer(plot, Image(color_mapper=veil_colours))
    coast_colour, line_colour = line_colours(basemap)
    land = add_layer(plot, Patches(fill_color=LAND, line_color=coast_colour, line_width=0.6))
    lines = add_layer(plot, MultiLine(line_color=line_colour, line_width=0.8, line_cap="round"))
    backdrop = [veil, land, lines, province_names, city_dots, city_names]
    for renderer in backdrop:
        renderer.level = "overlay"  # A canvas of its own, which new values do not repaint.
    plot.renderers = [values, *overlays, *backdrop]
    _furnish(plot, name)
    links = PackedLines(land, f"{name}-land"), PackedLines(lines, f"{name}-province-lines")
    return ComposedMap(
        study,
        say,
        plot,
        values,
        overlays,
        *links,
        PackedImage(veil, f"{name}-veil"),
        (province_names.view.filter, city_names.view.filter),
    )


def _labels(places: tuple[Place, ...], say: Wording) -> Any:
    return hv.Labels([(place.x_m, place.y_m, plain(say.name(place))) for place in places])


def _furnish(plot: Any, name: str) -> None:
    zoom = WheelZoomTool(zoom_on_axis=False, speed=1 / 400)
    plot.update(name=name, title=None, outline_line_color=None, toolbar_location=None)
    plot.update(**{f"min_border_{side}": 0 for side in ("top", "bottom", "left", "right")})
    plot.output_backend = "canvas"  # WebGL crawls on office computers without a graphics driver.
    plot.update(
        x_range=Range1d(),
        y_range=Range1d(),
        sizing_mode="stretch_both",
        aspect_ratio=None,
        match_aspect=False,
    )
    plot.add_tools(zoom)
    plot.toolbar.active_scroll = zoom
    plot.add_layout(
        scale_bar(
            plot,
            level="overlay",
            bar_length=0.18,
            bar_line_color=MUTED,
            label_text_font=FONT,
            label_text_font_size="11px",
            label_text_color=INK,
            background_fill_alpha=0.7,
        )
    )


def scale_bar(plot: Any, **style: Any) -> Any:
    """In metres or kilometres. Left to itself, Bokeh goes on to megametres."""
    return ScaleBar(
        range=plot.x_range,
        unit="m",
        dimensional=MetricLength(include=["m", "km"]),
        location="bottom_right",
        margin=6,
        padding=4,
        border_line_color=None,
        **style,
    )

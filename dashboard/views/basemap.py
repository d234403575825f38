"""Composes a map's Bokeh figure with GeoViews and HoloViews, on the study's own projection."""

from dataclasses import dataclass
from typing import Any

import cartopy.crs as ccrs
import geoviews as gv
import geoviews.plotting.bokeh  # Registers how GeoViews elements are drawn.
import holoviews as hv
import numpy as np
import shapely
from bokeh.models import Range1d, ScaleBar, WheelZoomTool

from ...core import Study
from ...core.memo import remember
from ...core.study.model import Basemap, Place
from ..figures.shapes import COAST, INK, LAND, MUTED, OPEN_SEA, PROVINCE_LINE
from ..wording import Wording
from .chart_view import FONT, plain

VEIL_COUNT = 4


@dataclass(frozen=True)
class Composed:
    """The figure, and the renderers whose data a frame replaces."""

    plot: Any
    values: Any
    veils: list[Any]
    cities: list[Any]


def compose(study: Study, say: Wording, name: str) -> Composed:
    projection = ccrs.Projection(study.grid.crs)
    west_m, south_m, east_m, north_m = study.grid.bounds_m
    projection.bounds = (west_m, east_m, south_m, north_m)
    basemap = study.basemap
    image = gv.Image(np.zeros((2, 2)), bounds=study.grid.bounds_m, crs=projection)
    # Outlines are projected once, in the study. As GeoViews elements they would be projected
    # again for every visitor, which takes seconds.
    text = {"text_font": FONT, "apply_ranges": False}
    overlay = hv.Overlay(
        [
            image,
            hv.Points([(city.x_m, city.y_m) for city in basemap.cities]).opts(
                color=INK, line_color="white", size=5, apply_ranges=False, backend="bokeh"
            ),
            _labels(basemap.cities, say).opts(
                text_font_size="10px", text_color=INK, text_align="right", backend="bokeh", **text
            ),
            _labels(basemap.province_labels, say).opts(
                text_font_size="12px",
                text_color="#8b8371",
                text_font_style="bold",
                backend="bokeh",
                **text,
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
    plot = hv.render(overlay, backend="bokeh")
    values, city_dots, city_names, province_names = plot.renderers[:4]
    city_names.glyph.x_offset = -5
    veils = [
        plot.image(image=[], x=[], y=[], dw=[], dh=[], palette=["#000"]) for _ in range(VEIL_COUNT)
    ]
    land_x, land_y, lines_x, lines_y = _outlines(basemap)
    land = plot.patches(land_x, land_y, fill_color=LAND, line_color=COAST, line_width=0.6)
    lines = plot.line(lines_x, lines_y, color=PROVINCE_LINE, line_width=0.8)
    plot.renderers = [values, *veils, land, lines, province_names, city_dots, city_names]
    _furnish(plot, name)
    return Composed(plot, values, veils, [city_dots, city_names])


def _labels(places: tuple[Place, ...], say: Wording) -> Any:
    return hv.Labels([(place.x_m, place.y_m, plain(say.name(place))) for place in places])


@remember(1)
def _outlines(basemap: Basemap) -> tuple[Any, Any, Any, Any]:
    """A gap (NaN) parts one ring or line from the next, so the browser draws each set at once."""

    def joined(lines: Any) -> Any:
        gap = np.full((1, 2), np.nan)
        parts = [part for line in lines for part in (shapely.get_coordinates(line), gap)]
        return np.concatenate(parts or [gap]).astype(np.float32).T.copy()

    land = joined(shapely.get_exterior_ring(shapely.get_parts(basemap.land.simplify(250))))
    lines = joined(shapely.get_parts(basemap.province_lines.simplify(1000)))
    return [land[0]], [land[1]], lines[0], lines[1]


def _furnish(plot: Any, name: str) -> None:
    zoom = WheelZoomTool(zoom_on_axis=False, speed=1 / 400)
    plot.update(name=name, title=None, min_border=0, outline_line_color=None, toolbar_location=None)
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
        ScaleBar(
            range=plot.x_range,
            unit="m",
            location="bottom_right",
            bar_length=0.18,
            bar_line_color=MUTED,
            label_text_font=FONT,
            label_text_font_size="11px",
            label_text_color=INK,
            background_fill_alpha=0.7,
            border_line_color=None,
            padding=4,
        )
    )

"""Datashader brings a million cells down to the pixels on show."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.common import Floats
from ...core.model import Bounds, to_grid, window_around
from .shapes import Map


class Raster(NamedTuple):
    """South row first. A pixel is one cell, or the mean of those it covers."""

    pixels: Floats
    bounds_m: Bounds


def rasterise(
    figure: Map, values: NDArray[Any], bounds_m: Bounds, pixel_m: float, classes: bool = False
) -> Raster:
    """Draw some values for a map's cells. Classes are sampled, since they have no mean."""
    study, grid = figure.study, figure.study.grid
    window = window_around(study, figure.province).within(grid, bounds_m)
    if not (window.rows and window.columns):
        return Raster(np.full((1, 1), np.nan, np.float32), bounds_m)
    cells = study.cells_of(figure.province)
    if pixel_m <= grid.cell_m:
        return Raster(to_grid(study, cells, values, window), window.bounds_m(grid))

    # Exports share this module and must start quickly.
    import datashader
    import pandas as pd

    # As points, only the sea is visited. `Canvas.raster` would cover the land too, and in Numba's
    # parallel mode, whose fallback threading layer aborts the process if two threads enter it.
    points = {
        "row": study.row[cells],
        "column": study.column[cells],
        "value": values.astype("f4", copy=False),
    }
    height, width = (max(1, int(len(span) * grid.cell_m / pixel_m)) for span in window)
    y_range, x_range = ((span.start - 0.5, span.stop - 0.5) for span in window)
    reduction = (datashader.first if classes else datashader.mean)("value")
    pixels = datashader.Canvas(width, height, x_range, y_range).points(
        pd.DataFrame(points, copy=False), "column", "row", reduction
    )
    return Raster(pixels.to_numpy().astype(np.float32), window.bounds_m(grid))


def warm_up(figure: Map) -> None:
    """Datashader compiles on first use and keeps nothing on disk."""
    grid = figure.study.grid
    for pixel_m, classes in (
        (grid.cell_m, False),
        (9 * grid.cell_m, False),
        (9 * grid.cell_m, True),
    ):
        rasterise(figure, figure.values, grid.bounds_m, pixel_m, classes)


def fit_bounds(bounds_m: Bounds, width: float, height: float) -> Bounds:
    """Widen bounds about their centre to fill a frame at one scale in both directions."""
    west_m, south_m, east_m, north_m = bounds_m
    scale = max((east_m - west_m) / width, (north_m - south_m) / height)
    x_m, y_m = (west_m + east_m) / 2, (south_m + north_m) / 2
    across_m, up_m = scale * width / 2, scale * height / 2
    return x_m - across_m, y_m - up_m, x_m + across_m, y_m + up_m


def widen(bounds_m: Bounds, share: float) -> Bounds:
    """Grow the width and the height by a share."""
    west_m, south_m, east_m, north_m = bounds_m
    across_m, up_m = share * (east_m - west_m) / 2, share * (north_m - south_m) / 2
    return west_m - across_m, south_m - up_m, east_m + across_m, north_m + up_m


def region_bounds(figure: Map) -> Bounds:
    """The map's region, with room for the names around it."""
    if figure.focus_m:
        return figure.focus_m
    bounds_m = window_around(figure.study, figure.province).bounds_m(figure.study.grid)
    return widen(bounds_m, 0.12 if figure.province else 0.07)

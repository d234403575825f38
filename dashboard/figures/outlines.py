"""Land and lines with no more detail than the pixels can show, and what is said of their source."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from ...core.common import Floats, remember
from ...core.model import Basemap, Bounds, OwnBase
from ..words.wording import Wording
from .shapes import COAST, LAND, PROVINCE_LINE

OWN_LINE = "#5c5650"


class Outlines(NamedTuple):
    """Each ring or line is an array of x and y in metres, one row to a point."""

    land: list[Floats]
    province_lines: list[Floats]


def outlines_within(basemap: Basemap, bounds_m: Bounds, pixel_m: float) -> Outlines:
    land, lines = _simplified(basemap, 2.0 ** math.floor(math.log2(pixel_m)))
    polygons = shapely.get_parts(shapely.clip_by_rect(land, *bounds_m))
    rings = shapely.get_exterior_ring(polygons)
    parts = shapely.get_parts(shapely.clip_by_rect(lines, *bounds_m))
    return Outlines(_points_of_each(rings), _points_of_each(parts))


def _points_of_each(lines: np.ndarray) -> list[Floats]:
    lines = lines[~shapely.is_missing(lines)]
    ends = np.cumsum(shapely.get_num_coordinates(lines))
    return np.split(shapely.get_coordinates(lines), ends)[:-1]


def line_colours(basemap: Basemap) -> tuple[str, str]:
    """Of the coast and of the lines. Beside a user's own boundaries, no line of ours shows."""
    return (LAND, OWN_LINE) if OwnBase.of(basemap).files else (COAST, PROVINCE_LINE)


def approval_line(basemap: Basemap, say: Wording) -> str:
    """Empty unless the user has given a number."""
    numbers = say.either(", ", "、").join(OwnBase.of(basemap).approvals)
    return say("Map approval number: {numbers}", numbers=numbers) if numbers else ""


def base_sentences(basemap: Basemap, say: Wording) -> list[str]:
    """For the limits that go with every map."""
    if line := approval_line(basemap, say):
        return [say("{approval}, as given by the user for the base map.", approval=line)]
    return []


@remember(16)
def _simplified(basemap: Basemap, tolerance_m: float) -> tuple[shapely.Geometry, shapely.Geometry]:
    polygons = shapely.get_parts(basemap.land)
    visible = polygons[shapely.area(polygons) > tolerance_m**2]
    if OwnBase.of(basemap).files:  # Every islet and every dash stays, however small.
        lines = shapely.simplify(shapely.get_parts(basemap.province_lines), tolerance_m / 2)
    else:
        merged = shapely.get_parts(shapely.line_merge(basemap.province_lines))
        lines = shapely.simplify(merged, tolerance_m)
    return shapely.simplify(visible, tolerance_m * 0.75), lines

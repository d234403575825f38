"""Sea that a planner has forced back in: its cells, and the outlines that stand for a site."""

from collections.abc import Iterator, Mapping
from itertools import count, islice
from typing import TYPE_CHECKING

import numpy as np

from ..common.arrays import Integers, read_only
from ..common.memo import remember
from ..model.exclusion_names import COST_RANGE_KEY, RESERVED_KEY, STRENGTH_KEY
from ..model.grid import Grid
from ..model.scenario import Scenario
from ..model.settings.area import MOST_CORNERS, Outline
from ..model.study import Study

if TYPE_CHECKING:
    from shapely import Geometry

# No permit would give such sea a price, a turbine that stands, or a province.
UNFORCEABLE_KEYS = (COST_RANGE_KEY, STRENGTH_KEY, RESERVED_KEY)
_DEGREE_DECIMALS = 5
_LEAST_DETAIL_M = 10.0


@remember(4)
def forced_cells(study: Study, areas: Mapping[str, Outline]) -> Integers:
    """Those whose centre is inside an outline, or else the one under an outline that holds none."""
    import shapely

    from ..model.outline import outline_on_map

    grid = study.grid
    forced = np.zeros((grid.rows, grid.columns), bool)
    for corners in areas.values():
        outline = outline_on_map(grid, corners)
        west_m, south_m, east_m, north_m = outline.bounds
        x_m, y_m = grid.x_m(np.arange(grid.columns)), grid.y_m(np.arange(grid.rows))
        rows, columns = (y_m >= south_m) & (y_m <= north_m), (x_m >= west_m) & (x_m <= east_m)
        inside = shapely.contains_xy(outline, x_m[columns], y_m[rows, None])
        forced[np.ix_(rows, columns)] |= inside
        if not inside.any() and (place := grid.locate(*outline.point_on_surface().coords[0])):
            forced[place] = True
    return read_only(np.flatnonzero(forced[study.row, study.column]))


def with_site_forced(scenario: Scenario, grid: Grid, name: str, shape_m: "Geometry") -> Scenario:
    """An outline is one ring, so a site in parts or with holes takes `name`, `name #2` and on."""
    areas = dict(without_forced(scenario, name).forced_open)
    for title, piece in zip(_piece_names(name), _plain_pieces(shape_m), strict=False):
        areas[title] = _corners(grid, piece)
    return scenario.replace(forced_open=areas)


def without_forced(scenario: Scenario, name: str) -> Scenario:
    """Without that area, and the further pieces of a site of that name."""
    names = {title for title, _ in zip(_piece_names(name), scenario.forced_open, strict=False)}
    kept = {title: x for title, x in scenario.forced_open.items() if title not in names}
    return scenario.replace(forced_open=kept)


def with_forced_renamed(scenario: Scenario, name: str, new_name: str) -> Scenario:
    """A site's forced sea follows it to its new name, unless another area has that."""
    areas = scenario.forced_open
    pairs = islice(zip(_piece_names(name), _piece_names(new_name), strict=True), len(areas))
    renamed = {old: new for old, new in pairs if old in areas}
    if any(new in areas for new in renamed.values()):
        return scenario
    return scenario.replace(forced_open={renamed.get(k, k): x for k, x in areas.items()})


def _piece_names(name: str) -> Iterator[str]:
    return (name if k == 1 else f"{name} #{k}" for k in count(1))


def _plain_pieces(shape_m: "Geometry") -> Iterator["Geometry"]:
    """Polygons without holes: one that has a hole is cut through it, from north to south."""
    import shapely

    for part in shapely.get_parts(shape_m):
        if not part.area:
            continue
        if not part.interiors:
            yield part
            continue
        west_m, south_m, east_m, north_m = part.bounds
        cut_m = shapely.Polygon(part.interiors[0]).point_on_surface().x
        for left_m, right_m in ((west_m, cut_m), (cut_m, east_m)):
            yield from _plain_pieces(part & shapely.box(left_m, south_m, right_m, north_m))


def _corners(grid: Grid, polygon: "Geometry") -> Outline:
    detail_m = _LEAST_DETAIL_M
    while len(ring := polygon.simplify(detail_m).exterior.coords[:-1]) > MOST_CORNERS:
        detail_m *= 2
    degrees = np.column_stack(grid.unproject(*np.transpose(ring))).round(_DEGREE_DECIMALS)
    return tuple((longitude, latitude) for longitude, latitude in degrees.tolist())

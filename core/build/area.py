"""Which cells a study covers, and the province each belongs to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy import ndimage
from shapely import Geometry

from ..common.arrays import Flags, Integers, read_only
from ..common.messages import InputError
from ..model.grid import Grid
from ..readers.limits import MAX_CELLS
from .geometry import covered_cells, parts_of

# The frame that is searched for cells holds land and other seas too.
MAX_FRAME_CELLS = 80_000_000
# Room around the outermost cells, for the map and for routes that round a headland.
MARGIN_KM = 40
# A small island just off a province, yet not part of it, would cut a wedge out of the area from
# the shore to its outer edge. Such an island is land, but claims no sea.
SMALL_ISLAND_KM2 = 200
INSHORE_KM = 60
OTHER_COAST = -1
NO_COAST = -2


@dataclass(frozen=True, eq=False)
class Area:
    """Cells in the order of a Study. `is_sea` covers the whole grid, by row and column."""

    grid: Grid
    is_sea: Flags
    row: Integers
    column: Integers
    province_starts: Integers


def find_area(
    projection: Grid,
    land: Geometry,
    provinces: Sequence[Geometry],
    reach_km: float,
    outline: Geometry | None,
    tolerance_km: float,
) -> Area:
    """The sea in `outline`, or else the sea in reach that is nearer a province than other land.

    Geometries are projected MultiPolygons. Only the `crs` and `cell_km` of `projection` are used.
    """
    frame = search_frame(projection, provinces, reach_km, outline)
    sea = _open_sea(frame, land)
    is_sea = covered_cells(frame, sea)
    coast = _coast_owners(frame, land, provinces, tolerance_km)
    is_candidate = is_sea
    if outline is not None:
        is_candidate = is_sea & covered_cells(frame, outline)
        coast[coast == OTHER_COAST] = NO_COAST

    if (coast == NO_COAST).all():
        raise _no_sea()
    nearest = ndimage.distance_transform_edt(
        coast == NO_COAST, return_distances=False, return_indices=True
    )
    owners = coast[nearest[0], nearest[1]]
    row, column = np.nonzero(is_candidate & (owners >= 0))
    owner = owners[row, column]
    if outline is None:
        coast_row, coast_column = nearest[:, row, column]
        kept = np.hypot(row - coast_row, column - coast_column) * frame.cell_km <= reach_km
    else:
        kept = np.ones(len(row), np.bool_)
        # A province's outline may take in its waters.
        for index, province in enumerate(provinces):
            owner[covered_cells(frame, province)[row, column]] = index
    if not kept.any():
        raise _no_sea()
    if kept.sum() > MAX_CELLS:
        raise _too_many(frame, kept.sum() / MAX_CELLS)
    return _cropped(frame, is_sea, row[kept], column[kept], owner[kept], len(provinces))


def search_frame(
    projection: Grid, provinces: Sequence[Geometry], reach_km: float, outline: Geometry | None
) -> Grid:
    """A grid that holds every cell and its nearest coast. One that is too large is refused."""
    if outline is None:
        # A cell at full reach can be claimed by other land as far away again.
        frame = _grid_around(projection, shapely.total_bounds(provinces), MARGIN_KM + 2 * reach_km)
        cells = 0.0
    else:
        west, south, east, north = outline.bounds
        gap_m = shapely.distance(outline.envelope, provinces).min()
        farthest_m = gap_m + math.hypot(east - west, north - south)
        around = outline.envelope.buffer(farthest_m, join_style="mitre")
        near = shapely.clip_by_rect(provinces, *around.bounds)
        frame = _grid_around(projection, shapely.total_bounds([*near, outline]), MARGIN_KM)
        cells = outline.area / frame.cell_m**2
    if (excess := max(cells / MAX_CELLS, frame.rows * frame.columns / MAX_FRAME_CELLS)) > 1:
        raise _too_many(frame, excess)
    return frame


def _too_many(frame: Grid, excess: float) -> InputError:
    return InputError(
        "Cells of {cell_km:g} km are too many for this area: the limit is {most:,}, or "
        "{most_around:,} with the land and sea around them. Set [grid] cell_km to {enough_km:g} "
        "or more, or choose a smaller [area].",
        cell_km=frame.cell_km,
        most=MAX_CELLS,
        most_around=MAX_FRAME_CELLS,
        enough_km=math.ceil(frame.cell_km * math.sqrt(excess) * 20) / 20,
    )


def _no_sea() -> InputError:
    return InputError(
        "The study area holds no sea. Check that the provinces lie on the coast, "
        "and that the area reaches beyond it."
    )


def _grid_around(projection: Grid, bounds_m: Sequence[float], margin_km: float) -> Grid:
    """Cell edges fall on multiples of the cell size, so studies on one projection line up."""
    cell_m, margin_m = projection.cell_m, margin_km * 1000
    west, south = (math.floor((edge_m - margin_m) / cell_m) for edge_m in bounds_m[:2])
    east, north = (math.ceil((edge_m + margin_m) / cell_m) for edge_m in bounds_m[2:])
    return replace(
        projection,
        west_m=west * cell_m,
        south_m=south * cell_m,
        rows=north - south,
        columns=east - west,
    )


def _open_sea(frame: Grid, land: Geometry) -> Geometry:
    """Water reaching the frame's edge. Judged on outlines, as a bay's mouth can be narrow."""
    box = shapely.box(*frame.bounds_m)
    waters = parts_of(box.difference(land), 2)
    return shapely.MultiPolygon([water for water in waters if water.intersects(box.exterior)])


def _coast_owners(
    frame: Grid, land: Geometry, provinces: Sequence[Geometry], tolerance_km: float
) -> Integers:
    """By row and column: the province whose coast crosses the cell, OTHER_COAST or NO_COAST.

    Tracing the outline keeps islands that are too small to cover any cell's centre.
    """
    in_frame = shapely.clip_by_rect(land.boundary, *frame.bounds_m)
    xy_m = shapely.get_coordinates(shapely.segmentize(in_frame, frame.cell_m / 2))
    points = shapely.points(xy_m)
    owner = _nearest_province(points, provinces, tolerance_km)
    owner[(owner == OTHER_COAST) & _on_inshore_island(points, land, provinces)] = NO_COAST
    column, row = ((xy_m - (frame.west_m, frame.south_m)) // frame.cell_m).astype(int).T
    owners = np.full((frame.rows, frame.columns), NO_COAST, np.int16)
    cells = row.clip(0, frame.rows - 1), column.clip(0, frame.columns - 1)
    np.maximum.at(owners, cells, owner)
    return owners


def _on_inshore_island(
    points: Sequence[Geometry], land: Geometry, provinces: Sequence[Geometry]
) -> Flags:
    islands = shapely.get_parts(land)
    islands = islands[shapely.area(islands) < SMALL_ISLAND_KM2 * 1e6]
    inshore = np.unique(shapely.STRtree(islands).query(provinces, "dwithin", INSHORE_KM * 1000)[1])
    on_island = np.zeros(len(points), bool)
    on_island[shapely.STRtree(points).query(islands[inshore], "dwithin", 1)[1]] = True
    return on_island


def _nearest_province(
    points: Sequence[Geometry], provinces: Sequence[Geometry], tolerance_km: float
) -> Integers:
    tree = shapely.STRtree(points)
    province, point = tree.query(provinces, "dwithin", tolerance_km * 1000)
    contested = np.bincount(point)[point] > 1
    distance_m = np.zeros(len(point))
    distance_m[contested] = shapely.distance(
        np.array(provinces)[province[contested]], tree.geometries[point[contested]]
    )
    nearest_first = np.argsort(distance_m, kind="stable")
    claimed, first = np.unique(point[nearest_first], return_index=True)
    owner = np.full(len(points), OTHER_COAST, np.int16)
    owner[claimed] = province[nearest_first][first]
    return owner


def _cropped(
    frame: Grid, is_sea: Flags, row: Integers, column: Integers, owner: Integers, provinces: int
) -> Area:
    margin = math.floor(MARGIN_KM / frame.cell_km)
    south, west = max(int(row.min()) - margin, 0), max(int(column.min()) - margin, 0)
    is_sea = is_sea[south : row.max() + margin + 1, west : column.max() + margin + 1].copy()
    grid = replace(
        frame,
        west_m=frame.west_m + west * frame.cell_m,
        south_m=frame.south_m + south * frame.cell_m,
        rows=is_sea.shape[0],
        columns=is_sea.shape[1],
    )
    order = np.argsort(owner, kind="stable")
    return Area(
        grid=grid,
        is_sea=is_sea,
        row=read_only((row[order] - south).astype(np.int32)),
        column=read_only((column[order] - west).astype(np.int32)),
        province_starts=read_only(np.searchsorted(owner[order], np.arange(provinces + 1))),
    )

"""Geometries against the grid: projecting them, the cells they cover, and distances to them."""

import math

import numpy as np
import shapely
from rasterio.features import rasterize
from rasterio.transform import Affine
from shapely import Geometry

from ..common.arrays import Flags, Floats, Integers
from ..common.compiled import compiled
from ..model.grid import Grid
from ..model.settings.area import MAX_BUFFER_KM

# An edge that is straight in degrees bends on the projection; over this length, by under a metre.
LONGEST_EDGE_DEGREES = 0.05


def project(grid: Grid, geometry: Geometry) -> Geometry:
    """A WGS84 geometry on the grid's projection, made valid."""
    # Part by part, as GEOS 3.14 crashes on a collection that has an empty member.
    parts = [part for dimension in range(3) for part in parts_of(geometry, dimension)]
    dense = shapely.GeometryCollection([part.segmentize(LONGEST_EDGE_DEGREES) for part in parts])
    projected = shapely.transform(dense, grid.project, interleaved=False)
    return shapely.make_valid(projected, method="structure")


def project_polygons(grid: Grid, geometry: Geometry) -> Geometry:
    """The ground that a WGS84 geometry covers, as one valid MultiPolygon on the projection."""
    ground = shapely.union_all(parts_of(project(grid, geometry), 2))
    return shapely.MultiPolygon(parts_of(ground, 2))


def parts_of(geometry: Geometry, dimension: int) -> list[Geometry]:
    """The single points (0), lines (1) or polygons (2) in a geometry, however deeply nested."""
    if hasattr(geometry, "geoms"):
        return [part for member in geometry.geoms for part in parts_of(member, dimension)]
    is_wanted = shapely.get_dimensions(geometry) == dimension and not geometry.is_empty
    return [geometry] if is_wanted else []


def covered_cells(grid: Grid, geometry: Geometry) -> Flags:
    """By row and column: whether the cell's centre lies in one of the geometry's polygons."""
    covered = np.zeros((grid.rows, grid.columns), np.uint8)
    if polygons := parts_of(geometry, 2):
        south_up = Affine(grid.cell_m, 0, grid.west_m, 0, grid.cell_m, grid.south_m)
        rasterize(polygons, out=covered, transform=south_up)
    return covered.view(np.bool_)


def distance_to_geometry_km(
    grid: Grid, row: Integers, column: Integers, geometry: Geometry
) -> Floats:
    """From cell centres to a projected geometry: 0 in polygons, infinite past MAX_BUFFER_KM.

    Distances are exact on the projection, as they are taken to the edges themselves.
    """
    limit_cells = MAX_BUFFER_KM / grid.cell_km
    first_centre_m = np.array([grid.x_m(0), grid.y_m(0)])
    edges = (_edges_m(geometry) - first_centre_m) / grid.cell_m
    squared_cells = np.full((grid.rows, grid.columns), np.inf)
    _lower_to_edges(squared_cells, edges, limit_cells)
    squared_cells[covered_cells(grid, geometry)] = 0
    distance_km = np.sqrt(squared_cells[row, column]) * grid.cell_km
    return np.where(distance_km <= MAX_BUFFER_KM, distance_km, np.inf).astype(np.float32)


def _edges_m(geometry: Geometry) -> Floats:
    """Shaped (edge, end, x or y). A point is an edge of no length."""
    rings = shapely.get_rings(np.array(parts_of(geometry, 2), dtype=object))
    lines = np.array([*parts_of(geometry, 1), *rings], dtype=object)
    # Short edges keep the box of cells that is searched around each one small.
    lines = shapely.segmentize(lines, MAX_BUFFER_KM * 1000)
    vertices, line = shapely.get_coordinates(lines, return_index=True)
    edges = np.stack([vertices[:-1], vertices[1:]], axis=1)[line[:-1] == line[1:]]
    points = shapely.get_coordinates(parts_of(geometry, 0))
    return np.concatenate([edges, np.stack([points, points], axis=1)])


@compiled
def _lower_to_edges(squared_cells: Floats, edges: Floats, limit_cells: float) -> None:
    """Lower each cell's squared distance to that of any edge within the limit.

    Shapely's nearest-neighbour query gives the same answer, but is too slow for a million cells.
    """
    rows, columns = squared_cells.shape
    for edge in range(len(edges)):
        x0, y0, x1, y1 = edges[edge, 0, 0], edges[edge, 0, 1], edges[edge, 1, 0], edges[edge, 1, 1]
        dx, dy = x1 - x0, y1 - y0
        per_length_squared = 1 / max(dx * dx + dy * dy, 1e-18)
        first_row = max(math.ceil(min(y0, y1) - limit_cells), 0)
        last_row = min(math.floor(max(y0, y1) + limit_cells), rows - 1)
        first_column = max(math.ceil(min(x0, x1) - limit_cells), 0)
        last_column = min(math.floor(max(x0, x1) + limit_cells), columns - 1)
        for row in range(first_row, last_row + 1):
            # A slice has no negative index to wrap, so the loop vectorises.
            span = squared_cells[row, first_column : max(last_column + 1, 0)]
            for k in range(len(span)):
                x, y = (first_column + k) - x0, row - y0
                along = min(max((x * dx + y * dy) * per_length_squared, 0.0), 1.0)
                squared = (x - along * dx) ** 2 + (y - along * dy) ** 2
                span[k] = min(span[k], squared)

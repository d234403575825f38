"""A veil of the open sea's colour along the study's seaward edge, which is no border."""

from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from ...core import Study
from ...core.model import Basemap, Bounds
from .raster import Raster

if TYPE_CHECKING:
    from scipy.spatial import KDTree

# Its width is set on the screen, so that zooming in uncovers the cells at the edge.
_WIDTH_PX, _STEP_PX = 26, 1.5
_BLOCK = 8
_OFFSHORE_M = 2000  # Nearer to land than this, water without a cell is a lagoon or a river.
_EDGES: "WeakKeyDictionary[Basemap, KDTree]" = WeakKeyDictionary()


def edge_veil(study: Study, bounds_m: Bounds, pixel_m: float, widest_m: float) -> Raster:
    """Its opacity, from 1 at the edge down to 0."""
    west_m, south_m, east_m, north_m = bounds_m

    def centres(low_m: float, high_m: float) -> np.ndarray:
        count = max(round((high_m - low_m) / (_STEP_PX * pixel_m)), 1)
        return np.asarray(low_m + (np.arange(count) + 0.5) * (high_m - low_m) / count)

    mesh_m = np.stack(np.meshgrid(centres(west_m, east_m), centres(south_m, north_m)), axis=-1)
    solid_m, width_m = 0.7 * max(study.grid.cell_m, pixel_m), min(_WIDTH_PX * pixel_m, widest_m)
    distance_m = _distances_m(_edge_of(study), mesh_m, solid_m + width_m)
    inward = np.clip((distance_m - solid_m) / width_m, 0, 1)
    return Raster(((1 - inward) ** 1.5).astype(np.float32), bounds_m)


def _distances_m(edge: "KDTree", mesh_m: np.ndarray, most_m: float) -> np.ndarray:
    """Infinite beyond `most_m`. Most of a map is far from the edge, and is ruled out by blocks."""
    firsts_m = mesh_m[::_BLOCK, ::_BLOCK]
    across_m = float(np.hypot(*(mesh_m[:_BLOCK, :_BLOCK][-1, -1] - mesh_m[0, 0])))
    blocks = np.isfinite(edge.query(firsts_m, distance_upper_bound=most_m + across_m)[0])
    rows, columns, _ = mesh_m.shape
    near = blocks.repeat(_BLOCK, axis=0).repeat(_BLOCK, axis=1)[:rows, :columns]
    distance_m = np.full((rows, columns), np.inf)
    distance_m[near] = edge.query(mesh_m[near], distance_upper_bound=most_m)[0]
    return distance_m


def _edge_of(study: Study) -> "KDTree":
    """The squares of open sea that touch a cell but are none. A study's variants share them."""
    from scipy.spatial import KDTree

    if study.basemap not in _EDGES:
        inside = np.pad(study.cell_index >= 0, 2)
        touches = inside[2:, 1:-1] | inside[:-2, 1:-1] | inside[1:-1, 2:] | inside[1:-1, :-2]
        row, column = np.nonzero(touches & ~inside[1:-1, 1:-1])
        points_m = np.column_stack([study.grid.x_m(column - 1), study.grid.y_m(row - 1)])
        land = shapely.from_wkb(study.basemap.land_wkb)  # A prepared shape is for one thread.
        shapely.prepare(land)
        points_m = points_m[~shapely.contains_xy(land, *points_m.T)]
        inshore = shapely.dwithin(land, shapely.points(points_m), _OFFSHORE_M)
        _EDGES[study.basemap] = KDTree(points_m[~inshore])
    return _EDGES[study.basemap]

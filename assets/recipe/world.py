"""The world's land, small enough to ship: for other coasts, and for the edges of the map."""

from pathlib import Path

import numpy as np
import shapely

from .coast import natural_earth

STEPS_PER_DEGREE = 1000
TOLERANCE_DEG = 0.002


def write_world_land(path: Path, nstk_data: Path) -> None:
    """Shapely's ragged arrays, with each vertex as a whole-number step from the one before."""
    published = natural_earth(nstk_data, "physical/ne_10m_land")
    # The file marks 0°, 0° with a square that is not land.
    published = published[published["featurecla"] != "Null island"]
    land = shapely.simplify(published.geometry.make_valid().union_all(), TOLERANCE_DEG)
    polygons = shapely.get_parts(shapely.set_precision(land, 1 / STEPS_PER_DEGREE).normalize())
    _, vertices, (ring_starts, polygon_starts) = shapely.to_ragged_array(polygons)
    steps = np.diff(np.rint(vertices * STEPS_PER_DEGREE), axis=0, prepend=0)
    np.savez_compressed(
        path,
        steps=np.ascontiguousarray(steps.T, np.int32),
        steps_per_degree=STEPS_PER_DEGREE,
        ring_starts=ring_starts.astype(np.int32),
        polygon_starts=polygon_starts.astype(np.int32),
    )

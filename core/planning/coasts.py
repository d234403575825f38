"""Which city's coast is nearest to a cell. It is no boundary, and says nothing of jurisdiction."""

import csv
import gzip
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...assets import DATA
from ..common.arrays import Floats, Integers
from ..common.memo import origin_of, remember
from ..model.study import Province, Study

if TYPE_CHECKING:
    from scipy.spatial import KDTree

SOURCE_ROLE = "coastal_cities"
_COAST_STEP_M = 1000
_FARTHEST_COAST_M = 500e3


class City(NamedTuple):
    """Where a province's cities are not known, the province itself stands in (`is_province`)."""

    name: str
    name_zh: str
    province: Province
    is_province: bool = False


class NearestCoast(NamedTuple):
    """For each cell: its place in `cities`, and the metres east and north from the coast to it."""

    cities: tuple[City, ...]
    city: Integers
    offset_m: Floats


def nearest_coast(study: Study, cells: Integers) -> NearestCoast:
    """A cell goes with a city of its own province, so that the cities add up to the provinces."""
    study = origin_of(study)  # No scenario moves a coast.
    points_m = np.column_stack(
        [study.grid.x_m(study.column[cells]), study.grid.y_m(study.row[cells])]
    )
    cities: list[City] = []
    city, offset_m = np.zeros(len(cells), np.int32), np.full(points_m.shape, np.nan)
    for province in study.provinces:
        span = study.cells_of(province)
        if not (own := (cells >= span.start) & (cells < span.stop)).any():
            continue
        names, owner, coast = _coast_of(study, province)
        city[own] = len(cities)
        if coast.n:
            found = _nearest_points(study)
            new = own & (found[cells] < 0)
            found[cells[new]] = coast.query(points_m[new])[1]
            nearest = found[cells[own]]
            city[own] += owner[nearest]
            offset_m[own] = points_m[own] - coast.data[nearest]
        cities += names
    return NearestCoast(tuple(cities), city, offset_m)


def knows_cities(study: Study) -> bool:
    return any(source.role == SOURCE_ROLE for source in study.sources)


@cache
def bundled_rows(file_name: str) -> list[dict[str, str]]:
    content = (DATA / file_name).read_bytes()
    text = (gzip.decompress(content) if file_name.endswith(".gz") else content).decode()
    return list(csv.DictReader(text.splitlines()))


@cache
def city_coasts() -> dict[str, Floats]:
    """Longitudes and latitudes along each city's coast, one row to a point."""
    points: dict[str, list[tuple[str, str]]] = {}
    for row in bundled_rows("city_coasts.csv.gz"):
        points.setdefault(row["city"], []).append((row["longitude"], row["latitude"]))
    return {city: np.array(along, float) for city, along in points.items()}


@remember(1)
def _nearest_points(study: Study) -> Integers:
    """Each cell's point of its province's coast, filled in when it is first asked for."""
    return np.full(study.cell_count, -1, np.int32)


@remember(64)
def _coast_of(study: Study, province: Province) -> tuple[list[City], Integers, "KDTree"]:
    from scipy.spatial import KDTree

    listed = bundled_rows("coastal_cities.csv") if knows_cities(study) else []
    cities = [
        City(row["name"], row["name_zh"], province)
        for row in listed
        if row["province"] == province.name
    ]
    if cities:
        coasts = [city_coasts()[city.name] for city in cities]
        points_m = np.column_stack(study.grid.project(*np.vstack(coasts).T))
        owner = np.repeat(np.arange(len(cities)), [len(coast) for coast in coasts])
    else:
        cities = [City(province.name, province.name_zh, province, is_province=True)]
        points_m = _any_coast_m(study)
        owner = np.zeros(len(points_m), int)
    return cities, owner.astype(np.int32), KDTree(points_m)


@remember(1)
def _any_coast_m(study: Study) -> Floats:
    import shapely

    near = shapely.box(*study.grid.bounds_m).buffer(_FARTHEST_COAST_M).bounds
    shores = shapely.clip_by_rect(shapely.boundary(study.basemap.land), *near)
    return np.asarray(shapely.get_coordinates(shapely.segmentize(shores, _COAST_STEP_M)))

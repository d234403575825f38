"""Each storm's highest wind at each of many points.

Points are grouped into tiles, and tiles into regions. A step is skipped only where it is out of
reach, or where its ceiling is below the peak so far, so the peaks are exact.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..common.arrays import Floats, Integers
from ..common.compiled import compiled, map_on_cores
from ..common.messages import Message, Progress, no_progress
from ..model.storm_record import DEFAULT_PROFILE, Peaks, Profile
from ..model.tracks import CMA_CLASS_LOWER_MS, Tracks, starts_of
from .ceilings import ceiling_around, ceiling_at, share_table
from .vortex import EARTH_RADIUS_KM, REACH_RAD
from .wind_field import Steps, Vector, hourly_steps, seen_from_centre, unit_vectors, wind_at

FLOOR_MS = CMA_CLASS_LOWER_MS[0]

# These change the speed, never the result. Small tiles have tighter ceilings, but need more.
_TILE_SIZES_DEG = (0.2, 0.35)
_FEWEST_POINTS_IN_TILE = 8
_TILES_ACROSS_REGION = 8
_MOST_STORMS_IN_BATCH = 128
_MOST_PAIRS_IN_BATCH = 1_000_000

_BATCHES_IN_REPORT = 32
_ROUNDING_RAD = 1e-7
_CALM_MS = float(np.finfo(np.float32).tiny)  # A calm is no peak, even with a floor of 0.


class _Groups(NamedTuple):
    """Runs of neighbours, each inside a circle. Steps beyond `cos_reach` touch none of a run."""

    starts: Integers
    centre: Floats
    radius_km: Floats
    cos_reach: Floats


class _Entries(NamedTuple):
    """Peaks, in the order of the storms."""

    point: Integers
    storm: Integers
    peak_ms: Floats


def storm_peaks(
    tracks: Tracks,
    longitude: ArrayLike,
    latitude: ArrayLike,
    profile: Profile = DEFAULT_PROFILE,
    floor_ms: float = FLOOR_MS,
    progress: Progress = no_progress,
) -> Peaks:
    """The peak 10-minute wind at 10 m of every storm that brings a point at least `floor_ms`."""
    if np.size(longitude) == 0:
        return Peaks(starts_of([]), np.empty(0, np.int32), np.empty(0, np.float32))
    finder = PeakFinder(longitude, latitude, profile, floor_ms)
    firsts = finder.batch_firsts(tracks)
    step = Message("Computing the winds of {count} storms", count=tracks.storm_count)
    batches = []
    for done in range(0, len(firsts), _BATCHES_IN_REPORT):
        progress(done / len(firsts), step)
        some = firsts[done : done + _BATCHES_IN_REPORT]
        batches += map_on_cores(partial(finder.batch, tracks), some)
    peaks = _by_point(batches, np.size(longitude))
    progress(1.0, step)
    return peaks


class PeakFinder:
    """Points grouped once, for any number of storms, which it takes in batches on any thread."""

    def __init__(
        self,
        longitude: ArrayLike,
        latitude: ArrayLike,
        profile: Profile,
        floor_ms: float = FLOOR_MS,
    ) -> None:
        places = unit_vectors(longitude, latitude)
        self._order, tiles, regions = _group(places, np.ravel(longitude), np.ravel(latitude))
        self._points = places[self._order], tiles, regions
        self._size = int(np.clip(_MOST_PAIRS_IN_BATCH // len(places), 1, _MOST_STORMS_IN_BATCH))
        self._profile, self._floor_ms = profile, max(float(floor_ms), _CALM_MS)

    def batch_firsts(self, tracks: Tracks) -> range:
        """The first storm of each batch."""
        return range(0, tracks.storm_count, self._size)

    def batch(self, tracks: Tracks, first: int) -> _Entries:
        storms = tracks.select(np.arange(first, min(first + self._size, tracks.storm_count)))
        steps, starts = hourly_steps(storms, self._profile)
        found = _sweep(steps, starts, *self._points, self._floor_ms, share_table())
        return _Entries(self._order[found.point], found.storm + first, found.peak_ms)


def _group(
    places: Floats, longitude: Floats, latitude: Floats
) -> tuple[Integers, _Groups, _Groups]:
    """An order for the points, in which tiles are runs of points and regions are runs of tiles."""
    for size_deg in _TILE_SIZES_DEG:
        box = (np.array([longitude % 360, latitude + 90]) // size_deg).astype(np.int64)
        tile, region = (
            np.ravel_multi_index(tuple(index), index.max(axis=1) + 1)
            for index in (box, box // _TILES_ACROSS_REGION)
        )
        if len(tile) >= _FEWEST_POINTS_IN_TILE * len(np.unique(tile)):
            break
    order = np.lexsort((tile, region)).astype(np.int32)
    tiles, regions = _runs(places[order], tile[order]), _runs(places[order], region[order])
    return order, tiles, regions._replace(starts=np.searchsorted(tiles.starts, regions.starts))


def _runs(places: Floats, key: Integers) -> _Groups:
    first = np.flatnonzero(np.diff(key, prepend=-1))
    starts = np.append(first, len(key))
    centre = np.add.reduceat(places, first)
    centre /= np.linalg.norm(centre, axis=1, keepdims=True)
    chord = np.linalg.norm(places - np.repeat(centre, np.diff(starts), axis=0), axis=1)
    radius_rad = 2 * np.arcsin(np.maximum.reduceat(chord, first) / 2) + _ROUNDING_RAD
    return _Groups(starts, centre, radius_rad * EARTH_RADIUS_KM, np.cos(radius_rad + REACH_RAD))


@compiled
def _row(vectors: Floats, index: int) -> Vector:
    return vectors[index, 0], vectors[index, 1], vectors[index, 2]


@compiled
def _sweep(
    steps: Steps,
    starts: Integers,
    places: Floats,
    tiles: _Groups,
    regions: _Groups,
    floor_ms: float,
    table: Floats,
) -> _Entries:
    """Every peak that reaches the floor."""
    most, found = (len(starts) - 1) * len(places), 0
    points, storms = np.empty(most, np.int32), np.empty(most, np.int32)
    peaks_ms = np.empty(most, np.float32)
    in_region, in_tile = np.empty(len(steps), np.int64), np.empty(len(steps), np.int64)
    ceiling_ms = np.empty(len(steps))
    for storm in range(len(starts) - 1):
        for region in range(len(regions.centre)):
            near = _in_reach(steps, starts[storm], starts[storm + 1], regions, region, in_region)
            if near == 0:
                continue
            for tile in range(regions.starts[region], regions.starts[region + 1]):
                count = _candidates(
                    steps, in_region[:near], tiles, tile, floor_ms, table, in_tile, ceiling_ms
                )
                if count == 0:
                    continue
                # Neighbours peak at much the same time: trying that step first rules out most.
                likeliest = 0
                for candidate in range(count):
                    if ceiling_ms[candidate] > ceiling_ms[likeliest]:
                        likeliest = candidate
                for point in range(tiles.starts[tile], tiles.starts[tile + 1]):
                    peak_ms, likeliest = _peak(
                        steps, _row(places, point), in_tile, ceiling_ms, count, likeliest, table
                    )
                    if peak_ms >= floor_ms:
                        points[found], storms[found], peaks_ms[found] = point, storm, peak_ms
                        found += 1
    return _Entries(points[:found], storms[:found], peaks_ms[:found].copy())


@compiled
def _in_reach(
    steps: Steps, first: int, end: int, regions: _Groups, region: int, chosen: Integers
) -> int:
    """List in `chosen`, and count, the steps from `first` to `end` that can touch a region."""
    centre, count = _row(regions.centre, region), 0
    for k in range(first, end):
        if seen_from_centre(steps[k], centre)[2] >= regions.cos_reach[region]:
            chosen[count] = k
            count += 1
    return count


@compiled
def _candidates(
    steps: Steps,
    near: Integers,
    tiles: _Groups,
    tile: int,
    floor_ms: float,
    table: Floats,
    chosen: Integers,
    ceiling_ms: Floats,
) -> int:
    """List in `chosen`, and count, the near steps whose ceiling over a tile reaches the floor."""
    centre, count = _row(tiles.centre, tile), 0
    for k in near:
        if seen_from_centre(steps[k], centre)[2] >= tiles.cos_reach[tile]:
            chosen[count] = k
            ceiling_ms[count] = ceiling_around(steps[k], centre, tiles.radius_km[tile], table)
            if ceiling_ms[count] >= floor_ms:
                count += 1
    return count


@compiled
def _peak(
    steps: Steps,
    place: Vector,
    chosen: Integers,
    ceiling_ms: Floats,
    count: int,
    likeliest: int,
    table: Floats,
) -> tuple[float, int]:
    """The highest wind at a place, and the candidate that brings it."""
    best_ms, best = wind_at(steps[chosen[likeliest]], place), likeliest
    for candidate in range(count):
        if ceiling_ms[candidate] > best_ms and candidate != likeliest:
            step = steps[chosen[candidate]]
            if ceiling_at(step, place, table) > best_ms:
                wind_ms = wind_at(step, place)
                if wind_ms > best_ms:
                    best_ms, best = wind_ms, candidate
    return best_ms, best


def _by_point(batches: list[_Entries], point_count: int) -> Peaks:
    """A counting sort of the batches' entries."""
    counts = np.zeros(point_count, np.int64)
    for batch in batches:
        counts += np.bincount(batch.point, minlength=point_count)
    starts = starts_of(counts)
    storm, peak_ms = np.empty(starts[-1], np.int32), np.empty(starts[-1], np.float32)
    next_free = starts.copy()
    for batch in batches:
        _place(batch, next_free, storm, peak_ms)
    return Peaks(starts, storm, peak_ms)


@compiled
def _place(batch: _Entries, next_free: Integers, storm: Integers, peak_ms: Floats) -> None:
    for entry, point in enumerate(batch.point):
        slot = next_free[point]
        storm[slot], peak_ms[slot] = batch.storm[entry], batch.peak_ms[entry]
        next_free[point] += 1

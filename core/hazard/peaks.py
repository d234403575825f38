"""Each storm's highest wind at each of many points.

Points are grouped into tiles, and tiles into regions. A step is skipped only where it is out of
reach, or where its ceiling over the tile is below the peak so far, so the peaks are exact.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Flags, Floats, Integers, read_only
from ..compiled import compiled, map_on_cores
from ..messages import Message, Progress, no_progress
from .tracks import CMA_CLASS_LOWER_MS, Tracks, starts_of
from .vortex import DEFAULT_PROFILE, EARTH_RADIUS_KM, REACH_RAD, Profile
from .wind_field import (
    Steps,
    Vector,
    hourly_steps,
    seen_from_centre,
    unit_vectors,
    wind_at,
    wind_ceiling,
)

FLOOR_MS = CMA_CLASS_LOWER_MS[0]

# These change the speed, never the result. Small tiles have tighter ceilings, but need more.
_TILE_SIZES_DEG = (0.2, 0.35)
_FEWEST_POINTS_IN_TILE = 8
_TILES_ACROSS_REGION = 8
_MOST_STORMS_IN_BATCH = 128
_MOST_PAIRS_IN_BATCH = 1_000_000

_BATCHES_IN_REPORT = 32
_ROUNDING_RAD = 1e-7


@dataclass(frozen=True, eq=False)
class Peaks:
    """Point k has the entries `starts[k]` to `starts[k + 1]`, in the order of the storms."""

    starts: Integers
    storm: Integers
    peak_ms: Floats

    def __post_init__(self) -> None:
        for array in (self.starts, self.storm, self.peak_ms):
            read_only(array)

    def at(self, point: int) -> tuple[Integers, Floats]:
        """The storms that reach a point, and their peaks there."""
        entries = slice(self.starts[point], self.starts[point + 1])
        return self.storm[entries], self.peak_ms[entries]

    def of_storms(self, wanted: Flags) -> "Peaks":
        """Only the flagged storms, numbered anew from 0."""
        kept = np.flatnonzero(wanted[self.storm])
        new_number = np.cumsum(wanted, dtype=np.int32) - 1
        starts = np.searchsorted(kept, self.starts)
        return Peaks(starts, new_number[self.storm[kept]], self.peak_ms[kept])


class _Groups(NamedTuple):
    """Runs of neighbours, each inside a circle. Steps beyond `cos_reach` touch none of a run."""

    starts: Integers
    centre: Floats
    radius_km: Floats
    cos_reach: Floats


def storm_peaks(
    tracks: Tracks,
    longitude: ArrayLike,
    latitude: ArrayLike,
    profile: Profile = DEFAULT_PROFILE,
    floor_ms: float = FLOOR_MS,
    progress: Progress = no_progress,
) -> Peaks:
    """The peak 10-minute wind at 10 m of every storm that brings a point at least `floor_ms`."""
    places = unit_vectors(longitude, latitude)
    if len(places) == 0:
        return Peaks(starts_of([]), np.empty(0, np.int32), np.empty(0, np.float32))
    order, tiles, regions = _group(places, np.ravel(longitude), np.ravel(latitude))
    places = places[order]
    size = int(np.clip(_MOST_PAIRS_IN_BATCH // len(places), 1, _MOST_STORMS_IN_BATCH))

    def sweep_batch(first: int) -> tuple[Integers, Integers, Floats]:
        batch = tracks.select(np.arange(first, min(first + size, tracks.storm_count)))
        steps, starts = hourly_steps(batch, profile)
        dense = np.zeros((batch.storm_count, len(places)), np.float32)
        _sweep(steps, starts, places, tiles, regions, float(floor_ms), dense)
        found = np.flatnonzero(dense > 0)
        storm, point = np.divmod(found.astype(np.int32), np.int32(len(places)))
        return order[point], storm + first, dense.ravel()[found]

    firsts = range(0, tracks.storm_count, size)
    step = Message("Computing the winds of {count} storms", count=tracks.storm_count)
    batches = []
    for done in range(0, len(firsts), _BATCHES_IN_REPORT):
        progress(done / len(firsts), step)
        batches += map_on_cores(sweep_batch, firsts[done : done + _BATCHES_IN_REPORT])
    peaks = _by_point(batches, len(places))
    progress(1.0, step)
    return peaks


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
    peak_ms: Floats,
) -> None:
    """Fill `peak_ms[storm, point]` wherever it reaches the floor."""
    in_region, in_tile = np.empty(len(steps), np.int64), np.empty(len(steps), np.int64)
    ceiling_ms = np.empty(len(steps))
    for storm in range(len(starts) - 1):
        for region in range(len(regions.centre)):
            centre, region_count = _row(regions.centre, region), 0
            for k in range(starts[storm], starts[storm + 1]):
                if seen_from_centre(steps[k], centre)[2] >= regions.cos_reach[region]:
                    in_region[region_count] = k
                    region_count += 1
            if region_count == 0:
                continue

            for tile in range(regions.starts[region], regions.starts[region + 1]):
                centre, count, likeliest = _row(tiles.centre, tile), 0, 0
                for near in range(region_count):
                    k = in_region[near]
                    if seen_from_centre(steps[k], centre)[2] >= tiles.cos_reach[tile]:
                        in_tile[count] = k
                        ceiling_ms[count] = wind_ceiling(steps[k], centre, tiles.radius_km[tile])
                        if ceiling_ms[count] >= floor_ms:
                            if ceiling_ms[count] > ceiling_ms[likeliest]:
                                likeliest = count
                            count += 1
                if count == 0:
                    continue

                # Neighbours peak at much the same time: trying that step first rules out most.
                for point in range(tiles.starts[tile], tiles.starts[tile + 1]):
                    place, tried = _row(places, point), likeliest
                    best_ms = wind_at(steps[in_tile[tried]], place)
                    for candidate in range(count):
                        if ceiling_ms[candidate] > best_ms and candidate != tried:
                            wind_ms = wind_at(steps[in_tile[candidate]], place)
                            if wind_ms > best_ms:
                                best_ms, likeliest = wind_ms, candidate
                    if best_ms >= floor_ms:
                        peak_ms[storm, point] = best_ms


def _by_point(batches: list[tuple[Integers, Integers, Floats]], point_count: int) -> Peaks:
    """A counting sort of the batches' (point, storm, peak) entries."""
    counts = np.zeros(point_count, np.int64)
    for point, _, _ in batches:
        counts += np.bincount(point, minlength=point_count)
    starts = starts_of(counts)
    storm, peak_ms = np.empty(starts[-1], np.int32), np.empty(starts[-1], np.float32)
    next_free = starts.copy()
    for batch in batches:
        _place(batch, next_free, storm, peak_ms)
    return Peaks(starts, storm, peak_ms)


@compiled
def _place(
    batch: tuple[Integers, Integers, Floats], next_free: Integers, storm: Integers, peak_ms: Floats
) -> None:
    points, storms, peaks_ms = batch
    for entry in range(len(points)):
        slot = next_free[points[entry]]
        storm[slot], peak_ms[slot] = storms[entry], peaks_ms[entry]
        next_free[points[entry]] += 1

"""Least-cost routes from every cell to a harbour and to the power grid.

The search is our own. scikit-image's geometric one steps to 8 neighbours, which overstates
distance by up to 8%, and SciPy's needs the whole graph in memory: over 1 GB for 32 neighbours.
"""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from ..common.arrays import Flags, Floats, Integers
from ..common.compiled import compiled, thread_count
from ..common.messages import Message, Progress, no_progress
from ..costs.published import LAND_CABLE_MEUR_KM, SUBSEA_CABLE_MEUR_KM
from .area import Area
from .cell_queue import CellQueue, empty_queue, offer, take_cheapest

# Steps of up to 3 cells give 32 directions, at most 18.4° apart: 1/cos(9.2°) is 1.3% too long.
LONGEST_STEP = 3
# A boat crosses land cells only where there is no other way: a bay's mouth narrower than a cell.
BOAT_LAND_COST = 1e6


@dataclass(frozen=True, eq=False)
class Routes:
    """Per cell: the way by sea to the nearest harbour, and the two parts of the cheapest cable."""

    harbour_km: Floats
    subsea_km: Floats
    land_km: Floats


def find_routes(
    area: Area, harbours_m: Floats, access_points_m: Floats, progress: Progress = no_progress
) -> Routes:
    """Points are rows of x and y. The two searches run side by side."""
    step = Message("Finding routes to harbours and to the power grid")
    progress(0.0, step)
    settled = np.zeros((2, 1), np.int64)
    with ThreadPoolExecutor(min(thread_count(), 2)) as pool:
        boats = pool.submit(_by_boat, area, harbours_m, settled[0])
        cables = pool.submit(_by_cable, area, access_points_m, settled[1])
        while wait([boats, cables], timeout=0.25).not_done:
            progress(float(settled.mean()) / len(area.row), step)
    return Routes(np.add(*boats.result()), *cables.result())


def _by_boat(area: Area, harbours_m: Floats, settled: Integers) -> tuple[Floats, Floats]:
    """The straight stretch from an inland harbour to the water counts as part of the way."""
    bodies, _ = ndimage.label(area.is_sea)
    main_body = bodies == np.bincount(bodies[area.is_sea]).argmax()
    # A harbour in a creek that the grid cuts off serves both the creek and the sea outside.
    starts = [_start_lengths(area, water, harbours_m) for water in (area.is_sea, main_body)]
    return _routes_km(area, np.minimum(*starts), BOAT_LAND_COST, settled)


def _by_cable(area: Area, access_points_m: Floats, settled: Integers) -> tuple[Floats, Floats]:
    starts = _start_lengths(area, np.ones_like(area.is_sea), access_points_m)
    land_cost = LAND_CABLE_MEUR_KM / SUBSEA_CABLE_MEUR_KM
    return _routes_km(area, starts, land_cost, settled)


def _start_lengths(area: Area, allowed: Flags, points_m: Floats) -> Floats:
    """By row and column: the straight way in cell widths from a point to where its routes start.

    That is the nearest allowed cell and, for a point off the grid, all along the edge it faces.
    """
    grid = area.grid
    position = (points_m[:, ::-1] - (grid.south_m, grid.west_m)) / grid.cell_m - 0.5
    last = np.array(allowed.shape) - 1
    cells = np.rint(position).clip(0, last).astype(np.int64)
    misplaced = ~allowed[*cells.T]
    rim = np.argwhere(allowed & ~ndimage.binary_erosion(allowed))
    cells[misplaced] = rim[KDTree(rim).query(position[misplaced])[1]]
    lengths = np.full(allowed.shape, np.inf, np.float32)
    np.minimum.at(lengths, tuple(cells.T), np.hypot(*(position - cells).T))
    for axis in (0, 1):
        for edge, outward in ((0, -1), (last[axis], 1)):
            beyond = position[(position[:, axis] - edge) * outward > 0.5]
            facing = rim[rim[:, axis] == edge]
            np.minimum.at(lengths, tuple(facing.T), KDTree(beyond).query(facing)[0])
    return lengths


def _routes_km(
    area: Area, start_lengths: Floats, land_cost: float, settled: Integers
) -> tuple[Floats, Floats]:
    """Sea and land length of each cell's cheapest route, where a km at sea costs 1."""
    is_land = np.pad(~area.is_sea, LONGEST_STEP)
    # No route can improve on the border's cost, so the search needs no test for the grid's edge.
    cost = np.pad(np.full(area.is_sea.shape, np.inf), LONGEST_STEP, constant_values=-np.inf)
    width = is_land.shape[1]
    cells = (area.row.astype(np.int64) + LONGEST_STEP) * width + area.column + LONGEST_STEP
    is_wanted = np.zeros(is_land.size, np.bool_)
    is_wanted[cells] = True
    at_sea, on_land = np.zeros((2, is_land.size), np.float32)
    starts = np.argwhere(np.isfinite(start_lengths))
    _search(
        is_land.ravel(),
        ndimage.maximum_filter(is_land, 2 * LONGEST_STEP + 1).ravel(),
        is_wanted,
        len(cells),
        land_cost,
        (starts + LONGEST_STEP) @ (width, 1),
        start_lengths[*starts.T],
        *_steps(width),
        empty_queue(is_land.size),
        cost.ravel(),
        at_sea,
        on_land,
        settled,
    )
    return at_sea[cells] * area.grid.cell_km, on_land[cells] * area.grid.cell_km


def _steps(width: int) -> tuple[Integers, Floats, Integers, Floats]:
    """Each step's flat offset and length; the cells it crosses, and its length within each."""
    span = range(-LONGEST_STEP, LONGEST_STEP + 1)
    steps = np.array([(up, right) for up in span for right in span if math.gcd(up, right) == 1])
    lengths = np.hypot(*steps.T)
    crossed = np.zeros((len(steps), 2 * LONGEST_STEP), np.int64)
    crossed_lengths = np.zeros(crossed.shape)
    along = (np.arange(1200)[:, None] + 0.5) / 1200
    for index, step in enumerate(steps):
        # Two lines, a hair to either side, so that no step slips between cells at their corner.
        aside = 0.002 * step[::-1] * (1, -1)
        samples = np.concatenate([along * step + aside, along * step - aside])
        offsets, counts = np.unique(np.rint(samples) @ (width, 1), return_counts=True)
        crossed[index, : len(offsets)] = offsets
        crossed_lengths[index, : len(offsets)] = lengths[index] * counts / len(samples)
    return steps @ (width, 1), lengths, crossed, crossed_lengths


@compiled
def _search(
    is_land: Flags,
    near_land: Flags,
    is_wanted: Flags,
    wanted: int,
    land_cost: float,
    starts: Integers,
    start_lengths: Floats,
    offsets: Integers,
    lengths: Floats,
    crossed: Integers,
    crossed_lengths: Floats,
    queue: CellQueue,
    cost: Floats,
    at_sea: Floats,
    on_land: Floats,
    settled: Integers,
) -> None:
    """Dijkstra's search on flat arrays, in cell widths. Fills `cost`, `at_sea` and `on_land`.

    `settled[0]` counts the wanted cells that are done, for another thread to watch.
    """
    for index in range(len(starts)):
        cell, length = starts[index], start_lengths[index]
        cost[cell] = length * (land_cost if is_land[cell] else 1.0)
        on_land[cell] = length * is_land[cell]
        at_sea[cell] = length * (not is_land[cell])
        offer(queue, cell, cost[cell])
    lowest_rate = min(land_cost, 1.0)
    while settled[0] < wanted:
        cell = take_cheapest(queue)
        reached, parts = cost[cell], crossed.shape[1] * near_land[cell]
        settled[0] += is_wanted[cell]
        cost[cell] = -np.inf  # Settled.
        for step in range(len(offsets)):
            neighbour, length = cell + offsets[step], lengths[step]
            to_beat = cost[neighbour] - 1e-9  # Equal routes differ by rounding: queue only one.
            if reached + length * lowest_rate >= to_beat:
                continue
            dry = 0.0
            for part in range(parts):
                dry += crossed_lengths[step, part] * is_land[cell + crossed[step, part]]
            wet = max(length - dry, 0.0)
            arrival = reached + wet + dry * land_cost
            if arrival < to_beat:
                cost[neighbour] = arrival
                at_sea[neighbour] = at_sea[cell] + wet
                on_land[neighbour] = on_land[cell] + dry
                offer(queue, neighbour, arrival)

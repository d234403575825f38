"""The cells that a route search has reached, cheapest first: a binary heap in plain arrays.

Numba is slower with `heapq`, both to compile and to run.
"""

from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Integers
from ..common.compiled import compiled


class CellQueue(NamedTuple):
    """`slot_of[cell]` is its place in `cost` and `cell`, or 0 before it is queued.

    The heap starts at slot 1, and `cell[0]` is its length. Equal costs go by the cell's number.
    """

    cost: Floats
    cell: Integers
    slot_of: Integers


def empty_queue(cells: int) -> CellQueue:
    return CellQueue(np.zeros(cells + 1), np.zeros(cells + 1, np.int32), np.zeros(cells, np.int32))


@compiled
def offer(queue: CellQueue, cell: int, cost: float) -> None:
    """Queue a cell, or lower its cost."""
    slot = np.int64(queue.slot_of[cell])
    if slot == 0:
        queue.cell[0] += 1
        slot = np.int64(queue.cell[0])
    while slot > 1:
        above_cost, above = queue.cost[slot >> 1], queue.cell[slot >> 1]
        if (above_cost < cost) | ((above_cost == cost) & (above < cell)):
            break
        queue.cost[slot], queue.cell[slot], queue.slot_of[above] = above_cost, above, slot
        slot >>= 1
    queue.cost[slot], queue.cell[slot], queue.slot_of[cell] = cost, cell, slot


@compiled
def take_cheapest(queue: CellQueue) -> int:
    """The gap sinks to the bottom, where the last entry fills it and rises to its place."""
    costs, cells = queue.cost, queue.cell
    cheapest, length, slot = np.int64(cells[1]), np.int64(cells[0]), 1
    while 2 * slot < length:
        left, right = 2 * slot, 2 * slot + 1
        is_tied = costs[right] == costs[left]
        below = left + ((costs[right] < costs[left]) | (is_tied & (cells[right] < cells[left])))
        costs[slot], cells[slot], queue.slot_of[cells[below]] = costs[below], cells[below], slot
        slot = below
    cells[0] -= 1
    if slot < length:
        last = cells[length] + 0  # As 64 bits, or `offer` would be compiled twice.
        queue.slot_of[last] = slot
        offer(queue, last, costs[length])
    return int(cheapest)

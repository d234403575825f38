"""The hazard of many years of simulated storms: winds are counted, and nothing is fitted."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..common.arrays import Floats, Integers, read_only
from ..common.compiled import compiled
from ..common.memo import remember
from ..model.hazard import Damage, Hazard, Nodes, storms_a_year
from ..model.storm_record import StormRecord
from .wind_table import BIN_MS, BINS, EDGES_MS, WindTable, points_around

# A damage is summed once for each of these factors on the wind, and interpolated between them.
_FACTOR_STEP = 1.02
_FIRST_FACTOR, _LAST_FACTOR = -80, 60
_FACTORS = _FACTOR_STEP ** np.arange(_FIRST_FACTOR, _LAST_FACTOR + 1)
_NEGLIGIBLE = 1e-30


@dataclass(frozen=True, eq=False)
class SimulatedHazard(Hazard):
    """`above[k, e]` storms a year pass edge e of the wind's bins at the table's point k.

    Each node takes its values from four such points, its `corners`, by their `weights`.
    """

    years: int
    above: Floats
    corners: Integers
    weights: Floats

    @classmethod
    def of(cls, record: StormRecord, table: WindTable) -> Self:
        """The table must have every point around the record's nodes."""
        points, weights = points_around(record.lattice.longitude, record.lattice.latitude)
        above = np.zeros((len(table.points), BINS + 1))
        above[:, :-1] = table.counts[:, ::-1].cumsum(axis=1)[:, ::-1] / table.years
        corners = np.searchsorted(table.points, points)
        return cls(record, table.years, read_only(above), read_only(corners), read_only(weights))

    def node_return_wind_ms(self, return_period_years: float, nodes: Nodes = slice(None)) -> Floats:
        """The peak of rank −Y·ln(1 − 1/N) among Y years. It is 0 where none reaches 10.8 m/s."""
        rate = storms_a_year(return_period_years)
        return _return_winds(self.above, rate, self.corners[nodes], self.weights[nodes])

    def node_rate_above(self, wind_ms: Floats | float) -> Floats:
        steps = np.clip((np.reshape(wind_ms, (-1, 1)) - EDGES_MS[0]) / BIN_MS, 0, BINS - 1e-9)
        edge, part = steps.astype(int), steps % 1
        low, high = self.above[self.corners, edge], self.above[self.corners, edge + 1]
        return np.asarray((self.weights * (low + part * (high - low))).sum(axis=1))

    def node_yearly_sum(self, damage: Damage, wind_factor: Floats | float = 1.0) -> Floats:
        steps = (
            np.log(np.maximum(wind_factor, _FACTORS[0])) / math.log(_FACTOR_STEP) - _FIRST_FACTOR
        )
        steps = np.broadcast_to(np.clip(steps, 0, len(_FACTORS) - 1.001), len(self.corners)).copy()
        return _at_factors(_log_yearly_sums(self, damage), steps, self.corners, self.weights)


@remember(6)
def _log_yearly_sums(hazard: SimulatedHazard, damage: Damage) -> Floats:
    """By point and factor. Each bin counts at its quarters, which places a curve's jumps."""
    winds_ms = np.multiply.outer(EDGES_MS[:-1, None] + BIN_MS * np.array([0.25, 0.75]), _FACTORS)
    each = damage.damage_cells(read_only(winds_ms.astype(np.float32).ravel()))
    sums = -np.diff(hazard.above, axis=1) @ each.reshape(winds_ms.shape).mean(axis=1, dtype=float)
    logarithms: Floats = np.log(np.maximum(sums, _NEGLIGIBLE))
    return read_only(logarithms)


@compiled
def _return_winds(above: Floats, rate: float, corners: Integers, weights: Floats) -> Floats:
    at_points, wind_ms = np.zeros(len(above)), np.zeros(len(corners))
    at_points[:] = -1.0
    for node in range(len(corners)):
        any_reached = False
        for corner in range(4):
            point = corners[node, corner]
            if at_points[point] < 0:
                at_points[point] = _wind_of_rate(above[point], rate)
            any_reached |= at_points[point] > 0
            wind_ms[node] += weights[node, corner] * max(at_points[point], EDGES_MS[0])
        wind_ms[node] *= any_reached
    return wind_ms


@compiled
def _wind_of_rate(above: Floats, rate: float) -> float:
    if above[0] < rate:
        return 0.0
    edge, beyond = 0, len(above) - 1
    while beyond - edge > 1:
        middle = (edge + beyond) // 2
        edge, beyond = (middle, beyond) if above[middle] >= rate else (edge, middle)
    return float(EDGES_MS[edge] + BIN_MS * (above[edge] - rate) / (above[edge] - above[edge + 1]))


@compiled
def _at_factors(log_sums: Floats, steps: Floats, corners: Integers, weights: Floats) -> Floats:
    sums = np.zeros(len(steps))
    for node in range(len(steps)):
        step = int(steps[node])
        for corner in range(4):
            low, high = (
                log_sums[corners[node, corner], step],
                log_sums[corners[node, corner], step + 1],
            )
            sums[node] += weights[node, corner] * math.exp(
                low + (steps[node] - step) * (high - low)
            )
        if sums[node] < 2 * _NEGLIGIBLE:
            sums[node] = 0.0
    return sums

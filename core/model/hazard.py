"""What every hazard answers, whether its storms were recorded or simulated."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..common.arrays import Floats, Integers, read_only
from ..common.messages import InputError
from .lattice import Lattice
from .storm_record import StormRecord

Nodes = Integers | slice


def storms_a_year(return_period_years: float) -> float:
    """The rate of a wind that is passed with a chance of 1 in this many years."""
    if not 1 < return_period_years < math.inf:
        raise InputError(
            "The return period is {years} years. Choose one longer than 1 year.",
            years=return_period_years,
        )
    return -math.log1p(-1 / return_period_years)


class Damage(Hashable, Protocol):
    """What one storm does, by its peak wind. It must be hashable, as sums over it are cached."""

    def damage_cells(self, wind_ms: Floats) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Hazard(ABC):
    """The storm climate of a study's sea, drawn from a `record` of storms.

    A hazard answers two questions at the nodes of the record's lattice: the wind of a return
    period, and how often each wind comes. The maps follow from those.

    Winds are 10-minute means at 10 m, in m/s. Maps are per cell: float32 and read-only.
    """

    record: StormRecord

    @abstractmethod
    def node_return_wind_ms(self, return_period_years: float, nodes: Nodes = slice(None)) -> Floats:
        """The wind passed with a chance of 1 in this many years, or 0 without an estimate."""

    @abstractmethod
    def node_rate_above(self, wind_ms: Floats | float) -> Floats:
        """The storms a year that pass a wind, or each node's own. NaN without an estimate."""

    @abstractmethod
    def node_yearly_sum(self, damage: Damage, wind_factor: Floats | float = 1.0) -> Floats:
        """The damage of each wind times how often it comes a year. NaN without an estimate.

        Each node's winds count `wind_factor` times as strong, as they do for a weaker farm.
        """

    def return_wind_ms(self, return_period_years: float) -> Floats:
        """The map of the wind with this return period. It is 0 where storms are too few."""
        return self.wind_map_ms(self.node_return_wind_ms(return_period_years))

    def wind_map_ms(self, node_wind_ms: Floats) -> Floats:
        """The map of a return wind that is known at the nodes."""
        return _spread_wind(self.record.lattice, node_wind_ms)

    def return_period_years(self, wind_ms: float) -> Floats:
        """The map of this wind's return period. It is infinite where the wind never comes."""
        rate = self.record.lattice.interpolate(self.node_rate_above(wind_ms))
        with np.errstate(divide="ignore", over="ignore"):
            return read_only(1 / abs(np.expm1(-rate)))

    def return_curve_ms(self, cell: int, return_periods: ArrayLike) -> Floats:
        """One cell's value on the map of each return period, in years."""
        nodes, lattice = self.record.lattice.around(cell)
        at_nodes = (self.node_return_wind_ms(years, nodes) for years in np.ravel(return_periods))
        return np.array([_spread_wind(lattice, wind_ms)[0] for wind_ms in at_nodes], np.float32)

    def yearly_sum(self, damage: Damage, wind_factor: Floats | float = 1.0) -> Floats:
        """The map of an average year's damage. It is 0 where storms are too few."""
        return self.record.lattice.interpolate(self.node_yearly_sum(damage, wind_factor), blank=0.0)


def _spread_wind(lattice: Lattice, node_wind_ms: Floats) -> Floats:
    """A node's 0 means "no estimate": blending it in would understate its neighbours' wind."""
    return lattice.interpolate(np.where(node_wind_ms > 0, node_wind_ms, math.nan), blank=0.0)

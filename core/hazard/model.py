"""The cyclone hazard of a study's cells."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..common.arrays import Floats, Integers, read_only
from ..common.messages import Progress, no_progress
from ..geo.grid import Grid
from .extremes import Fits, fit_ratios
from .lattice import Lattice
from .peaks import Peaks, storm_peaks
from .tracks import Tracks
from .vortex import DEFAULT_PROFILE, Profile


@dataclass(frozen=True, eq=False)
class Hazard:
    """`peaks` and `fits` are per lattice node. Maps are per cell: float32 and read-only."""

    tracks: Tracks
    profile: Profile
    lattice: Lattice
    peaks: Peaks
    fits: Fits

    @classmethod
    def build(
        cls,
        tracks: Tracks,
        grid: Grid,
        row: Integers,
        column: Integers,
        profile: Profile = DEFAULT_PROFILE,
        progress: Progress = no_progress,
    ) -> Self:
        return cls._on_lattice(Lattice.build(grid, row, column), tracks, profile, progress)

    @classmethod
    def _on_lattice(
        cls, lattice: Lattice, tracks: Tracks, profile: Profile, progress: Progress
    ) -> Self:
        peaks = storm_peaks(tracks, lattice.longitude, lattice.latitude, profile, progress=progress)
        return cls(tracks, profile, lattice, peaks, Fits.of(peaks, tracks.years))

    def with_tracks(
        self, tracks: Tracks, profile: Profile | None = None, progress: Progress = no_progress
    ) -> Self:
        """The same cells under another archive, and another profile if one is given."""
        return self._on_lattice(self.lattice, tracks, profile or self.profile, progress)

    def between(self, first_year: int, last_year: int) -> Self:
        """Refit to these seasons, from the peaks already computed."""
        tracks = self.tracks.between(first_year, last_year)
        peaks = self.peaks.of_storms(self.tracks.in_years(first_year, last_year))
        return replace(self, tracks=tracks, peaks=peaks, fits=Fits.of(peaks, tracks.years))

    def to_cells(self, node_values: Floats) -> Floats:
        """Interpolate bilinearly. A NaN node takes no part, and the cells nearest to it are NaN."""
        return self.lattice.interpolate(node_values)

    def return_wind_ms(self, return_period_years: float) -> Floats:
        """The 10-minute mean at 10 m with this return period, or 0 where storms are too few."""
        return _spread_wind(self.lattice, self.fits.return_wind_ms(return_period_years))

    def storm_count(self) -> Floats:
        """Storms in the sample of the nearest node."""
        return self._from_nearest(self.fits.storm_count)

    def storms_per_year(self) -> Floats:
        return self._from_nearest(self.fits.storms_per_year)

    def fit_ratio(self) -> Floats:
        """Kolmogorov–Smirnov distance over its critical value: up to 1 passes, NaN has no fit."""
        return self._from_nearest(self._node_fit_ratio)

    def storms_at(self, cell: int) -> tuple[Integers, Floats]:
        """Indices into `tracks` and peaks (m/s) at the nearest node, strongest first."""
        storm, peak_ms = self.peaks.at(int(self.lattice.nearest_node(cell)))
        order = np.argsort(-peak_ms, kind="stable")
        return storm[order], peak_ms[order]

    def return_curve_ms(self, cell: int, return_periods: ArrayLike) -> Floats:
        """One cell's value on the map of each return period, in years."""
        nodes, lattice = self.lattice.around(cell)
        at_nodes = (self.fits.return_wind_ms(years, nodes) for years in np.ravel(return_periods))
        return np.array([_spread_wind(lattice, wind_ms)[0] for wind_ms in at_nodes], np.float32)

    @cached_property
    def _node_fit_ratio(self) -> Floats:
        return fit_ratios(self.peaks)

    def _from_nearest(self, node_values: Floats | Integers) -> Floats:
        return read_only(node_values.astype(np.float32)[self.lattice.nearest_node()])


def _spread_wind(lattice: Lattice, node_wind_ms: Floats) -> Floats:
    """A node's 0 means "no estimate": blending it in would understate its neighbours' wind."""
    return lattice.interpolate(np.where(node_wind_ms > 0, node_wind_ms, np.nan), blank=0.0)

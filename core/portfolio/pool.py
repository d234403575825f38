"""Each storm's peak winds at the farms, kept only where they can do damage."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..common.arrays import Floats, Integers
from ..common.messages import Progress
from ..hazard.extremes import Fits
from ..hazard.scaled import warming_factors
from ..model.farms import Farms
from ..model.scenario import Scenario
from ..model.storm_record import Peaks
from ..model.tracks import starts_of
from .catalogue import IsLand
from .results import WindCheck
from .settings import Settings
from .storm_source import Archive, Winds, winds_at

WIND_STEP_MS = 0.1
WINDS_MS = np.arange(1501) * WIND_STEP_MS
"""Winds are rounded to these, so that damage can be looked up."""

CHECKED_RETURN_PERIODS = (10, 20)


class Strikes(NamedTuple):
    """One entry for each farm that each event reaches, by event. `wind` indexes WINDS_MS."""

    event: Integers
    farm: Integers
    wind: Integers

    def select(self, entries: Integers | slice) -> "Strikes":
        return Strikes(self.event[entries], self.farm[entries], self.wind[entries])


@dataclass(frozen=True, eq=False)
class Pool:
    """The storms of `years` years. Storm k has the entries `starts[k]` to `starts[k + 1]`."""

    years: float
    starts: Integers
    farm: Integers
    wind: Integers
    season: Integers
    time_of_year: Floats

    @classmethod
    def of(cls, winds: Winds, floor_ms: float) -> Self:
        """Keeps the peaks that reach `floor_ms`, rounded to WINDS_MS, and only their storms."""
        peaks = winds.peaks
        entries = np.flatnonzero(peaks.peak_ms >= floor_ms - WIND_STEP_MS / 2)
        entries = entries[np.argsort(peaks.storm[entries], kind="stable")]
        counts = np.bincount(peaks.storm[entries], minlength=len(winds.season))
        storms = np.flatnonzero(counts)
        wind = np.rint(peaks.peak_ms[entries] / WIND_STEP_MS).clip(0, len(WINDS_MS) - 1)
        return cls(
            winds.years,
            starts_of(counts[storms]),
            (np.searchsorted(peaks.starts, entries, side="right") - 1).astype(np.int32),
            wind.astype(np.int16),
            winds.season[storms],
            winds.time_of_year[storms],
        )

    def __len__(self) -> int:
        return len(self.season)

    def strikes(self, storms: Integers) -> Strikes:
        """The entries of these storms, as events numbered in the order given."""
        counts = self.starts[storms + 1] - self.starts[storms]
        event = np.repeat(np.arange(len(storms)), counts)
        entries = np.arange(len(event)) + (self.starts[storms] - starts_of(counts)[:-1])[event]
        return Strikes(event, self.farm[entries].astype(int), self.wind[entries].astype(int))


class Climate(NamedTuple):
    """`recorded_storms` counts those of the record that reached a farm."""

    pool: Pool
    record: Pool
    recorded_storms: int
    wind_checks: dict[int, WindCheck]


def climate_at(
    farms: Farms,
    archive: Archive,
    scenario: Scenario,
    settings: Settings,
    floor_ms: float,
    land: IsLand,
    progress: Progress,
) -> Climate:
    """The pool to draw years from, beside the recorded storms and a check of their winds.

    Warming scales the pool's peaks and rate, as it does the maps'. The check is made before it.
    """
    winds = winds_at(farms, archive, settings, land, progress)
    winds = winds._replace(years=winds.years / settings.frequency_scale)
    unchanged = settings.replace(catalogue="as_given", intensity_scale=1)
    recorded = winds_at(farms, archive, unchanged, land, lambda _, step: progress(1.0, step))
    fits = [Fits.of(each.peaks, each.years) for each in (recorded, winds)]
    if scenario.warming_c:
        stronger, more_often = warming_factors(scenario)
        peaks = Peaks(winds.peaks.starts, winds.peaks.storm, stronger * winds.peaks.peak_ms)
        winds = winds._replace(peaks=peaks, years=winds.years / more_often)
    return Climate(
        Pool.of(winds, floor_ms),
        Pool.of(recorded, floor_ms),
        int(np.count_nonzero(np.bincount(recorded.peaks.storm))),
        {
            period: WindCheck(*(fit.return_wind_ms(period) for fit in fits))
            for period in CHECKED_RETURN_PERIODS
        },
    )

"""Distributions of yearly shares, kept in narrow bins so that memory does not grow with years."""

from typing import Self

import numpy as np

from ..common.arrays import Floats, Integers

# A bin is 0.6% wide, and stands for the mean of its values. The first holds all below 1e-8.
_BINS_PER_DECADE = 400
_LOWEST_DECADE, _HIGHEST_DECADE = -8, 3
_BINS = (_HIGHEST_DECADE - _LOWEST_DECADE) * _BINS_PER_DECADE + 2


def _bins(shares: Floats) -> Integers:
    # The offset keeps round shares, which rounding could part, off the edges.
    decades = np.log10(np.maximum(shares, 1e-30)) - _LOWEST_DECADE
    return np.asarray((decades * _BINS_PER_DECADE + 0.5137).clip(0, _BINS - 1), np.int64)


def _at_or_above(by_bin: Floats) -> Floats:
    return np.cumsum(by_bin[::-1])[::-1]


class Tally:
    """Each year's share and, for a state that outlasts a year, the share that it opened with."""

    def __init__(self) -> None:
        self.count, self.total, self.opening = np.zeros((3, _BINS))

    def add(self, shares: Floats, opening: Floats | None = None) -> Self:
        bins = _bins(shares)
        self.count += np.bincount(bins, minlength=_BINS)
        self.total += np.bincount(bins, np.where(bins > 0, shares, 0), minlength=_BINS)
        if opening is not None:
            self.opening += np.bincount(_bins(opening), minlength=_BINS)
        return self

    def merge(self, other: "Tally") -> None:
        self.count += other.count
        self.total += other.total
        self.opening += other.opening

    def levels(self) -> tuple[Floats, Floats, Floats]:
        """Each share above 0 that occurred, the years that rose to it, and those that could.

        A year that opens at a level cannot rise to it. Counting it would count one storm again
        in each year of rebuilding.
        """
        bins = np.flatnonzero(self.count[1:]) + 1
        already = _at_or_above(self.opening)[bins]
        rose = _at_or_above(self.count)[bins] - already
        return self.total[bins] / self.count[bins], rose, self.count.sum() - already

    def reached_with(self, chances: Floats) -> Floats:
        """The highest share that is reached with at least each chance."""
        share, rose, could = self.levels()
        chance = np.divide(rose, could, out=np.ones(len(share)), where=could > 0)
        best_above = np.maximum.accumulate(chance[::-1])
        return np.append(share[::-1], 0.0)[np.searchsorted(best_above, chances * (1 - 1e-12))]

    def tail_mean(self, chances: Floats) -> Floats:
        """The mean of the worst years that make up each chance."""
        count, total = (np.append(0, np.cumsum(x[::-1])) for x in (self.count, self.total))
        worst = chances * count[-1]
        return np.asarray(np.interp(worst, count, total) / worst)

"""Damage to the turbines of many farms in one storm, joined by a Gaussian copula (Hayashi).

A turbine's weakness is √ρ·Z + √(1 − ρ)·ε, where Z is its farm's and ε its own. Given Z the
turbines are independent, so whole farms are drawn with binomials.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..common.arrays import Flags, Floats, Integers
from ..hazard.vortex import EARTH_RADIUS_KM
from ..hazard.wind_field import unit_vectors
from ..vulnerability.base import FarmPart, Vulnerability
from .draws import Walk, chances_given, field_at_strikes, walk_on
from .kernels import scattered_chances
from .pool import WINDS_MS, Strikes

NEGLIGIBLE_CHANCE = 1e-7
MOST_FACTORS = 256
_SITES_AT_ONCE = 64  # What a vectorised loop takes in a step. Any left over are slow.


def site_loadings(longitude: Floats, latitude: Floats, decay_km: float) -> Floats:
    """Rows of factors whose products over two sites sum to exp(−distance/decay).

    This is Cholesky's method with pivoting, which allows coincident sites. It is exact for up to
    MOST_FACTORS sites. It avoids BLAS, whose rounding can depend on the number of threads.
    """
    places = unit_vectors(longitude, latitude)
    loadings = np.zeros((min(len(places), MOST_FACTORS), len(places)))
    unexplained = np.ones(len(places))
    for factor in range(len(loadings)):
        site = int(np.argmax(unexplained))
        if unexplained[site] < 1e-9:
            return loadings[:factor].astype(np.float32)
        chord = np.linalg.norm(places - places[site], axis=1)
        distance_km = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1))
        explained = np.einsum("f,fs->s", loadings[:factor, site], loadings[:factor])
        loadings[factor] = (np.exp(-distance_km / decay_km) - explained) / unexplained[site] ** 0.5
        unexplained -= loadings[factor] ** 2
    return loadings.astype(np.float32)


def site_weakness(
    rng: np.random.Generator, loadings: Floats, strikes: Strikes, events: int, shared: float
) -> Floats:
    """Z for each strike. Two farms' Z have the correlation `shared`·exp(−distance/decay)."""
    factors = rng.standard_normal((events, len(loadings)), dtype=np.float32)
    padded = np.pad(loadings, ((0, 0), (0, -loadings.shape[1] % _SITES_AT_ONCE)))
    field = field_at_strikes(factors, padded, strikes.event, strikes.farm)
    own = np.sqrt(np.maximum(1 - shared * np.sum(loadings.astype(float) ** 2, axis=0), 0))
    noise = rng.standard_normal(len(field))
    return np.asarray(math.sqrt(shared) * field + own[strikes.farm] * noise)


class Damage(NamedTuple):
    """For each strike: the mean loss ratio of the turbines, and how many of them are offline.

    `parts_lost` is the share of the farm's investment in the farm parts that failed.
    """

    loss_ratio: Floats
    offline: Integers
    parts_lost: Floats
    cut_off: Flags


@dataclass(frozen=True, eq=False)
class Fragility:
    """A vulnerability as tables, with a row for each hub height and each of WINDS_MS.

    `beyond[k]` is the normal quantile of the chance that a turbine ends worse than outcome k,
    and `part_fails[k]` that of the chance that the farm part `parts[k]` fails.
    """

    loss_ratios: Floats
    offline: Flags
    beyond: Floats
    parts: tuple[FarmPart, ...]
    part_fails: Floats
    scatter: float
    harmful: Flags

    @classmethod
    def of(cls, models: Sequence[Vulnerability], scatter: bool) -> Self:
        """`models` are one vulnerability at each hub height, and so share their outcomes."""
        from scipy.special import ndtri

        outcomes = [model.outcomes(WINDS_MS) for model in models]
        chances = np.concatenate([each.chances for each in outcomes]).T
        beyond = np.cumsum(chances[:0:-1], axis=0)[::-1].clip(0, 1)
        by_part = [model.farm_part_chances(WINDS_MS) for model in models]
        fails = np.array([[each[part] for each in by_part] for part in by_part[0]])
        fails = fails.reshape(-1, beyond.shape[1])
        return cls(
            outcomes[0].loss_ratios,
            outcomes[0].offline,
            np.ascontiguousarray(ndtri(beyond)),
            tuple(by_part[0]),
            ndtri(fails),
            models[0].scatter if scatter else 0.0,
            np.maximum(beyond[0], fails.max(axis=0, initial=0)) > NEGLIGIBLE_CHANCE,
        )

    @property
    def floor_ms(self) -> float:
        """The lowest wind that does harm."""
        winds = self.harmful.reshape(-1, len(WINDS_MS)).any(axis=0)
        return float(WINDS_MS[winds].min(initial=WINDS_MS[-1]))

    def sample(
        self,
        rng: np.random.Generator,
        row: Integers,
        turbines: Integers,
        weakness: Floats,
        within: float,
    ) -> Damage:
        """Walk up the outcomes. At each, a binomial draw says how many turbines fare worse."""
        from scipy.special import ndtr, ndtri

        within, left = float(within), len(row)
        loss, offline = np.zeros(left), np.zeros(left, np.int64)
        walk = Walk(np.arange(left), turbines.astype(np.int64), np.ones(left), loss, offline)
        steps = zip(np.diff(self.loss_ratios), np.diff(self.offline.astype(int)), strict=True)
        for quantiles, (loss_step, offline_step) in zip(self.beyond, steps, strict=True):
            active = walk.active[:left] if left < len(row) else slice(None)
            quantile = quantiles[row[active]]
            if self.scatter:
                draws = rng.standard_normal(left)
                quantile = ndtri(scattered_chances(ndtr(quantile), self.scatter, draws))
            chance = chances_given(quantile, weakness[active], within)
            left = walk_on(rng, walk, chance, loss_step, offline_step)

        parts_lost, cut_off = np.zeros(len(row)), np.zeros(len(row), bool)
        for part, quantiles in zip(self.parts, self.part_fails, strict=True):
            failed = rng.random(len(row)) < chances_given(quantiles[row], weakness, within)
            parts_lost += part.value_share * failed
            cut_off |= failed & part.stops_farm
        return Damage(loss / turbines, offline, parts_lost, cut_off)

"""One block of simulated years. Its numbers depend only on the seed and its place in the run."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Integers
from ..model.farms import Farms
from ..vulnerability.base import Vulnerability
from .copula import Damage, Fragility, site_weakness
from .kernels import offline_by_year
from .pool import WINDS_MS, Pool, Strikes
from .results import DAMAGE_SPANS_YEARS, FARM_LIFE_YEARS
from .settings import LONGEST_REBUILD_YEARS, Settings

COMPARED_REBUILD_YEARS = (0.5, 1.0, 2.0, 4.0)
YAW_MODELS = {False: "rose_fixed", True: "rose_yawing"}

# Each block first runs years that are not counted, so that it opens with farms under repair.
_WARM_UP_YEARS = 2 * LONGEST_REBUILD_YEARS
_MOST_YEARS_IN_BLOCK = 1000
_MOST_PAIRS_IN_BLOCK = 1_500_000
_RATE_STREAM, _FRAGILITY_STREAM, _BLOCK_STREAM = 1, 2, 3

Key = tuple[str, object]
"""A kind of series, and which of its variants."""


class Block(NamedTuple):
    period: int
    first_year: int
    years: int


class Drawn(NamedTuple):
    """Each series has a share for each year or span and, if it is a state, the opening shares."""

    series: dict[Key, tuple[Floats, Floats | None]]
    farm_loss_eur: Floats
    lost_in_life: Integers


class Lookup(NamedTuple):
    """For each farm, which hub height it has, and the factor that its strength puts on winds."""

    kind: Integers
    wind_factor: Floats

    def rows(self, farm: Integers, wind: Integers) -> Integers:
        """Where each strike lies in a Fragility's tables."""
        felt = np.minimum(np.rint(wind * self.wind_factor[farm]), len(WINDS_MS) - 1)
        return np.asarray(self.kind[farm] * len(WINDS_MS) + felt.astype(int))


@dataclass(frozen=True, eq=False)
class Model:
    """All that a worker needs. Each damage model has a vulnerability for each hub height."""

    settings: Settings
    farms: Farms
    pool: Pool
    recorded_storms: int
    name: str
    vulnerabilities: dict[str, list[Vulnerability]]
    fragilities: dict[str, Fragility]
    lookups: dict[str, Lookup]
    exposed_eur: Floats
    value_eur: Floats
    loadings: Floats
    shown_farm: int
    single_sites: dict[str, int]

    def blocks_of(self, period: int) -> list[Block]:
        """Runs of whole farm lives, bar the last, short enough to bound the memory used."""
        pairs_per_year = max(len(self.pool) / self.pool.years * len(self.farms), 1)
        years = min(_MOST_PAIRS_IN_BLOCK / pairs_per_year, _MOST_YEARS_IN_BLOCK)
        size = max(int(years // FARM_LIFE_YEARS), 1) * FARM_LIFE_YEARS
        last = self.settings.years
        return [Block(period, first, min(size, last - first)) for first in range(0, last, size)]

    def fragility_in(self, period: int, name: str) -> Fragility:
        """With its uncertain parameters drawn once for the period, if the settings ask."""
        nominal = self.vulnerabilities[name]
        if not self.settings.uncertain_fragility:
            return self.fragilities[name]
        # Every hub height gets the same draw.
        seed = [self.settings.seed, _FRAGILITY_STREAM, period]
        drawn = [model.perturbed(np.random.default_rng(seed)) for model in nominal]
        return self.fragilities[name] if drawn == nominal else Fragility.of(drawn, scatter=True)


class _Exposure(NamedTuple):
    """The `entries` of a block's strikes that can do harm under one damage model."""

    fragility: Fragility
    entries: Integers | slice
    strikes: Strikes
    year: Integers
    rows: Integers
    turbines: Integers
    exposed_eur: Floats


class _Hits(NamedTuple):
    strikes: Strikes
    year: Integers
    damage: Damage
    loss_eur: Floats


def draw_block(model: Model, block: Block) -> Drawn:
    return _Years(model, block).draw()


class _Years:
    """The storms of a block, and what they do under each assumption."""

    def __init__(self, model: Model, block: Block) -> None:
        self.model, self.block = model, block
        seed = [model.settings.seed, _BLOCK_STREAM, block.period, block.first_year]
        self.rng = np.random.default_rng(seed)
        self.span = _WARM_UP_YEARS + block.years
        self.year = np.repeat(np.arange(self.span), self.rng.poisson(self._storm_rates()))
        storms = self.rng.integers(max(len(model.pool), 1), size=len(self.year))
        time = self.year + model.pool.time_of_year[storms]
        order = np.argsort(time, kind="stable")
        self.time, self.strikes = time[order], model.pool.strikes(storms[order])
        self.rows = {
            name: lookup.rows(self.strikes.farm, self.strikes.wind)
            for name, lookup in model.lookups.items()
        }
        self.fragilities = {name: model.fragility_in(block.period, name) for name in model.lookups}

    def _storm_rates(self) -> Floats:
        model, settings = self.model, self.model.settings
        rate = len(model.pool) / model.pool.years
        if settings.uncertain_rates:
            # The posterior Gamma(storms, rate = years), over its mean.
            rng = np.random.default_rng([settings.seed, _RATE_STREAM, self.block.period])
            storms = max(model.recorded_storms, 1)
            rate *= rng.gamma(storms, 1 / storms)
        cycle = np.array(settings.rate_cycle or (1.0,))
        years = np.arange(self.span) + self.block.first_year - _WARM_UP_YEARS
        return np.asarray(rate * cycle[years % len(cycle)] / cycle.mean())

    def draw(self) -> Drawn:
        model, settings, rng = self.model, self.model.settings, self.rng
        within, events = settings.within_site_correlation, len(self.time)
        shared = settings.between_site_correlation / within if within else 0.0
        weakness = site_weakness(rng, model.loadings, self.strikes, events, shared)
        exposure = self._exposure(model.name)
        hits = self._hit(exposure, weakness, within)
        series: dict[Key, tuple[Floats, Floats | None]] = {}

        rebuild_years = sorted({*COMPARED_REBUILD_YEARS, settings.rebuild_years})
        for years, shares in zip(rebuild_years, self._offline(hits, rebuild_years), strict=True):
            series["offline", years] = shares
        for can_yaw, name in YAW_MODELS.items():
            theirs = hits
            if name != model.name:
                theirs = self._hit(self._exposure(name), weakness, within)
            [series["yaw", can_yaw]] = self._offline(theirs, [settings.rebuild_years])

        farms, farm = model.farms, hits.strikes.farm
        hit_mw = hits.damage.offline * (farms.capacity_mw / farms.turbine_count)[farm]
        yearly = self._by_year(hits, hit_mw / farms.capacity_mw.sum())
        for span in DAMAGE_SPANS_YEARS:
            spans = yearly[: len(yearly) // span * span].reshape(-1, span)
            series["damage", span] = spans.sum(axis=1), None

        value_eur = model.value_eur.sum()
        worst = np.zeros(self.span)
        np.maximum.at(worst, self.year, np.bincount(hits.strikes.event, hits.loss_eur, events))
        series["occurrence", None] = worst[_WARM_UP_YEARS:] / value_eur, None

        unrelated = rng.standard_normal(len(weakness))
        alike = rng.standard_normal(events)[self.strikes.event]
        for label, case in (
            ("none", self._hit(exposure, unrelated, 0.0)),
            ("within_only", self._hit(exposure, unrelated, within)),
            ("as_set", hits),
            ("full", self._hit(exposure, alike, 1.0)),
        ):
            series["aggregate", label] = self._by_year(case, case.loss_eur / value_eur), None
        for label, site in model.single_sites.items():
            case = self._hit(self._exposure(model.name, only_farm=site), weakness, within)
            series["site", label] = self._by_year(case, case.loss_eur / model.value_eur[site]), None

        counted = hits.year >= _WARM_UP_YEARS
        farm_loss_eur = np.bincount(farm, hits.loss_eur * counted, len(farms))
        return Drawn(series, farm_loss_eur.astype(float), self._lost_in_life(hits))

    def _exposure(self, name: str, only_farm: int | None = None) -> _Exposure:
        """With `only_farm`, that farm has as many turbines as the whole portfolio."""
        fragility, rows = self.fragilities[name], self.rows[name]
        turbines = self.model.farms.turbine_count
        harmful = fragility.harmful[rows]
        if only_farm is not None:
            harmful &= self.strikes.farm == only_farm
            turbines = np.full(len(turbines), turbines.sum())
        entries = slice(None) if harmful.all() else np.flatnonzero(harmful)
        strikes = self.strikes.select(entries)
        at_farms = turbines[strikes.farm], self.model.exposed_eur[strikes.farm]
        year = self.year[strikes.event]
        return _Exposure(fragility, entries, strikes, year, rows[entries], *at_farms)

    def _hit(self, x: _Exposure, weakness: Floats, within: float) -> _Hits:
        damage = x.fragility.sample(self.rng, x.rows, x.turbines, weakness[x.entries], within)
        loss_eur = damage.loss_ratio * x.exposed_eur
        if x.fragility.parts:
            loss_eur += damage.parts_lost * self.model.value_eur[x.strikes.farm]
        return _Hits(x.strikes, x.year, damage, loss_eur)

    def _by_year(self, hits: _Hits, amounts: Floats) -> Floats:
        return np.bincount(hits.year, amounts, self.span)[_WARM_UP_YEARS:].astype(float)

    def _offline(self, hits: _Hits, rebuild_years: list[float]) -> Iterator[tuple[Floats, Floats]]:
        """For each time to rebuild, the highest share offline in each year, and the opening one."""
        farms, damage = self.model.farms, hits.damage
        entries = np.flatnonzero((damage.offline > 0) | damage.cut_off)
        farm, time = hits.strikes.farm[entries], self.time[hits.strikes.event[entries]]
        share = damage.offline[entries] / farms.turbine_count[farm]
        given = time, farm, np.maximum(share, damage.cut_off[entries])
        farm_share = farms.capacity_mw / farms.capacity_mw.sum()
        for years in rebuild_years:
            opening, peak = offline_by_year(*given, farm_share, float(years), self.span)
            yield peak[_WARM_UP_YEARS:], opening[_WARM_UP_YEARS:]

    def _lost_in_life(self, hits: _Hits) -> Integers:
        """In each whole life of the shown farm. A storm may pick turbines that are already lost."""
        turbines = int(self.model.farms.turbine_count[self.model.shown_farm])
        lost = np.zeros(self.block.years // FARM_LIFE_YEARS, np.int64)
        own = np.flatnonzero(hits.strikes.farm == self.model.shown_farm)
        life = (self.year[hits.strikes.event[own]] - _WARM_UP_YEARS) // FARM_LIFE_YEARS
        picked = hits.damage.offline[own]
        counted = (life >= 0) & (life < len(lost)) & (picked > 0)
        life, picked = life[counted], picked[counted]
        turn = np.arange(len(life)) - np.searchsorted(life, life)
        for each in range(turn.max(initial=-1) + 1):
            lives = life[turn == each]
            lost[lives] += self.rng.hypergeometric(
                turbines - lost[lives], lost[lives], picked[turn == each]
            )
        return lost

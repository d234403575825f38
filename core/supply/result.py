"""A scenario evaluated on a study."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Flags, read_only
from ..common.html_fragments import html_block
from ..common.memo import lazy
from ..common.messages import InputError
from ..common.spare_cores import map_with_help
from ..model.scenario import Scenario
from ..model.settings.damage import STRONGEST_TURBINE_MS, built_for_storm
from ..model.settings.loss import PUBLISHED_RETURN_PERIODS
from ..model.study import Province, Study
from ..model.turbine import TECHNOLOGIES
from . import closures, fields, kernels
from .benchmark_price import total_under_benchmark, under_benchmark
from .bill import TyphoonBill, typhoon_bill
from .layers import LAYERS
from .pricing import (
    MWH_PER_TWH,
    PricedCells,
    cell_capacity_mw,
    price,
    pricing,
    ranking_under,
    risk_ranking,
)
from .ranking import Curve, Ranking
from .targets import (
    Target,
    canonical_scenario,
    joint_provinces,
    joint_target,
    met_by,
    planned_target,
    region_target,
)
from .variants import study_under

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

Comparison = Literal["constraints", "return_period", "technology"]


@dataclass(frozen=True)
class Summary:
    """A region's figures. `potential_twh` is before risk and exclusions, `available_twh` after.

    `chosen_gw` is the capacity that meets the target, or all that is available if none does.
    """

    area_km2: float
    full_load_hours: float | None
    potential_twh: float
    excluded_share: float | None
    available_twh: float
    target_twh: float | None
    marginal_cost_eur_mwh: float | None
    chosen_gw: float | None


@dataclass(frozen=True)
class Supply:
    """A cost-supply curve, and its exact cost at the target (None if that is out of reach)."""

    curve: Curve
    marginal_cost_eur_mwh: float | None


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Made by `evaluate`. It covers the scenario's province, or else the whole study.

    Figures are worked out when first asked for, so a slider pays only for what is on screen.
    `study` is after the scenario's storm record and zones, and `evaluated_on` before them.
    """

    study: Study
    scenario: Scenario
    province: Province | None
    priced: PricedCells
    evaluated_on: Study | None = None

    def __repr__(self) -> str:
        from .result_display import result_line

        return result_line(self)

    def _repr_html_(self) -> str:
        from .result_display import result_html

        return html_block(result_html(self))

    @property
    def cells(self) -> slice:
        """The study's cells that this result covers."""
        return self.study.cells_of(self.province)

    @lazy
    def target(self) -> Target:
        """Under a capacity basis, its hours and energy are those of the sea that meets it."""
        return met_by(self._ranking, region_target(self.study, self.scenario), self.scenario)[0]

    @lazy
    def total(self) -> Summary:
        return self._summarise(self._covered, self._ranking, self.target)

    @lazy
    def provinces(self) -> dict[str, Summary]:
        if self.province:
            return {self.province.name: self.total}
        return {
            province.name: self._summarise(
                [province], ranking, planned_target(self.study, self.scenario, province)
            )
            for province, ranking in self._province_rankings.items()
        }

    @lazy
    def joint(self) -> Summary | None:
        """The provinces with no target of their own, on their merged curve, if they have a plan."""
        target = joint_target(self.study, self.scenario)
        if self.province or target is None:
            return None
        return self._summarise(
            joint_provinces(self.study, self.scenario), self._joint_ranking, target
        )

    @property
    def typhoons_add_eur_mwh(self) -> float | None:
        """The marginal cost with risk alone, less that with neither risk nor exclusions."""
        return self._added_by("risk")

    @property
    def exclusions_add_eur_mwh(self) -> float | None:
        """The marginal cost with exclusions alone, less that with neither."""
        return self._added_by("exclusions")

    @lazy
    def chosen(self) -> Flags:
        """Which of the cells covered meet the target: all that supply anything if none do."""
        cost, energy_twh = (values[self.cells] for values in self.priced)
        dearest = self.total.marginal_cost_eur_mwh
        within = cost <= (np.inf if dearest is None else dearest)
        return read_only(within & (energy_twh > 0) & (self.target.gw > 0))

    @lazy
    def typhoon_bill(self) -> TyphoonBill | None:
        """The mean over the sea that meets the target, by energy. None if there is none."""
        return typhoon_bill(self, self.cells.start + np.flatnonzero(self.chosen))

    @lazy
    def chosen_costs_eur_mwh(self) -> tuple[float, float] | None:
        """The mean RLPC and LPC of the sea that meets the target, by energy.

        They differ by the typhoon bill, and are much quicker to find than its parts.
        """
        cells = self.cells.start + np.flatnonzero(self.chosen)
        if not len(cells):
            return None
        rlpc, energy_twh = (values[cells].astype(float) for values in self.priced)
        lpc = pricing(self.study, self.scenario.varied(apply_risk=False))(cells).cost_eur_mwh
        with_risk, without = np.average([rlpc, lpc], axis=1, weights=energy_twh)
        return float(with_risk), float(without)

    def layer(self, name: str) -> NDArray[Any]:
        """One value for each cell covered, in the study's order."""
        if name not in LAYERS:
            raise InputError(
                "There is no layer {name!r}. Choose from: {choices}.",
                name=name,
                choices=", ".join(LAYERS),
            )
        return read_only(LAYERS[name].compute(self)[self.cells])

    def supply_curve(self) -> Curve:
        return self._ranking.curve()

    def province_curves(self) -> dict[str, Curve]:
        return {place.name: ranking.curve() for place, ranking in self._province_rankings.items()}

    def joint_curve(self) -> Curve:
        return self._joint_ranking.curve()

    def potential_risk_curve(self) -> Curve:
        """Energy before losses, outside exclusions, in order of risk as a share of investment."""
        return risk_ranking(self.study, self.scenario, self.cells).curve()

    def marginal_cost_curves(self, by: Comparison = "constraints") -> dict[str, Supply]:
        """Supply with and without risk and exclusions, by return period, or by technology.

        Unless farms are built for it, a return period enters only as a design storm. So under
        expected loss those curves use that, and one more, named "expected", is the scenario's own.
        """
        if by == "constraints":
            return dict(self._by_constraint)
        risky = self.scenario.varied(apply_risk=True)
        if by == "return_period":
            periods = sorted({*PUBLISHED_RETURN_PERIODS, risky.return_period_years})
            method = risky.loss_method if built_for_storm(risky) else "design_event"
            variants = {
                f"{years:g}": risky.varied(return_period_years=years, loss_method=method)
                for years in periods
            }
            if risky.loss_method != method:
                variants["expected"] = risky
            return self._supplies(variants)
        if by == "technology":
            plain = risky.with_technology(risky.technology)
            variants = {name: plain.varied(technology=name) for name in TECHNOLOGIES}
            if built_for_storm(risky):
                if risky.strongest_turbine_ms not in STRONGEST_TURBINE_MS.values():
                    variants["custom"] = risky
            elif risky.damage_curve not in TECHNOLOGIES.values():
                variants["custom"] = risky.varied(vulnerability="hong")
            return self._supplies(variants)
        raise InputError(
            "Curves cannot be compared by {by!r}. Choose from: {choices}.",
            by=by,
            choices="constraints, return_period, technology",
        )

    def to_dict(self) -> dict[str, Any]:
        """What `galeward run --json` prints."""
        added = {
            "typhoons_add_eur_mwh": self.typhoons_add_eur_mwh,
            "exclusions_add_eur_mwh": self.exclusions_add_eur_mwh,
            "typhoon_bill_eur_mwh": self.typhoon_bill and self.typhoon_bill._asdict(),
        }
        cheap = under_benchmark(self)
        return {
            "scenario": self.scenario.model_dump(mode="json"),
            "total": asdict(self.total) | added | total_under_benchmark(self)._asdict(),
            "provinces": {
                name: asdict(summary) | cheap[name]._asdict()
                for name, summary in self.provinces.items()
            },
        }

    def to_pandas(self) -> "pd.DataFrame":
        """A row for each province, and a last one named Total."""
        import pandas as pd

        rows = {name: asdict(row) for name, row in (self.provinces | {"Total": self.total}).items()}
        return pd.DataFrame.from_dict(rows, orient="index", dtype=float).rename_axis("province")

    def to_xarray(self, layers: Iterable[str] | None = None) -> "xr.Dataset":
        """The named layers, or all, on the study's grid with its projection."""
        from .dataset import to_dataset

        if isinstance(layers, str):
            layers = [layers]
        return to_dataset(self, LAYERS if layers is None else layers)

    @property
    def _cell_gw(self) -> float:
        return cell_capacity_mw(self.study, self.scenario) / 1000

    def _rank(self, parts: Sequence[slice]) -> Ranking:
        cost, energy_twh = (gather(values, parts) for values in self.priced)
        return Ranking.of(cost, energy_twh, self._cell_gw)

    @lazy
    def _ranking(self) -> Ranking:
        return self._rank([self.cells])

    @lazy
    def _province_rankings(self) -> dict[Province, Ranking]:
        return {place: self._rank([cells]) for place, cells in self._covered.items()}

    @lazy
    def _covered(self) -> dict[Province, slice]:
        provinces = [self.province] if self.province else self.study.provinces
        return {place: self.study.cells_of(place) for place in provinces}

    @lazy
    def _hours(self) -> dict[Province, tuple[int, float, float]]:
        """Each province's cells, the sum of their hours, and that of the excluded ones'."""
        hours = fields.full_load_hours(self.study, self.scenario)
        closed = closures.excluded(self.study, self.scenario)
        return {
            place: (cells.stop - cells.start, *kernels.sums(hours[cells], closed[cells]))
            for place, cells in self._covered.items()
        }

    @lazy
    def _joint_ranking(self) -> Ranking:
        return self._rank(
            [self.study.cells_of(x) for x in joint_provinces(self.study, self.scenario)]
        )

    @lazy
    def _by_constraint(self) -> dict[str, Supply]:
        switches = {
            "neither": (False, False),
            "exclusions": (False, True),
            "risk": (True, False),
            "both": (True, True),
        }
        return self._supplies(
            {
                name: self.scenario.varied(apply_risk=risk, apply_exclusions=exclusions)
                for name, (risk, exclusions) in switches.items()
            }
        )

    def _supplies(self, variants: dict[str, Scenario]) -> dict[str, Supply]:
        def supply(variant: Scenario) -> Supply:
            is_own = variant == self.scenario
            ranking = self._ranking if is_own else ranking_under(self.study, variant, self.cells)
            return Supply(ranking.curve(), met_by(ranking, self.target, variant)[1].value)

        _ = self.target  # Once, before two threads ask.
        return dict(zip(variants, map_with_help(supply, list(variants.values())), strict=True))

    def _added_by(self, constraint: str) -> float | None:
        without = self._by_constraint["neither"].marginal_cost_eur_mwh
        with_it = self._by_constraint[constraint].marginal_cost_eur_mwh
        return None if without is None or with_it is None else with_it - without

    def _summarise(
        self, provinces: Iterable[Province], ranking: Ranking, target: Target | None
    ) -> Summary:
        rows = [self._hours[place] for place in provinces]
        cell_count, all_hours, lost_hours = (sum(row[k] for row in rows) for k in range(3))
        target, reach = met_by(ranking, target, self.scenario) if target else (None, None)
        return Summary(
            area_km2=cell_count * self.study.grid.cell_area_km2,
            full_load_hours=all_hours / cell_count if cell_count else None,
            potential_twh=all_hours * cell_capacity_mw(self.study, self.scenario) / MWH_PER_TWH,
            excluded_share=lost_hours / all_hours if all_hours else None,
            available_twh=ranking.total_twh,
            target_twh=target.twh if target else None,
            marginal_cost_eur_mwh=reach.value if reach else None,
            chosen_gw=reach.capacity_gw if reach else None,
        )


def gather(values: NDArray[Any], parts: Sequence[slice]) -> NDArray[Any]:
    """The values of several stretches of cells, end to end."""
    if len(parts) == 1:
        return values[parts[0]]
    return read_only(np.concatenate([values[:0], *(values[part] for part in parts)]))


def evaluate(study: Study, scenario: Scenario | None = None) -> Result:
    """Price every cell of a study under a scenario (the published one if none is given)."""
    scenario = canonical_scenario(study, scenario or Scenario())
    province = study.province_named(scenario.province) if scenario.province else None
    varied = study_under(study, scenario)
    return Result(varied, scenario, province, price(varied, scenario), study)

"""What typhoons add to the cost of a MWh: RLPC less LPC, in four parts."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..common.arrays import Floats, Integers
from ..costs.levelised import annuity_factor
from ..model.places import Places
from . import fields
from .pricing import pricing

if TYPE_CHECKING:
    from .result import Result


class TyphoonBill(NamedTuple):
    """In €/MWh. The first two carry their share of other costs, and are 0 unless farms are built
    for their own storm. `lost_energy` is what the same costs come to on fewer MWh.
    """

    stronger_turbine: float
    stronger_foundation: float
    repairs: float
    lost_energy: float

    @property
    def total(self) -> float:
        return sum(self)


def typhoon_bill(result: "Result", cells: Integers) -> TyphoonBill | None:
    """Over some of the study's cells, weighted by energy. None if they deliver nothing."""
    study, scenario = result.study, result.scenario
    calm = scenario.varied(apply_risk=False)
    cells = cells[np.isfinite(result.priced.cost_eur_mwh[cells])]
    if not len(cells):
        return None
    hours = fields.full_load_hours(study, scenario)[cells].astype(float)
    per_mwh = 1 / (annuity_factor(scenario.discount_rate, scenario.lifetime_years) * hours)
    built, floor = (
        fields.economics(study, x).investment_eur_mw[cells].astype(float) for x in (scenario, calm)
    )
    risk_share, lost_share = (x.astype(float) for x in fields.risk(study, scenario).at(cells))
    stronger = (built - floor) * per_mwh
    turbine = stronger * turbines_share(result, cells) if stronger.any() else stronger
    repairs = risk_share * built * per_mwh
    lpc = pricing(study, calm)(cells).cost_eur_mwh
    lost_energy = (lpc + stronger + repairs) * lost_share / (1 - lost_share)
    parts = turbine, stronger - turbine, repairs, lost_energy
    weights = hours * (1 - lost_share)
    return TyphoonBill(*(float(np.average(part, weights=weights)) for part in parts))


def turbines_share(result: "Result", cells: Integers) -> Floats:
    """Of what the turbine and the foundation cost more than at the floor."""
    study, scenario = result.study, result.scenario
    wind_ms = fields.return_wind_ms(study, scenario.return_period_years)[cells]
    built, floor = (
        fields.costs_at(study, scenario, Places.of(study, cells), wind).components_eur_mw
        for wind in (wind_ms, np.zeros_like(wind_ms))
    )
    turbine, foundation = (np.maximum(built[x] - floor[x], 0) for x in ("turbine", "foundation"))
    return np.asarray(turbine / np.maximum(turbine + foundation, 1e-9))

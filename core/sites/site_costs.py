"""What a megawatt costs and yields on each site, with turbines spread evenly over its sea."""

from typing import NamedTuple, Self

import numpy as np

from ..common.arrays import Floats, Integers
from ..costs.levelised import annuity_factor
from ..model.scenario import Scenario
from ..model.study import Study
from ..supply import fields
from .footprints import Footprints


class SiteCosts(NamedTuple):
    """A value for each site. `repairs_eur_mw_yr` has the present value of the lifetime's loss."""

    investment_eur_mw: Floats
    upkeep_eur_mw_yr: Floats
    repairs_eur_mw_yr: Floats
    full_load_hours: Floats
    delivered_hours: Floats
    annuity: float

    @classmethod
    def of(cls, study: Study, scenario: Scenario, footprints: Footprints, cells: Integers) -> Self:
        """`cells` are the footprints' own, as `study` numbers them."""
        investment, upkeep, hours = (
            values[cells].astype(float) for values in fields.economics(study, scenario)
        )
        losses = fields.risk(study, scenario).at(cells)
        annuity = annuity_factor(scenario.discount_rate, scenario.lifetime_years)
        repairs = investment * losses.risk_share / annuity
        delivered = hours * np.maximum(1 - losses.energy_loss.astype(float), 0)
        means = [footprints.mean(x) for x in (investment, upkeep, repairs, hours, delivered)]
        return cls(means[0], means[1], means[2], means[3], means[4], annuity)

    @property
    def cost_eur_mwh(self) -> Floats:
        """All the yearly cost over all the energy: the cells' RLPC, weighted by their energy.

        It is infinite where a site delivers nothing.
        """
        yearly = self.investment_eur_mw / self.annuity + self.upkeep_eur_mw_yr
        return per_mwh(yearly + self.repairs_eur_mw_yr, self.delivered_hours)


def per_mwh(yearly_eur_mw: Floats, hours: Floats) -> Floats:
    return np.asarray(np.divide(yearly_eur_mw, hours, np.full(len(hours), np.inf), where=hours > 0))


def ranks_of(cost_eur_mwh: Floats) -> Integers:
    """From 1, cheapest first. Of two equal sites, the one listed first leads."""
    return np.argsort(np.argsort(cost_eur_mwh, kind="stable")) + 1

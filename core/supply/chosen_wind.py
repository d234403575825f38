"""How often the wind that the user chooses comes to each cell."""

import numpy as np

from ..common.arrays import Floats, read_only
from ..common.map_memo import remember_map
from ..hazard.kinds import simulated_years
from ..model.hazard import Hazard
from ..model.scenario import Scenario
from ..model.study import Study
from ..model.turbine_choice import turbine_of
from ..model.turbine_classes import storm_wind_at_height_ms

# Both are our judgement. A count of 10 storms is uncertain by a third.
_FEWEST_COUNTED = 10
_LONGEST_FITTED_YEARS = 500


def longest_period_years(hazard: Hazard) -> float:
    """Of a rarer wind, the hazard can tell only that it is rarer."""
    return simulated_years(hazard) / _FEWEST_COUNTED or _LONGEST_FITTED_YEARS


def hub_wind_factor(study: Study, scenario: Scenario) -> float:
    """A storm's wind at the hub over that at 10 m."""
    return float(storm_wind_at_height_ms(np.ones(1), turbine_of(study, scenario).hub_height_m)[0])


def chosen_surface_wind_ms(study: Study, scenario: Scenario) -> float:
    at_hub = scenario.chosen_wind_height == "hub"
    return scenario.chosen_wind_ms / (hub_wind_factor(study, scenario) if at_hub else 1)


def chosen_wind_period_years(study: Study, scenario: Scenario) -> Floats:
    """Held to `longest_period_years`. NaN where the record has too few storms for a fit."""
    return _period_years(study.hazard, chosen_surface_wind_ms(study, scenario))


@remember_map
def _period_years(hazard: Hazard, wind_ms: float) -> Floats:
    return read_only(np.minimum(hazard.return_period_years(wind_ms), longest_period_years(hazard)))

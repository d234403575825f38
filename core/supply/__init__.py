"""From a study and a scenario to the energy on offer and its cost.

`evaluate` prices every cell and returns a `Result`, whose layers are listed in `layers.py`.
"""

from typing import TYPE_CHECKING

from ..common.lazy_imports import import_on_first_use

if TYPE_CHECKING:
    from .benchmark_price import total_under_benchmark, under_benchmark
    from .chosen_wind import chosen_surface_wind_ms, hub_wind_factor, longest_period_years
    from .climate import must_simulate
    from .closures import unforced_causes
    from .dataset import cf_attributes, cf_coordinates
    from .forcing import UNFORCEABLE_KEYS, with_forced_renamed, with_site_forced, without_forced
    from .foundations import cheapest_floating_eur_mwh, fixed_supply_curve
    from .in_force import value_in_force
    from .layers import LAYERS, MAPS
    from .map_style import MapStyle
    from .pricing import cell_capacity_mw
    from .ranking import Curve
    from .result import Comparison
    from .selection import AreaTotals, area_totals, cells_at_or_under, cells_inside, energy_twh_of
    from .simulating import fallbacks, simulate_for, simulations_finished, storms_of, unsimulated
    from .targets import OTHERS, canonical_scenario, joint_provinces, joint_target, region_target
else:
    __getattr__ = import_on_first_use(__name__, __file__)

"""What it costs to build a farm for its own storm. The rule and its shares are ours.

Load grows with the square of the wind, and steel with the load to the power 2/3. Both factors are 1
at class I, a design wind of 50 m/s.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..common.arrays import Floats
from ..model.settings.strength import StrengthSettings
from ..model.turbine_classes import CLASS_LIMITS_MS, EXTREME_SHEAR_EXPONENT
from ..model.wind_shear import height_factor

WEAKEST_MS, CLASS_I_MS = CLASS_LIMITS_MS["II"], CLASS_LIMITS_MS["I"]
BREAKING_WAVE_PER_DEPTH = 0.6
FETCH_M = 250_000
STEEL_EXPONENT = 2 / 3
WAVE_EXPONENT = 1.19


class StormDesign(NamedTuple):
    """`to_hub` raises a storm's wind from 10 m. No farm is built for less than `floor_ms`."""

    to_hub: float
    floor_ms: float
    turbine_share: float
    wind_share: float
    floater_share: float

    @classmethod
    def of(cls, x: StrengthSettings, hub_height_m: float) -> Self:
        to_hub = height_factor(float(hub_height_m), 10.0, EXTREME_SHEAR_EXPONENT)
        floor_ms = max(x.gale_wind_ms * to_hub, WEAKEST_MS)
        shares = x.turbine_wind_share, x.foundation_wind_share, x.floater_storm_share
        return cls(to_hub, floor_ms, *shares)

    def design_wind_ms(self, storm_wind_ms: ArrayLike) -> Floats:
        """The 10-minute mean at the hub, from the storm's at 10 m, and at least the floor."""
        return np.asarray(np.maximum(np.multiply(storm_wind_ms, self.to_hub), self.floor_ms))

    def open_sea_wave_m(self, design_wind_ms: ArrayLike) -> Floats:
        """Significant height by Hwang's law of 2016, at a fetch of 250 km. It knows no shelter."""
        surface_ms = np.divide(design_wind_ms, self.to_hub)
        return np.asarray(8.1e-4 * FETCH_M**0.405 * surface_ms**WAVE_EXPONENT)

    def design_wave_m(self, design_wind_ms: ArrayLike, depth_m: ArrayLike) -> Floats:
        """In shallow water the wave breaks first."""
        breaking_m = np.multiply(depth_m, BREAKING_WAVE_PER_DEPTH)
        return np.asarray(np.minimum(self.open_sea_wave_m(design_wind_ms), breaking_m))

    def turbine_factor(self, design_wind_ms: ArrayLike) -> Floats:
        steel = np.divide(design_wind_ms, CLASS_I_MS) ** (2 * STEEL_EXPONENT)
        return np.asarray(1 + self.turbine_share * (steel - 1))

    def foundation_factor(self, design_wind_ms: ArrayLike, depth_m: ArrayLike) -> Floats:
        """Of a fixed foundation, which the wind and the waves load together."""
        wind = np.divide(design_wind_ms, CLASS_I_MS)
        wave = self.design_wave_m(design_wind_ms, depth_m) / self.design_wave_m(CLASS_I_MS, depth_m)
        load = self.wind_share * wind**2 + (1 - self.wind_share) * wave**2
        return np.asarray(load**STEEL_EXPONENT)

"""Our side of the figures of Liu, Hayashi and Rose."""

from dataclasses import replace

import numpy as np

from ..hazard import Fits, Tracks, storm_peaks
from ..iec import reference_wind_ms
from ..messages import InputError
from ..portfolio.farm_sources import farms_at
from ..portfolio.farms import Farms
from ..portfolio.replay import find_storm, replay
from ..portfolio.results import DAMAGE_SPANS_YEARS, Curve, Simulation
from ..portfolio.settings import Settings
from ..portfolio.simulation import simulate
from ..result import Result
from ..scenario import Scenario
from .rows import Ours

_MAST = (111.3736, 21.4389)
_MAST_HEIGHT_M = 70
# Archives name a storm, or give it only its IBTrACS id.
_HAGUPIT = ("2008262N16142", "Hagupit 2008")
_CARLA = "AL031961"
# Our choice: near Ishigaki, and off the Shandong peninsula.
_EXPOSED, _CALM = (124.5, 24.3), (121.5, 36.5)
_HUB_HEIGHTS_M = {15: 145.0, 10: 110.0, 3: 75.0}
_TURBINES = 6
_TEXAS_RUN = Settings(years=2500, periods=10, copies=20, profile="holland_2010")


def mast_figures(result: Result) -> dict[str, Ours]:
    tracks, profile = result.study.hazard.tracks, result.study.hazard.profile
    peaks = storm_peaks(tracks, np.array(_MAST[:1]), np.array(_MAST[1:]), profile)
    # The reference wind's height law holds for any storm wind.
    wind_ms = reference_wind_ms(Fits.of(peaks, tracks.years).return_wind_ms(35), _MAST_HEIGHT_M)
    figures: dict[str, Ours] = {
        "mast_35_years": float(wind_ms[0]) or "Too few of the study's storms pass the mast",
        "hagupit_peak": "The study's storms do not include Hagupit",
    }
    for name in _HAGUPIT:
        try:
            storm = find_storm(tracks, name)
        except InputError:
            continue
        peak_ms = reference_wind_ms(peaks.peak_ms[peaks.storm == storm], _MAST_HEIGHT_M)
        figures["hagupit_peak"] = float(peak_ms[0]) if len(peak_ms) else None
    return figures


def siting_figures(result: Result) -> dict[str, Ours] | str:
    """The 100-year aggregate loss per million of value."""
    hazard = result.study.hazard
    longitude, latitude = np.transpose([_EXPOSED])
    if not len(storm_peaks(hazard.tracks, longitude, latitude, hazard.profile).storm):
        return "None of the study's storms pass the sites"

    def run(turbine_mw: int, *sites: tuple[float, float]) -> Simulation:
        count = _TURBINES // len(sites)
        farms = replace(
            farms_at([(*site, count * turbine_mw) for site in sites], result),
            turbine_mw=np.full(len(sites), float(turbine_mw)),
            hub_height_m=np.full(len(sites), _HUB_HEIGHTS_M[turbine_mw]),
            turbine_count=np.full(len(sites), count),
        )
        settings = Settings(years=5000, periods=10, profile=hazard.profile)
        return simulate(farms, hazard.tracks, Scenario(vulnerability="hayashi"), settings)

    def per_million(curve: Curve) -> float | None:
        return _scaled(curve.at(100), 1e6)

    split = run(15, _EXPOSED, _CALM)
    return {
        **{f"size.{mw}": per_million(run(mw, _EXPOSED).aggregate_loss) for mw in _HUB_HEIGHTS_M},
        "sites.split": per_million(split.aggregate_loss),
        "sites.calm": per_million(split.one_site["least_exposed"].aggregate_loss),
        "sites.exposed": per_million(split.one_site["most_exposed"].aggregate_loss),
    }


def texas_figures(tracks: Tracks, farms: Farms) -> dict[str, Ours]:
    carla = find_storm(tracks, _CARLA)
    simulation = simulate(farms, tracks, Scenario(vulnerability="rose_fixed"), _TEXAS_RUN)
    figures: dict[str, Ours] = {
        f"damage.{years}": _scaled(simulation.cumulative_damage[years].at(0.1), 100)
        for years in DAMAGE_SPANS_YEARS
    }
    for name, can_yaw in (("fixed", False), ("yawing", True)):
        scenario = Scenario().replace(vulnerability=f"rose_{name}")
        replayed = replay(farms, tracks, carla, scenario, _TEXAS_RUN.profile)
        figures[f"carla.{name}"] = 100 * replayed.damage_share
        for years in (50, 100):
            offline = simulation.offline_by_yaw[can_yaw].at(years)
            figures[f"offline.{name}.{years}"] = _scaled(offline, 100)
    return figures


def _scaled(share: float | None, whole: float) -> float | None:
    return None if share is None else share * whole

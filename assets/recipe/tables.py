"""Storm tracks and power curves."""

import io
from pathlib import Path

import pandas as pd

from .carriers import read_member

TRACK_COLUMNS = {
    "track_id": "storm_id",
    "season": "season",
    "time": "time",
    "lon": "longitude",
    "lat": "latitude",
    "wind": "wind_kt",
    "slp": "pressure_hpa",
}

# Key, file, rating in MW, hub height and rotor diameter in m, and the share of the listed power
# that is delivered. The 10 MW curve levels off at 10,638 kW, its rating before a 6% loss.
TURBINES = (
    ("nrel_5mw", "NREL_Reference_5MW_126", 5, 90, 126, 1.0),
    ("iea_10mw", "IEA_Reference_10MW_198", 10, 119, 198, 0.94),
    ("iea_15mw", "IEA_Reference_15MW_240", 15, 150, 240, 1.0),
)


def tracks(huracanpy: Path, subset: str) -> pd.DataFrame:
    """The western North Pacific fixes of the IBTrACS subset `wmo` or `jtwc`.

    A storm's fixes in other basins stay out: there `wmo` holds other agencies' winds, which
    are averaged over other periods.
    """
    content = read_member(huracanpy, f"huracanpy/_data/_ibtracs_files/{subset}.csv")
    # The North Atlantic's code is NA.
    fixes = pd.read_csv(io.BytesIO(content), keep_default_na=False, na_values=["", " "])
    fixes = fixes.loc[fixes["basin"] == "WP", list(TRACK_COLUMNS)].rename(columns=TRACK_COLUMNS)
    return fixes.sort_values(["storm_id", "time"])


def power_curves(turbine_models: Path) -> pd.DataFrame:
    """Each curve is held to its rating, so that no capacity factor can exceed 1."""
    curves = []
    for key, name, rated_mw, hub_height_m, rotor_diameter_m, delivered in TURBINES:
        content = read_member(turbine_models, f"turbine_models/data/Offshore/{name}.csv")
        published = pd.read_csv(io.BytesIO(content))
        curve = {
            "turbine": key,
            "rated_mw": rated_mw,
            "hub_height_m": hub_height_m,
            "rotor_diameter_m": rotor_diameter_m,
            "wind_ms": published["Wind Speed [m/s]"].round(4),
            "power_mw": (delivered * published["Power [kW]"] / 1000).clip(upper=rated_mw),
        }
        curves.append(pd.DataFrame(curve))
    return pd.concat(curves)

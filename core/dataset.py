"""A result's layers as a gridded dataset that follows the CF conventions."""

from collections.abc import Iterable
from importlib.metadata import version

import numpy as np
import xarray as xr
from pyproj import CRS

from .cell_layers import QUANTITIES
from .gridding import to_grid, window_around
from .result import Result


def to_dataset(result: Result, layers: Iterable[str]) -> xr.Dataset:
    """Cropped to the result's cells; NaN on land and outside the region."""
    study = result.study
    window = window_around(study, result.province)
    variables = {}
    for name in layers:
        values = to_grid(study, result.cells, result.layer(name), window)
        units, long_name, _ = QUANTITIES[name]
        attributes = {"units": units, "long_name": long_name, "grid_mapping": "crs"}
        variables[name] = xr.Variable(("y", "x"), values, attributes)
    axes = {"x": study.grid.x_m(window.columns), "y": study.grid.y_m(window.rows)}
    coordinates = {
        axis: xr.Variable(
            axis,
            centres_m,
            {"units": "m", "standard_name": f"projection_{axis}_coordinate", "axis": axis.upper()},
        )
        for axis, centres_m in axes.items()
    }
    coordinates["crs"] = xr.Variable((), np.int32(0), CRS(study.grid.crs).to_cf())
    metadata = {
        "Conventions": "CF-1.8",
        "title": study.name,
        "source": f"Galeward {version('galeward')}",
        "scenario": result.scenario.model_dump_json(),
        "study_fingerprint": study.fingerprint,
        "provinces": "; ".join(province.name for province in study.provinces),
        "exclusion_layers": "; ".join(
            layer.name + (" (schematic)" if layer.schematic else "") for layer in study.exclusions
        ),
    }
    return xr.Dataset(variables, coordinates, metadata)

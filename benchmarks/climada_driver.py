"""Runs under CLIMADA's own interpreter: hourly steps and points in, peaks and seconds out.

It calls only CLIMADA's public interface, and imports nothing of Galeward.
"""
# mypy: disable-error-code="import-not-found"

import json
import sys
from collections.abc import Mapping
from importlib.metadata import version
from itertools import pairwise
from time import perf_counter
from typing import Any

import numpy as np
import xarray as xr
from climada.hazard import Centroids, TCTracks, TropCyclone
from numpy.typing import NDArray
from pathos.pools import ProcessPool


def track(number: int, steps: NDArray[np.void]) -> xr.Dataset:
    """In the layout that `TCTracks` documents. The labels play no part in the wind."""
    columns = {name: ("time", steps[name].copy()) for name in steps.dtype.names or ()}
    coordinates = {name: columns.pop(name) for name in ("time", "lat", "lon")}
    columns["time_step"] = ("time", np.ones(len(steps)))
    columns["basin"] = ("time", np.full(len(steps), "WP"))
    units = {"max_sustained_wind_unit": "kn", "central_pressure_unit": "mb"}
    labels = {"name": str(number), "sid": str(number), "orig_event_flag": True, "category": 0}
    return xr.Dataset(columns, coordinates, units | labels)


def main(given: Mapping[str, NDArray[Any]], answer_path: str) -> None:
    steps, options = given["steps"], json.loads(str(given["options"]))
    storms = [track(k, steps[a:b]) for k, (a, b) in enumerate(pairwise(given["starts"]))]
    centroids = Centroids(lat=given["latitude"], lon=given["longitude"])
    TropCyclone.from_tracks(TCTracks(storms[:1]), centroids, **options)  # Warms up.
    processes = int(given["processes"])
    pool = ProcessPool(nodes=processes) if processes > 1 else None
    tracks = TCTracks(storms)

    start = perf_counter()
    hazard = TropCyclone.from_tracks(tracks, centroids, pool=pool, **options)
    seconds = perf_counter() - start

    if pool:
        pool.close()
        pool.join()
    if not np.array_equal(hazard.centroids.coord, centroids.coord):
        raise RuntimeError("CLIMADA has reordered the points")
    by_point = hazard.intensity.tocsc()
    np.savez(
        answer_path,
        version=version("climada"),
        seconds=seconds,
        starts=by_point.indptr,
        storm=by_point.indices,
        peak_ms=by_point.data,
    )


if __name__ == "__main__":
    main(np.load(sys.argv[1]), sys.argv[2])

"""Sends a raster to the browser as its runs of filled pixels: most of a map is land."""

from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, CustomJS

from ..figures.raster import Raster
from ..painter import Update

_UNPACK = """
const {values, edges, frame} = packed.data
if (frame.length == 0) return
const [rows, columns, x, y, dw, dh] = frame[0]
const [filled, runs] = [new Float32Array(values[0]), edges[0]]
const pixels = new Float32Array(rows * columns).fill(NaN)
for (let k = 0, read = 0; k < runs.length; k += 2) {
  const length = runs[k + 1] - runs[k]
  pixels.set(filled.subarray(read, read += length), runs[k])
}
const image = Bokeh.require("core/util/ndarray").ndarray(pixels, {dtype: "float32", shape: [rows, columns]})
target.setv({data: {image: [image], x: [x], y: [y], dw: [dw], dh: [dh]}}, {sync: false, check_eq: false})
"""


class ImageLink:
    def __init__(self, renderer: Any, name: str) -> None:
        target = renderer.data_source
        target.update(name=name, data={key: [] for key in ("image", "x", "y", "dw", "dh")})
        self._packed = ColumnDataSource({"values": [], "edges": [], "frame": []})
        unpack = CustomJS(args={"packed": self._packed, "target": target}, code=_UNPACK)
        self._packed.js_on_change("data", unpack)
        renderer.tags = [self._packed]  # Brings it into the document.

    def showing(self, raster: Raster) -> Update:
        filled = ~np.isnan(raster.pixels.ravel())
        edges = np.flatnonzero(np.diff(filled, prepend=False, append=False)).astype(np.int32)
        west_m, south_m, east_m, north_m = raster.bounds_m
        frame = [*raster.pixels.shape, west_m, south_m, east_m - west_m, north_m - south_m]
        data = {"values": [raster.pixels.ravel()[filled]], "edges": [edges], "frame": [frame]}
        return lambda: setattr(self._packed, "data", data)

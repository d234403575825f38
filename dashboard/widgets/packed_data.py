"""Packs rasters and lines for the trip to the browser, which unpacks them for Bokeh.

Each travels as one array, since every array is a message of its own.
"""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, CustomJS
from numpy.typing import ArrayLike

from ..figures.raster import Raster
from .redrawing import Update

# The last image's memory is used again, as new memory is slow to come by.
_UNPACK_IMAGE = """
const {buffer} = packed.data.runs[0]
const [rows, columns, x, y, dw, dh, count] = packed.data.frame[0]
const [edges, filled] = [new Int32Array(buffer, 0, count), new Float32Array(buffer, 4 * count)]
const last = target.data.image[0]
const pixels = new Float32Array(last?.length == rows * columns ? last.buffer : rows * columns)
pixels.fill(NaN)
for (let k = 0, read = 0; k < count; k += 2) {
  pixels.set(filled.subarray(read, read += edges[k + 1] - edges[k]), edges[k])
}
const {ndarray} = Bokeh.require("core/util/ndarray")
const image = ndarray(pixels.buffer, {dtype: "float32", shape: [rows, columns]})
const data = {image: [image], x: [x], y: [y], dw: [dw], dh: [dh]}
target.setv({data}, {sync: false, check_eq: false})
"""
_UNPACK_LINES = """
const points = new Float32Array(packed.data.points[0].buffer)
const [x, y] = [points.subarray(0, points.length / 2), points.subarray(points.length / 2)]
const {ends, ...columns} = JSON.parse(packed.data.columns[0])
const split = all => ends.map((end, k) => all.subarray(ends[k - 1] ?? 0, end))
target.setv({data: {xs: split(x), ys: split(y), ...columns}}, {sync: false, check_eq: false})
"""


class PackedImage:
    """Sends only the runs of filled pixels: most of a map is land."""

    def __init__(self, renderer: Any, name: str) -> None:
        columns = ("image", "x", "y", "dw", "dh")
        self._packed = _link(renderer, name, columns, _UNPACK_IMAGE)

    def showing(self, raster: Raster) -> Update:
        filled = ~np.isnan(raster.pixels.ravel())
        edges = np.flatnonzero(np.diff(filled, prepend=False, append=False)).astype(np.int32)
        west_m, south_m, east_m, north_m = raster.bounds_m
        frame = [*raster.pixels.shape, west_m, south_m, east_m - west_m, north_m - south_m]
        runs = np.concatenate([edges, raster.pixels.ravel()[filled].astype("f4").view(np.int32)])
        data = {"runs": [runs], "frame": [[*frame, len(edges)]]}
        return lambda: setattr(self._packed, "data", data)


class PackedLines:
    """Sends nothing if the lines are those on screen."""

    def __init__(self, renderer: Any, name: str, columns: Sequence[str] = ()) -> None:
        self._packed = _link(renderer, name, ("xs", "ys", *columns), _UNPACK_LINES)
        self._sent: object = None

    def showing(self, xs: Sequence[ArrayLike], ys: Sequence[ArrayLike], **columns: Any) -> Update:
        points = np.concatenate([[], *xs, *ys]).astype(np.float32)
        ends = np.cumsum([np.size(part) for part in xs]).tolist()
        described = json.dumps({"ends": ends, **columns})
        data = {"points": [points], "columns": [described]}
        # Bokeh's own check would take lines parted by NaN for new ones every time.
        content = (points.tobytes(), described) if ends else None

        def update() -> None:
            # Only a change is unpacked, so data must not travel with the page itself.
            if self._packed.document and content != self._sent:
                self._packed.data, self._sent = data, content

        return update


def _link(renderer: Any, name: str, columns: Sequence[str], code: str) -> ColumnDataSource:
    target = renderer.data_source
    target.update(name=name, data={column: [] for column in columns})
    packed = ColumnDataSource()
    unpack = CustomJS(args={"packed": packed, "target": target}, code=code)
    packed.js_on_change("data", unpack)
    renderer.tags = [packed]  # Brings it into the document.
    return packed

"""Fields held on a longitude–latitude raster."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import Affine
from scipy import ndimage

from ..arrays import Floats


@dataclass(frozen=True, eq=False)
class Raster:
    """`transform` takes a pixel's corner, as column and row, to longitude and latitude."""

    values: Floats
    transform: Affine

    @classmethod
    def read(cls, path: Path) -> "Raster":
        with rasterio.open(path) as file:
            stored = file.read(1, masked=True).astype(float).filled(np.nan)
            return cls(stored * file.scales[0] + file.offsets[0], file.transform)

    def as_depth(self) -> "Raster":
        """Depth from elevation. Land becomes 0, so that a hill cannot lift the sea beside it."""
        return replace(self, values=np.maximum(-self.values, 0))

    def sample(self, longitude: Floats, latitude: Floats) -> Floats:
        """Bilinear between pixel centres; NaN off the raster."""
        to_pixel = np.reshape(~self.transform, (3, 3))
        column, row, _ = to_pixel @ [longitude, latitude, np.ones_like(longitude)]
        rows, columns = self.values.shape
        inside = (row >= 0) & (row <= rows) & (column >= 0) & (column <= columns)
        values = ndimage.map_coordinates(
            self.values, [row - 0.5, column - 0.5], order=1, mode="nearest"
        )
        return np.where(inside, values, np.nan)

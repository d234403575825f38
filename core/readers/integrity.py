"""Telling a whole GeoTIFF or NetCDF file from one that is cut off, without reading all of it."""

import math
import warnings
from pathlib import Path

from ..messages import InputError

TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def damaged(file: str) -> InputError:
    return InputError("{file} is damaged or cut off. Copy or download it again.", file=file)


def is_whole_geotiff(path: Path) -> bool:
    """Writers store the last pixel of the last band last."""
    import rasterio

    try:
        with warnings.catch_warnings(action="ignore"), rasterio.open(path, driver="GTiff") as file:
            rows, columns = file.shape
            file.read(file.count, window=((rows - 1, rows), (columns - 1, columns)))
    except (OSError, ValueError):
        return False
    return True


def is_whole_netcdf(path: Path) -> bool:
    """HDF5 checks its own length, but past the end of a classic file the library reads zeros."""
    import netCDF4

    try:
        with netCDF4.Dataset(path) as file:
            model = file.data_model
            if not model.startswith("NETCDF3"):
                return True
            needed = sum(math.prod(v.shape) * v.dtype.itemsize for v in file.variables.values())
    except (OSError, ValueError):
        return False
    return path.stat().st_size >= needed and (model == "NETCDF3_64BIT_DATA" or _maps_fully(path))


def _maps_fully(path: Path) -> bool:
    """SciPy maps each variable at its stated offset, so it misses not even the last byte."""
    from scipy.io import netcdf_file

    with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
        try:
            netcdf_file(stream, mmap=True).close()
        except (ValueError, TypeError, IndexError):
            return False
    return True

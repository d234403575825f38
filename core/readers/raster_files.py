"""One field of a GeoTIFF or NetCDF file, opened for reading window by window."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS
from pyproj.exceptions import CRSError, ProjError

from ..common.arrays import Floats
from ..common.messages import InputError
from .integrity import NETCDF_MARKS, TIFF_MARKS, is_whole_geotiff, is_whole_netcdf
from .projections import WGS84, no_projection, parse_crs
from .source import damaged

MONTHS = 12
_GDAL_CACHE_BYTES = 128 * 2**20
_LONGEST_AXIS = 10_000_000  # An empty axis takes no room in the file, whatever its length.
_DEGREE_NAMES = {"x": {"lon", "long", "longitude"}, "y": {"lat", "latitude"}}
_PLANE_NAMES = {
    "x": {"x", "easting", "projection_x_coordinate"},
    "y": {"y", "northing", "projection_y_coordinate"},
}
_DEGREE_UNITS = {"x": {"degrees_east", "degree_east"}, "y": {"degrees_north", "degree_north"}}


@dataclass(frozen=True, kw_only=True)
class Field:
    """`to_pixel` takes x and y to column and row, counted from the first pixel's outer corner.

    `read` takes slices of rows and columns and gives unpacked values, NaN for no data, averaged
    over `months`. `x_range` runs from edge to edge.
    """

    rows: int
    columns: int
    crs: CRS
    x_range: tuple[float, float]
    to_pixel: Callable[[Floats, Floats], tuple[Floats, Floats]]
    read: Callable[[slice, slice], Floats]
    attributes: Mapping[str, str]
    months: int


@contextmanager
def open_field(path: Path, variable: str | None, crs: str | None) -> Iterator[Field]:
    """`crs` overrides what the file says."""
    try:
        with path.open("rb") as file:
            mark = file.read(4)
    except OSError as error:
        raise InputError(
            "{file} cannot be read: {reason}.", file=path, reason=error.strerror
        ) from None
    if mark not in TIFF_MARKS + NETCDF_MARKS:
        raise InputError(
            "{file} is neither GeoTIFF nor NetCDF. Unpack it, or save it as one of these.",
            file=path.name,
        )
    given = parse_crs(crs, path.name) if crs else None
    opener = _geotiff if mark in TIFF_MARKS else _netcdf
    try:
        with opener(path.absolute(), variable, given) as field:
            yield field
    except ProjError:  # A projection that cannot be reached from WGS 84.
        raise no_projection(path.name) from None
    except (OSError, RuntimeError, UnicodeError) as error:
        raise damaged(path.name) from error


def _choose(file: str, variable: str | None, choices: Sequence[str]) -> int:
    if variable is None and len(choices) == 1:
        return 0
    if variable is None:
        raise InputError(
            '{file} holds several fields: {choices}. Choose one, as in variable = "{first}".',
            file=file,
            choices=", ".join(choices),
            first=choices[0],
        )
    if variable in choices:
        return choices.index(variable)
    raise InputError(
        '{file} has no variable "{variable}". It has: {choices}.',
        file=file,
        variable=variable,
        choices=", ".join(choices),
    )


def _unmasked(stored: Any) -> Floats:
    return np.asarray(np.ma.filled(stored.astype(float), np.nan))


@contextmanager
def _geotiff(path: Path, variable: str | None, crs: CRS | None) -> Iterator[Field]:
    import rasterio

    if not is_whole_geotiff(path):
        raise damaged(path.name)
    with warnings.catch_warnings(action="ignore"):  # A missing position is reported below.
        opened = rasterio.open(path, driver="GTiff")
    with rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_BYTES), opened as file:
        left, _, right, _ = file.bounds
        has_width = 0 < abs(right - left) < np.inf
        if file.transform.is_identity or file.transform.is_degenerate or not has_width:
            raise _no_grid(path.name)
        if not (crs or file.crs):
            raise no_projection(path.name)
        names = [name or str(band) for band, name in enumerate(file.descriptions, 1)]
        is_monthly = file.count == MONTHS and variable is None
        bands = range(MONTHS) if is_monthly else [_choose(path.name, variable, names)]
        inverse = np.reshape(~file.transform, (3, 3))

        def to_pixel(x: Floats, y: Floats) -> tuple[Floats, Floats]:
            column, row, _ = inverse @ [x, y, np.ones_like(x)]
            return column, row

        def read(rows: slice, columns: slice) -> Floats:
            window = ((rows.start, rows.stop), (columns.start, columns.stop))
            total = sum(
                _unmasked(file.read(band + 1, window=window, masked=True)) * file.scales[band]
                + file.offsets[band]
                for band in bands
            )
            return np.asarray(total / len(bands))

        tags = file.tags() | file.tags(bands[0] + 1)
        attributes = {key.removeprefix("NC_GLOBAL#"): value for key, value in tags.items()}
        if units := file.units[bands[0]]:
            attributes["units"] = units
        yield Field(
            rows=file.height,
            columns=file.width,
            crs=crs or parse_crs(file.crs.to_wkt(), path.name),
            x_range=(min(left, right), max(left, right)),
            to_pixel=to_pixel,
            read=read,
            attributes=attributes,
            months=len(bands),
        )


@contextmanager
def _netcdf(path: Path, variable: str | None, crs: CRS | None) -> Iterator[Field]:
    import netCDF4

    if not is_whole_netcdf(path):
        raise damaged(path.name)
    with netCDF4.Dataset(path) as file:
        vectors = [each for each in file.variables.values() if each.ndim == 1]
        axes = {each.dimensions[0]: each for each in vectors if _role(each)}
        fields = [
            each
            for each in file.variables.values()
            if sorted(_role(axes[name]) for name in each.dimensions if name in axes) == ["x", "y"]
            and np.issubdtype(each.dtype, np.number)
        ]
        if not fields:
            raise _no_grid(path.name)
        data = fields[_choose(path.name, variable, [each.name for each in fields])]
        roles = [_role(axes[name]) if name in axes else "" for name in data.dimensions]
        x, y = (axes[data.dimensions[roles.index(role)]] for role in "xy")
        crs = crs or _netcdf_crs(path.name, file, data, x)
        x_centres, y_centres = (_centres(path.name, axis, crs) for axis in (x, y))
        steps = _months(path.name, file, data, roles)

        def read(rows: slice, columns: slice) -> Floats:
            total: Floats | float = 0.0
            for step in range(steps):
                index = [
                    {"x": columns, "y": rows}.get(role, step % size)
                    for role, size in zip(roles, data.shape, strict=True)
                ]
                total = total + _unmasked(data[tuple(index)])
            mean = np.asarray(total / steps)
            return mean.T if roles.index("x") < roles.index("y") else mean

        x_edges = _with_edges(x_centres)
        yield Field(
            rows=len(y_centres),
            columns=len(x_centres),
            crs=crs,
            x_range=(x_edges.min(), x_edges.max()),
            to_pixel=lambda x, y: (_position(x, x_centres), _position(y, y_centres)),
            read=read,
            attributes=_attributes(file) | _attributes(data),
            months=steps,
        )


def _attributes(holder: Any) -> dict[str, str]:
    return {name: str(holder.getncattr(name)) for name in holder.ncattrs()}


def _labels(axis: Any) -> set[str]:
    said = _attributes(axis)
    labels = [axis.name, *(said.get(key, "") for key in ("standard_name", "units", "axis"))]
    return {label.lower() for label in labels}


def _role(axis: Any) -> str:
    for role in "xy":
        if _labels(axis) & (_DEGREE_NAMES[role] | _DEGREE_UNITS[role] | _PLANE_NAMES[role]):
            return role
    return ""


def _netcdf_crs(name: str, file: Any, data: Any, x: Any) -> CRS:
    if _labels(x) & (_DEGREE_NAMES["x"] | _DEGREE_UNITS["x"]):
        return CRS(WGS84)
    mapping = file.variables.get(_attributes(data).get("grid_mapping", "crs"))
    if mapping is None:
        raise no_projection(name)
    try:
        return CRS.from_cf({key: mapping.getncattr(key) for key in mapping.ncattrs()})
    except (CRSError, KeyError):
        raise no_projection(name) from None


def _centres(file: str, axis: Any, crs: CRS) -> Floats:
    if len(axis) > _LONGEST_AXIS or not np.issubdtype(axis.dtype, np.number):
        raise _no_grid(file)
    centres = _unmasked(axis[:])
    if crs.is_geographic and _role(axis) == "x":
        centres = np.unwrap(centres, period=360)
    elif _labels(axis) & {"km", "kilometers", "kilometres"}:
        centres = centres * 1000 / crs.axis_info[0].unit_conversion_factor
    steps = np.diff(centres)
    is_ordered = np.all(steps > 0) or np.all(steps < 0)
    if len(centres) < 2 or not is_ordered or np.isinf(centres).any():
        raise _no_grid(file)
    return centres


def _months(name: str, file: Any, data: Any, roles: list[str]) -> int:
    months = 1
    for dimension, size, role in zip(data.dimensions, data.shape, roles, strict=True):
        if role or size == 1:
            continue
        said = _attributes(file[dimension]) if dimension in file.variables else {}
        label = f"{dimension} {said.get('units', '')}".lower()
        is_time = any(word in label for word in ("time", "month", "since"))
        if size != MONTHS or not is_time or months > 1:
            raise InputError(
                '{file}: "{variable}" has {size} steps along "{dimension}". Only a single map or '
                "12 months can be used: save the mean, or the one level that you need.",
                file=name,
                variable=data.name,
                size=size,
                dimension=dimension,
            )
        months = MONTHS
    return months


def _with_edges(centres: Floats) -> Floats:
    first, last = 1.5 * centres[[0, -1]] - 0.5 * centres[[1, -2]]
    return np.concatenate([[first], centres, [last]])


def _position(coordinate: Floats, centres: Floats) -> Floats:
    """Pixels from the first edge, along an axis that may be uneven or descending."""
    pixels = np.concatenate([[0], np.arange(len(centres)) + 0.5, [len(centres)]])
    sign = np.sign(centres[1] - centres[0])
    return np.asarray(
        np.interp(sign * coordinate, sign * _with_edges(centres), pixels, np.nan, np.nan)
    )


def _no_grid(file: str) -> InputError:
    return InputError(
        "{file} holds no map with ordered x and y coordinates. Save it from a GIS as a GeoTIFF "
        "with its projection.",
        file=file,
    )

"""Tables of places, such as harbours and grid access points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from ..common.arrays import Floats
from ..common.messages import InputError, Message
from .account import NO_CORRECTIONS, Account, Corrections, RowRead
from .columns import LATITUDE, LONGITUDE, NAME
from .source import InputFile
from .table import Table
from .tables import read_table

if TYPE_CHECKING:
    from pyproj import CRS

_STRAY_SHARE = 0.02  # Published world lists hold the odd bad row, which should not bar the rest.
_ZONE_MARGIN_DEGREES = 3  # Surveys at sea run on past the edge of a projection's zone.
PLACE_COLUMNS = (
    replace(NAME, required=False),
    replace(LONGITUDE, blank_allowed=True),
    replace(LATITUDE, blank_allowed=True),
)
PROJECTED_COLUMNS = (PLACE_COLUMNS[0], *(replace(c, kind="number") for c in PLACE_COLUMNS[1:]))


@dataclass(frozen=True, eq=False)
class Points:
    """Degrees, with longitudes from -180 to 180. A name may be empty.

    `xy` holds the same points in the table's own projection, and `table` their rows.
    """

    names: tuple[str, ...]
    longitude: Floats
    latitude: Floats
    notes: tuple[Message, ...]
    account: Account
    xy: tuple[Floats, Floats]
    table: Table = field(repr=False)


def read_points(
    file: InputFile,
    keep: Mapping[str, Sequence[object]] | None = None,
    *,
    crs: "CRS | None" = None,
    corrections: Corrections = NO_CORRECTIONS,
) -> Points:
    """Rows without a position are left out, with a note. A projected `crs` allows metres."""
    projection = crs if crs is not None and crs.is_projected else None
    table = read_table(
        file,
        PLACE_COLUMNS if projection is None else PROJECTED_COLUMNS,
        keep=keep,
        skip_bad_rows=True,
        max_bad_share=_STRAY_SHARE,
        corrections=corrections,
    )
    notes = list(table.notes)
    unplaced = np.isnan(table["longitude"]) | np.isnan(table["latitude"])
    if unplaced.all():
        raise InputError("{file} has no row with both longitude and latitude.", file=file.name)
    if unplaced.any():
        notes.append(
            Message(
                "{file}: rows left out for lack of a position: {count:,}. The first is row {row}.",
                file=file.name,
                count=int(unplaced.sum()),
                row=int(table.row_numbers[unplaced][0]),
            )
        )
        table = table.where(~unplaced)
    if projection is None:
        x = table["longitude"]
        xy = degrees = np.where(x > 180, x - 360, x), table["latitude"]
    else:
        xy, degrees = unprojected(table, projection, notes)
    account = table.account()
    first_rows = tuple(
        RowRead(row.number, row.values, (float(x), float(y)))
        for row, x, y in zip(account.first_rows, *degrees, strict=False)
    )
    names = tuple(table["name"]) if "name" in table else ("",) * len(table)
    return Points(names, *degrees, tuple(notes), replace(account, first_rows=first_rows), xy, table)


def unprojected(
    table: Table, crs: "CRS", notes: list[Message]
) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
    """Easting and northing, then degrees. Chinese surveys call the northing X."""
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    x, y = table["longitude"], table["latitude"]
    cause = Message(
        "{x:g}, {y:g} does not fit the projection {crs}. Give the right one with crs.",
        x=float(x[0]),
        y=float(y[0]),
        crs=crs.name,
    )
    try:
        transform = Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True).transform
    except ProjError:
        raise table.error(0, cause) from None
    written, swapped = transform(x, y), transform(y, x)
    if not _in_zone(crs, *written) and _in_zone(crs, *swapped):
        notes.append(
            Message(
                "{file}: {column!r} was read as the northing, as only then do the points lie in "
                "the projection's zone.",
                file=table.name,
                column=table.header("longitude"),
            )
        )
        return (y, x), swapped
    if not _in_zone(crs, *written):
        notes.append(table.error(0, cause).message)
    if not np.isfinite(written).all():
        raise table.error(0, cause)
    return (x, y), written


def _in_zone(crs: "CRS", longitude: Floats, latitude: Floats) -> bool:
    """Whether most points lie where the projection is meant to be used."""
    west, south, east, north = crs.area_of_use.bounds if crs.area_of_use else (-180, -90, 180, 90)
    margin = _ZONE_MARGIN_DEGREES
    width = (east - west) % 360 or 360
    eastward = (np.nan_to_num(longitude, posinf=0, neginf=0) - west + margin) % 360
    inside = (eastward <= width + 2 * margin) & (latitude >= south - margin)
    return bool(np.mean(inside & (latitude <= north + margin)) > 0.5)

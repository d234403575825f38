"""Tracks as a plain table, one row for each fix."""

import numpy as np

from ...common.arrays import Floats
from ...common.messages import InputError, Message
from ...hazard.vortex import AMBIENT_HPA, pressure_deficit_hpa
from ...model.tracks import hours_since_1970
from ..account import Corrections
from ..columns import LATITUDE, LONGITUDE, TIME, Column, squash
from ..source import InputFile
from ..table import Table
from ..tables import read_table
from ..units import METRES_PER_SECOND, factor_of
from ..wind_remarks import averaging_minutes, height_m
from ..words import headings
from .fixes import (
    NAUTICAL_MILE_KM,
    PRESSURE_LIMITS_HPA,
    FileStorms,
    Storm,
    fix_array,
    rows_by_storm,
    year_of,
)
from .winds import AVERAGING_FACTORS, HIGHEST_WIND_MS, WIND_UNITS_MS, unit_named

_RADIUS_UNITS_KM = {"km": 1.0, "公里": 1.0, "千米": 1.0, "m": 0.001} | dict.fromkeys(
    ("nm", "nmi", "nmile", "海里"), NAUTICAL_MILE_KM
)
_USUAL_MINUTES = _USUAL_HEIGHT_M = 10


def _is_acted_on(remark: str) -> bool:
    minutes = averaging_minutes(remark)
    return minutes in AVERAGING_FACTORS if minutes else bool(height_m(remark))


POSITION = (LONGITUDE, LATITUDE)
COLUMNS = (
    Column("id", headings("track_id"), "text"),
    TIME,
    *POSITION,
    Column(
        "wind",
        headings("track_wind"),
        blank_allowed=True,
        units=METRES_PER_SECOND,
        understands=_is_acted_on,
    ),
    Column("name", headings("track_name"), "text", required=False),
    Column("season", required=False),
    Column("pressure", headings("track_pressure"), required=False),
    Column("rmax", headings("track_rmax"), required=False, units=_RADIUS_UNITS_KM),
)

_MAX_BAD_SHARE, _MAX_BAD_ROWS = 0.02, 20
_NEW_STORM_AFTER_H = 30 * 24
_TELLING_DEFICIT_HPA = 15
_SAMPLED_FIXES = 2_000
# Knots read as m/s imply 2.8 times the true pressure deficit; the reverse mistake, 0.36 times.
_DEFICIT_RATIO_LIMITS = (0.42, 2.0)
_RARE_PEAK_MS, _RARE_SHARE = 90, 0.1


def read(file: InputFile, wind_unit: str | None, corrections: Corrections) -> FileStorms:
    """An id met again after a long gap is a new storm. Implausible winds raise InputError."""
    table = read_table(
        file,
        COLUMNS,
        skip_bad_rows=True,
        max_bad_share=_MAX_BAD_SHARE,
        max_bad_rows=_MAX_BAD_ROWS,
        corrections=corrections,
    )
    found = FileStorms([], notes=list(table.notes))
    unit = _wind_unit(table, wind_unit, found.notes)
    table = _possible_rows(table, unit, found.notes)
    time_h = hours_since_1970(table["time"])
    fixes = fix_array(
        len(table),
        time_h=time_h,
        longitude=table["longitude"],
        latitude=table["latitude"],
        wind_ms=table["wind"] * WIND_UNITS_MS[unit],
        averaging_minutes=_averaging_minutes(table, found.notes),
        pressure_hpa=_pressure_hpa(table),
        rmax_km=_rmax_km(table),
    )
    found.account = table.account(
        {
            "time": (table["time"], "UTC"),
            "wind": (fixes["wind_ms"], "m/s"),
            "pressure": (fixes["pressure_hpa"], "hPa"),
            "rmax": (fixes["rmax_km"], "km"),
        }
    )
    if len(left_out := found.account.rows_left_out) > 1:
        listed = ", ".join(map(str, left_out[: 2 * _MAX_BAD_ROWS]))
        found.notes.append(
            Message("{file}: the rows left out are {rows}.", file=file.name, rows=listed)
        )
    for same_id in rows_by_storm(table["id"].astype(str), time_h):
        gaps = np.flatnonzero(np.diff(time_h[same_id]) > _NEW_STORM_AFTER_H)
        for rows in np.split(same_id, gaps + 1):
            name = next(filter(None, table["name"][rows]), "") if "name" in table else ""
            stated = table["season"][rows[0]] if "season" in table else np.nan
            season = int(stated) if np.isfinite(stated) else year_of(time_h[rows[0]])
            found.storms.append(Storm(str(table["id"][rows[0]]), str(name), season, fixes[rows]))
    if not _plausible(fixes["wind_ms"], fixes["pressure_hpa"], found.storms):
        error = InputError(
            "{file}: read as {unit}, the winds are too strong for cyclones or do not fit the "
            "pressures. State the right unit, as in the header “wind (kt)”: m/s, kt, km/h or mph.",
            file=file.name,
            unit=unit,
        )
        raise table.refusal(error)
    return found


def _wind_unit(table: Table, chosen: str | None, notes: list[Message]) -> str:
    written = table.unit("wind")
    in_header, asked = unit_named(written), unit_named(chosen or "")
    if in_header and asked and in_header != asked:
        raise InputError(
            "{file}: the header gives winds in {written}, but {asked} was chosen. Correct one.",
            file=table.name,
            written=in_header,
            asked=asked,
        )
    if unit := in_header or asked:
        return unit
    if written:
        raise _unknown_unit(table, "wind", "m/s, kt, km/h, mph")
    notes.append(Message("{file} states no wind unit, so m/s was assumed.", file=table.name))
    return "m/s"


def _averaging_minutes(table: Table, notes: list[Message]) -> float:
    """Also notes a height other than the usual one. The table reader notes other remarks."""
    remarks = table.remarks("wind")
    if (height := height_m(*remarks)) and round(height) != _USUAL_HEIGHT_M:
        notes.append(
            Message(
                "{file}: the header gives winds at {height:g} m, but they are used as winds at "
                "10 m. Give a wind factor to convert them.",
                file=table.name,
                height=height,
            )
        )
    minutes = averaging_minutes(*remarks)
    if minutes is None or minutes not in AVERAGING_FACTORS:
        return _USUAL_MINUTES
    notes.append(
        Message(
            "{file}: the header gives winds as {minutes:g}-minute means.",
            file=table.name,
            minutes=minutes,
        )
    )
    return minutes


def _possible_rows(table: Table, unit: str, notes: list[Message]) -> Table:
    """Without the few rows whose wind or pressure no cyclone has. InputError if there are more."""
    low, high = PRESSURE_LIMITS_HPA
    pressure = _pressure_hpa(table)
    too_strong = table["wind"] * WIND_UNITS_MS[unit] > HIGHEST_WIND_MS
    wrong = too_strong | ((pressure > 0) & ((pressure < low) | (pressure > high)))
    if not wrong.any():
        return table
    if too_strong[first := np.argmax(wrong)]:
        error = table.out_of_range(first, "wind")
    else:
        cause = Message(
            "{value:g} is not a central pressure in hPa. Leave unknown pressures blank.",
            value=float(table["pressure"][first]),
        )
        error = table.error(first, cause)
    if (count := int(wrong.sum())) > _MAX_BAD_ROWS or count >= _MAX_BAD_SHARE * len(table):
        raise error
    notes.append(
        Message(
            "Rows left out as unreadable: {count:,}. The first: {cause}",
            count=count,
            cause=error.message,
        )
    )
    return table.where(~wrong)


def _pressure_hpa(table: Table) -> Floats:
    given = table["pressure"] if "pressure" in table else np.full(len(table), np.nan)
    in_pascals = given >= PRESSURE_LIMITS_HPA[0] * 100  # Only pascals run so high.
    return np.where(in_pascals, given / 100, given)


def _rmax_km(table: Table) -> Floats | float:
    if "rmax" not in table:
        return np.nan
    nautical = squash(table.header("rmax")).endswith(("nm", "nmi"))
    factor = factor_of(table, "rmax", _RADIUS_UNITS_KM) or (NAUTICAL_MILE_KM if nautical else 1.0)
    return np.asarray(table["rmax"] * factor)


def _unknown_unit(table: Table, key: str, choices: str) -> InputError:
    return InputError(
        "{file}: the unit of “{column}” is not known. Use one of: {choices}.",
        file=table.name,
        column=table.header(key),
        choices=choices,
    )


def _plausible(wind_ms: Floats, pressure_hpa: Floats, storms: list[Storm]) -> bool:
    """By the wind-pressure relation where there are deep lows, else by the storms' peaks."""
    deficit_hpa = AMBIENT_HPA - pressure_hpa
    telling = np.flatnonzero(
        (wind_ms > 0) & (pressure_hpa > 0) & (deficit_hpa >= _TELLING_DEFICIT_HPA)
    )
    if len(telling):
        sample = telling[:: len(telling) // _SAMPLED_FIXES + 1]
        implied = [pressure_deficit_hpa(wind, np.nan, AMBIENT_HPA) for wind in wind_ms[sample]]
        low, high = _DEFICIT_RATIO_LIMITS
        return bool(low < np.median(implied / deficit_hpa[sample]) < high)
    extreme = sum(bool((storm.fixes["wind_ms"] > _RARE_PEAK_MS).any()) for storm in storms)
    return extreme <= _RARE_SHARE * len(storms)

"""A turbine from a table of wind speed and power."""

from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, read_only
from ..common.messages import InputError, Message
from ..model.turbine import Turbine
from .account import NO_CORRECTIONS, Account, Corrections
from .columns import Column
from .file_kinds import refuse_wrong_kind
from .source import InputFile
from .table import Table
from .tables import read_table
from .units import MEGAWATTS, METRES, METRES_PER_SECOND, factor_of
from .words import headings

_COLUMNS = (
    Column("wind", headings("curve_wind"), units=METRES_PER_SECOND),
    Column("power", headings("curve_power"), units=MEGAWATTS),
    Column("rated", headings("curve_rated"), required=False, units=MEGAWATTS),
    Column("hub_height", headings("curve_hub_height"), required=False, units=METRES),
    Column("rotor_diameter", headings("curve_rotor"), required=False, units=METRES),
    Column("turbine", headings("curve_turbine"), "text", required=False),
)
_OWN_USE_SHARE = 0.03  # Our assumption: the most of its peak that an idle turbine draws.
_RATED_RANGE_MW = (0.1, 50.0)  # Under a factor of 1000 wide, so size alone tells W, kW and MW.
_FULL_POWER_BY_MS = 18.0  # Turbines reach full power at 10 to 16 m/s.
_HIGHEST_WIND_MS = 100.0
_SPECIFIC_POWER_W_M2 = 5e6 / (np.pi * 63**2)  # The NREL 5 MW turbine (Jonkman et al. 2009).


class PowerCurve(NamedTuple):
    turbine: Turbine
    notes: tuple[Message, ...]
    account: Account


def read_power_curve(
    file: InputFile,
    *,
    key: str,
    hub_height_m: float | None = None,
    rotor_diameter_m: float | None = None,
    rated_mw: float | None = None,
    corrections: Corrections = NO_CORRECTIONS,
) -> PowerCurve:
    """Arguments win over columns. Of several turbines in one table, `key` picks one.

    Unstated, the rating is the curve's peak and the rotor is scaled from the NREL 5 MW turbine.
    """
    refuse_wrong_kind(file, "table")
    table = _rows_of(read_table(file, _COLUMNS, corrections=corrections), key)
    wind_ms, power_mw = _curve(table)
    peak_mw = float(power_mw.max())
    if rated_mw is None:
        stated = _constant(table, "rated")
        rated_mw = peak_mw if stated is None else stated * _to_megawatts(table, "rated")
    if not 0.9 * rated_mw <= peak_mw <= 1.1 * rated_mw:
        raise InputError(
            "{file}: the curve peaks at {peak:g} MW, but the rated power is {rated:g} MW.",
            file=file.name,
            peak=peak_mw,
            rated=rated_mw,
        )
    hub_height_m = _length_m(table, "hub_height", hub_height_m)
    if hub_height_m is None:
        raise InputError("{file}: give the turbine's hub height, as hub_height_m.", file=file.name)
    rotor_diameter_m = _length_m(table, "rotor_diameter", rotor_diameter_m) or float(
        2 * np.sqrt(rated_mw * 1e6 / _SPECIFIC_POWER_W_M2 / np.pi)
    )
    turbine = Turbine(
        key, rated_mw, hub_height_m, rotor_diameter_m, read_only(wind_ms), read_only(power_mw)
    )
    notes = table.notes
    if len(idle := table.row_numbers[table["power"] < 0]):
        note = Message(
            "{file}: a small negative power, the turbine's own use, was read as 0: "
            "rows {rows:.80}.",
            file=file.name,
            rows=", ".join(map(str, idle[:40])),
        )
        notes = (*notes, note)
    measures = {"wind": (_wind_ms(table), "m/s"), "power": (_power_mw(table), "MW")}
    return PowerCurve(turbine, notes, table.account(measures))


def _rows_of(table: Table, key: str) -> Table:
    names = sorted(set(table["turbine"]) - {""}) if "turbine" in table else []
    if len(names) < 2:
        return table
    if key not in names:
        raise InputError(
            "{file} holds several turbines. Name yours as one of: {choices:.300}.",
            file=table.name,
            choices=", ".join(names),
        )
    return table.where(table["turbine"] == key)


def _wind_ms(table: Table) -> Floats:
    return np.asarray(table["wind"] * (factor_of(table, "wind", METRES_PER_SECOND) or 1.0))


def _power_mw(table: Table) -> Floats:
    return np.asarray(np.maximum(table["power"], 0) * _to_megawatts(table, "power"))


def _curve(table: Table) -> tuple[Floats, Floats]:
    least = -_OWN_USE_SHARE * max(table["power"].max(), 0)
    for index in np.flatnonzero((table["wind"] < 0) | (table["power"] < least))[:1]:
        raise table.error(index, Message("a value is negative."))
    # However the rows are ordered, a step goes up before full power is reached, and down after.
    is_rising = table["wind"] < table["wind"][table["power"] == table["power"].max()].min()
    order = np.lexsort((np.where(is_rising, table["power"], -table["power"]), table["wind"]))
    wind_ms, power_mw = _wind_ms(table)[order], _power_mw(table)[order]
    for index in order[wind_ms > _HIGHEST_WIND_MS][:1]:
        raise table.out_of_range(index, "wind")
    repeated = np.diff(wind_ms) == 0
    # The same speed twice is a step, as at cut-in and cut-out, only if one power is zero.
    clashing = repeated & (np.diff(power_mw) != 0) & (power_mw[1:] * power_mw[:-1] > 0)
    for index in order[1:][clashing][:1]:
        raise table.error(index, Message("this wind speed is listed before with another power."))
    if len(np.unique(wind_ms)) < 3:
        raise InputError("{file}: a power curve needs at least three wind speeds.", file=table.name)
    full = int(np.argmax(power_mw >= 0.95 * power_mw.max()))
    if wind_ms[full] > _FULL_POWER_BY_MS:
        cause = Message(
            "full power comes only at {speed:g} m/s. If the speeds are in knots or km/h, "
            "say so in the header.",
            speed=float(wind_ms[full]),
        )
        raise table.error(order[full], cause)
    if wind_ms[-1] < _FULL_POWER_BY_MS and power_mw[-1] > 0:
        cause = Message(
            "the curve ends at {speed:g} m/s. Continue it to the speed at which the turbine stops.",
            speed=float(wind_ms[-1]),
        )
        raise table.error(order[-1], cause)
    return wind_ms, power_mw


def _to_megawatts(table: Table, key: str) -> float:
    peak = float(np.nanmax(table[key]))
    stated = factor_of(table, key, MEGAWATTS)
    low, high = _RATED_RANGE_MW
    # A curve that peaks at exactly 1 with no unit is a share of the rating.
    for factor in [stated] if stated else [1.0, 1e-3, 1e-6] if peak != 1 else []:
        if low <= peak * factor <= high:
            return factor
    cause = Message(
        "{value:g} under {column!r} is not a turbine's power. State kW or MW in the header.",
        value=peak,
        column=table.header(key),
    )
    raise table.error(np.nanargmax(table[key]), cause)


def _constant(table: Table, key: str) -> float | None:
    """The one value of a column, which may be written in just one row."""
    filled = np.flatnonzero(~np.isnan(table[key])) if key in table else np.empty(0, int)
    if not len(filled):
        return None
    values = table[key][filled]
    for index in filled[values != values[0]][:1]:
        cause = Message("{column!r} differs from the rows above.", column=table.header(key))
        raise table.error(index, cause)
    return float(values[0])


def _length_m(table: Table, key: str, given_m: float | None) -> float | None:
    if given_m is None and (stated := _constant(table, key)) is not None:
        given_m = stated * (factor_of(table, key, METRES) or 1.0)
    if given_m is not None and not 10 <= given_m <= 500:
        raise InputError(
            "{file}: {name}_m is {value:g}, but must lie between 10 and 500.",
            file=table.name,
            name=key,
            value=given_m,
        )
    return given_m

"""One anemometer file's samples, through the table reader, a piece at a time."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...common.arrays import Flags, Floats, Integers
from ...common.messages import InputError, Message
from ..account import Account, ColumnError, Corrections
from ..columns import TIME, Column, bare_heading
from ..sheets import Header, find_headers, sheets_of
from ..source import InputFile, is_zip
from ..spread import is_part, parts_of, present_in
from ..table import Table
from ..tables import read_table
from ..text import decode
from ..units import METRES_PER_SECOND, factor_of
from ..values import PLAIN_NUMBER
from ..wind_remarks import averaging_minutes, height_m
from ..words import headings
from .flags import bad_samples
from .timing import SECOND_US, spread_within_stamps

PIECE_BYTES = 12_000_000
_OPENING_BYTES = 200_000
_SAMPLED_ROWS = 2_000
_MAX_BAD_SHARE = 0.1
_MICROSECONDS = {"s": 1e6, "sec": 1e6, "seconds": 1e6, "秒": 1e6, "ms": 1e3, "min": 6e7, "h": 3.6e9}
_WIND_UNITS = {**METRES_PER_SECOND, "cm/s": 0.01}
_DEGREES = {**dict.fromkeys(("deg", "degree", "degrees", "度"), 1.0), "rad": 180 / np.pi}
_UNIX_TIMES_US = (1e14, 5e15)  # 1973 to 2128.
_LONGEST_US = 1e16  # Three centuries either side of 1970.
_LARGEST_MS = 1e6  # A fill value may be too large to store; it is dropped later.


def _wind(key: str, synonyms: tuple[str, ...], units: dict[str, float]) -> Column:
    def is_height(remark: str) -> bool:
        return bool(height_m(remark)) and not averaging_minutes(remark)

    return Column(key, synonyms, blank_allowed=True, units=units, understands=is_height)


def _component(letter: str, axis: str, *synonyms: str) -> Column:
    forms = ("wind {}", "{} wind", "{} component", "{}分量", "{}风速", "风速{}", "{}方向风速")
    names = [form.format(name) for name in (letter, axis) for form in forms]
    return _wind(letter, (f"u{axis}", f"v{axis}", *synonyms, *names), _WIND_UNITS)


_TIME = replace(
    TIME,
    synonyms=(*TIME.synonyms, "seconds", "sec", "elapsed", "elapsed time", "秒", "采样时间", "t"),
)
_COMPONENTS = (
    _component("u", "x", "eastward wind", "纬向风", "纬向风速", "东西风速", "纵向风速"),
    _component("v", "y", "northward wind", "经向风", "经向风速", "南北风速", "横向风速"),
)
_POLAR = (
    _wind("speed", headings("mast_speed"), _WIND_UNITS),
    _wind("direction", headings("mast_direction"), _DEGREES),
)
_OPTIONAL = (
    replace(
        _component("w", "z", "upward wind", "vertical wind", "垂直风速", "垂向风速", "垂直风"),
        required=False,
    ),
    Column("flag", headings("mast_flag"), required=False),
)


@dataclass(frozen=True)
class Layout:
    """`dated` times count from 1970. `compass` winds came as speed and direction."""

    dated: bool
    compass: bool


@dataclass(eq=False)
class Samples:
    """In the file's order. `wind_ms` has the rows u, v and w."""

    name: str
    layout: Layout
    time_us: Integers
    wind_ms: Floats
    flagged: Flags
    notes: list[Message]
    account: Account


def find_columns(file: InputFile, corrections: Corrections) -> tuple[Header, tuple[Column, ...]]:
    """The header, and the columns to ask for. InputError if this is no anemometer's table."""
    opening = file
    if file.size > _OPENING_BYTES and _splits_at_lines(file):
        opening = InputFile.from_bytes(file.name, file.head(_OPENING_BYTES).rpartition(b"\n")[0])
    sheets = sheets_of(opening)
    refusals: list[InputError] = []
    chosen = {role for role, heading in corrections.columns if heading}
    for winds in (_POLAR,) if chosen & {"speed", "direction"} else (_COMPONENTS, _POLAR):
        time, *others = corrections.applied_to((_TIME, *winds, *_OPTIONAL))
        try:
            header = find_headers(opening, sheets, (time, *others))[0]
        except InputError as error:
            # Ask for what is missing from the pair that the file half has.
            half_there = isinstance(error, ColumnError) and present_in(error.headings, others[:2])
            refusals.insert(0 if half_there else len(refusals), error)
            continue
        if _counts_seconds(header, time):
            time = replace(time, kind="number", understands=None)
        return header, (time, *others)
    raise refusals[0]


def read_samples(
    file: InputFile,
    header: Header,
    columns: tuple[Column, ...],
    corrections: Corrections,
    advance: Callable[[int], None],
) -> Samples:
    """`advance` is told the bytes of each piece."""
    accounts: list[Account] = []
    left_out: list[int] = []
    arrays: list[tuple[NDArray[Any], ...]] = []
    notes: dict[str, Message] = {}
    for piece, rows_before in _pieces(file, header):
        advance(piece.size)
        try:
            table = read_table(
                piece,
                columns,
                skip_bad_rows=True,
                max_bad_share=_MAX_BAD_SHARE,
                corrections=corrections,
            )
            flags = table["flag"] if "flag" in table else np.full(len(table), np.nan)
            arrays.append((_time_us(table), _wind_ms(table), flags))
        except InputError as error:
            error.message = _renumbered(error.message, rows_before)
            raise
        accounts.append(table.account())
        left_out += [row + rows_before for row in accounts[-1].rows_left_out]
        found = [_renumbered(note, rows_before) for note in (*table.notes, *_on_heights(table))]
        notes |= {str(note): note for note in found}
    time_us, wind_ms, flags = (np.concatenate(parts, -1) for parts in zip(*arrays, strict=True))
    flagged, note = bad_samples(flags)
    if not np.isnan(flags).all():
        notes[str(note)] = note
    if np.isnan(wind_ms[2]).all():
        wind_ms[2] = 0
        note = Message("{file} has no vertical wind, so 0 is assumed.", file=file.name)
        notes[str(note)] = note
    steps = np.diff(time_us)
    if (steps < 0).sum() > (steps > 0).sum():  # Newest first.
        time_us, wind_ms, flagged = time_us[::-1], wind_ms[:, ::-1], flagged[::-1]
    if (spread_us := spread_within_stamps(time_us)) is not None:
        time_us = spread_us
        note = Message("{file}: rows that share a time were spaced evenly.", file=file.name)
        notes[str(note)] = note
    dated = columns[0].kind == "time" or _UNIX_TIMES_US[0] < time_us[0] < _UNIX_TIMES_US[1]
    layout = Layout(bool(dated), "speed" in table)
    account = replace(accounts[0], row_count=len(time_us), rows_left_out=tuple(left_out))
    return Samples(file.name, layout, time_us, wind_ms, flagged, list(notes.values()), account)


def _on_heights(table: Table) -> list[Message]:
    winds = [key for key in ("u", "v", "w", "speed", "direction") if key in table]
    heights = dict.fromkeys(filter(None, (height_m(*table.remarks(key)) for key in winds)))
    note = Message(
        "The header says that the wind was measured at {heights}. "
        "Check that the instrument's height is set to match.",
        heights=", ".join(f"{height:g} m" for height in heights),
    )
    return [note] if heights else []


def _counts_seconds(header: Header, time: Column) -> bool:
    """Whether times are plain numbers, other than a date, a clock or a spreadsheet's days."""
    fits = [(rank, at) for at, name in enumerate(header.names) if (rank := time.rank(name))]
    if not fits:
        return False
    _, at = min(fits)
    rows = list(islice(header.sheet.rows(), header.last_row, header.last_row + _SAMPLED_ROWS))
    cells = [row[at].strip(" '=\"") for row in rows if at < len(row) and row[at].strip()]
    if parts_of(time, at, header.names, rows) and (
        is_part(bare_heading(header.names[at])) or _is_clock(cells)
    ):
        return False
    cells = cells[:100]
    plain = [cell for cell in cells if PLAIN_NUMBER.fullmatch(cell)]
    if len(plain) <= len(cells) / 2 or re.match(r"(?:19|20)\d{12}", plain[0]):
        return False
    numbers = [float(cell.replace(",", ".")) for cell in plain]
    return not (10_000 < numbers[0] < 80_000 and max(numbers) - min(numbers) < 0.9)


def _is_clock(cells: list[str]) -> bool:
    """Whether numbers are HHMMSS: they have leading zeros, or go from 59 straight to 100."""
    wholes = [found[0] for cell in cells if (found := re.match(r"\d{1,6}(?!\d)", cell))]
    numbers = np.array(wholes, np.int64)
    padded = any(len(whole) == 6 and whole[0] == "0" for whole in wholes)
    return bool((numbers % 100 < 60).all()) and (padded or len(set(numbers // 100)) > 1)


def _splits_at_lines(file: InputFile) -> bool:
    """Not a workbook, nor UTF-16, nor text with lone carriage returns."""
    opening = file.head(_OPENING_BYTES)
    return not is_zip(file) and b"\x00" not in opening and b"\n" in opening[1:]


def _pieces(file: InputFile, header: Header) -> Iterator[tuple[InputFile, int]]:
    """Tables that each repeat the header, and the rows of data before each. This bounds memory."""
    if file.size < 2 * PIECE_BYTES or is_zip(file):
        yield file, 0
        return
    if not _splits_at_lines(file):
        content = decode(file).encode()
        file = InputFile(file.name, len(content), None, content)
    with file.open() as stream:
        top = stream.readline()
        declares_separator = b"sep=" in top[:8].lower()  # That line is not counted as a row.
        top += b"".join(islice(stream, header.last_row - 1 + declares_separator))
        rows_before = 0
        while body := stream.read(PIECE_BYTES) + stream.readline():
            if file.size - stream.tell() < PIECE_BYTES / 2:
                body += stream.read()
            yield InputFile.from_bytes(file.name, top + body), rows_before
            rows_before += body.count(b"\n")


def _renumbered(message: Message, rows_before: int) -> Message:
    """With the rows of a piece as the whole file numbers them."""
    values = message.values
    for key, value in values.items():
        if isinstance(value, Message):
            _renumbered(value, rows_before)
        elif key in ("row", "rows") and rows_before:
            values[key] = ", ".join(str(int(row) + rows_before) for row in str(value).split(","))
    return message


def _time_us(table: Table) -> Integers:
    time = table["time"]
    if time.dtype.kind == "M":
        return time.astype(np.int64)
    time_us = time * (factor_of(table, "time", _MICROSECONDS) or SECOND_US)
    if (absurd := np.abs(time_us) > _LONGEST_US).any():
        cause = Message("{value:g} is too large for a time in seconds.", value=time[absurd][0])
        raise table.error(absurd.argmax(), cause)
    return np.asarray(np.rint(time_us), np.int64)


def _wind_ms(table: Table) -> Floats:
    def in_ms(key: str) -> Floats:
        return np.asarray(table[key] * (factor_of(table, key, _WIND_UNITS) or 1.0))

    if "speed" in table:
        speed_ms = in_ms("speed")
        from_deg = table["direction"] * (factor_of(table, "direction", _DEGREES) or 1.0)
        possible = (speed_ms >= 0) & (from_deg >= -180) & (from_deg <= 540)
        angle = np.radians(np.where(possible, from_deg, np.nan))
        u, v = -speed_ms * np.sin(angle), -speed_ms * np.cos(angle)
    else:
        u, v = in_ms("u"), in_ms("v")
    wind_ms = np.array([u, v, in_ms("w") if "w" in table else u * np.nan])
    return np.asarray(wind_ms.clip(-_LARGEST_MS, _LARGEST_MS), np.float32)

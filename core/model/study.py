"""A study: all that is known about a sea before any scenario is chosen."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..common.arrays import Flags, Floats, Integers, read_only
from ..common.memo import origin_of
from ..common.messages import InputError, Message
from .grid import Grid
from .hazard import Hazard
from .storm_record import StormRecord
from .tracks import Tracks
from .turbine import Turbine

if TYPE_CHECKING:
    from shapely import Geometry


@dataclass(frozen=True)
class Province:
    name: str
    name_zh: str
    plan_2015_gw: float | None = None
    plan_2020_gw: float | None = None
    plan_2025_gw: float | None = None
    plan_hours: float | None = None
    coal_benchmark_cny_kwh: float | None = None
    plan_2030_gw: float | None = None
    built_gw: float | None = None


@dataclass(frozen=True)
class Plan:
    """The targets that belong to no single province."""

    target_gw: float
    hours: float
    others_2015_gw: float | None = None
    others_2020_gw: float | None = None


@dataclass(frozen=True, eq=False)
class Exclusion:
    """`distance_km` runs from each cell's centre: 0 inside, infinite beyond the widest buffer.

    It is empty for a limit that a setting makes: see `supply/limits.py`.
    """

    key: str
    name: str
    name_zh: str
    schematic: bool
    buffer_km: float
    distance_km: Floats


@dataclass(frozen=True)
class Source:
    """Where one input came from, and how far to trust it. `role` says which input it is.

    Where a user corrected how a table is read, each column's role is paired with the heading, or
    the unit, that they chose.
    """

    role: str
    title: str
    title_zh: str
    publisher: str
    version: str
    licence: str
    resolution: str
    resolution_zh: str
    limits: str
    limits_zh: str
    credit: str
    schematic: bool = False
    columns_chosen: tuple[tuple[str, str], ...] = ()
    units_chosen: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Place:
    name: str
    name_zh: str
    x_m: float
    y_m: float


@dataclass(frozen=True, eq=False)
class Basemap:
    """What a map shows around the data, on the grid's projection. Outlines are WKB."""

    land_wkb: bytes
    province_lines_wkb: bytes
    province_labels: tuple[Place, ...]
    cities: tuple[Place, ...]

    @cached_property
    def land(self) -> "Geometry":
        import shapely

        return shapely.from_wkb(self.land_wkb)

    @cached_property
    def province_lines(self) -> "Geometry":
        import shapely

        return shapely.from_wkb(self.province_lines_wkb)


@dataclass(frozen=True, eq=False)
class Study:
    """Read-only arrays with one value per sea cell.

    Cells are ordered by province, then row, then column, so a province is one slice:
    `province_starts[k]` to `province_starts[k + 1]`. `archives` are the tracks one may switch to
    from `storms.tracks`; `notes` say what the build left out or fell back on.
    `mainland_km` is the distance that siting rules count, infinite beyond the widest buffer.
    `reserved` flags the waters that never meet a province's target. `fallback` says why the
    hazard is not the one that a scenario asked for, if it is not.
    """

    name: str
    name_zh: str
    fingerprint: str
    grid: Grid
    provinces: tuple[Province, ...]
    province_starts: Integers
    row: Integers
    column: Integers
    depth_m: Floats
    subsea_km: Floats
    land_km: Floats
    harbour_km: Floats
    mainland_km: Floats
    reserved: Flags
    mean_wind_ms: Floats
    wind_height_m: float
    exclusions: tuple[Exclusion, ...]
    hazard: Hazard
    turbines: tuple[Turbine, ...]
    plan: Plan
    basemap: Basemap
    sources: tuple[Source, ...]
    archives: tuple[Tracks, ...] = ()
    notes: tuple[Message, ...] = ()
    fallback: Message | None = None

    @property
    def storms(self) -> StormRecord:
        return self.hazard.record

    @property
    def cell_count(self) -> int:
        return len(self.row)

    @cached_property
    def has_reserved_sea(self) -> bool:
        return bool(self.reserved.any())

    @cached_property
    def cell_index(self) -> Integers:
        """The cell at each row and column of the grid, or -1."""
        if (origin := origin_of(self)) is not self:
            return origin.cell_index
        index = np.full((self.grid.rows, self.grid.columns), -1, np.int32)
        index[self.row, self.column] = np.arange(self.cell_count, dtype=np.int32)
        return read_only(index)

    def province_named(self, name: str) -> Province:
        """Find a province by its English name in any letter case, or by its Chinese name."""
        wanted = name.strip().casefold()
        for province in self.provinces:
            if wanted in (province.name.casefold(), province.name_zh):
                return province
        raise InputError(
            "There is no province {name!r}. Choose from: {choices}.",
            name=name,
            choices=", ".join(province.name for province in self.provinces),
        )

    def province_of(self, cell: int) -> Province:
        return self.provinces[int(np.searchsorted(self.province_starts, cell, side="right")) - 1]

    def cells_of(self, province: Province | None) -> slice:
        """A province's cells, or all of them."""
        if province is None:
            return slice(0, self.cell_count)
        index = self.provinces.index(province)
        return slice(int(self.province_starts[index]), int(self.province_starts[index + 1]))

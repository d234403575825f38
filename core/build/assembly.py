"""From inputs to a study. Nothing here is tied to one coast."""

from itertools import compress

import numpy as np
import shapely
from shapely import Geometry

from ..common.arrays import Floats, read_only
from ..common.messages import InputError, Message, Progress, no_progress
from ..hazard.recorded import recorded_hazard
from ..model.grid import Grid
from ..model.lattice import Lattice
from ..model.study import Exclusion, Study
from .area import find_area
from .basemap import build_basemap
from .geometry import covered_cells, distance_to_geometry_km, project, project_polygons
from .inputs import Sampler, StudyInputs, idle_notes, no_overlap
from .routes import find_routes
from .siting import mainland

MIN_DEPTH_M = 1.0


def build_study(
    inputs: StudyInputs, *, fingerprint: str = "", progress: Progress = no_progress
) -> Study:
    """`fingerprint` identifies the inputs. Progress shares follow the steps' usual durations."""
    progress(0.0, Message("Tracing the coast"))
    projection = Grid(inputs.crs, 0.0, 0.0, float(inputs.cell_km), rows=0, columns=0)
    land = project_polygons(projection, inputs.land)
    harbours_m = _points_m(projection, inputs.harbours, Message("harbours"))
    access_points_m = _points_m(projection, inputs.grid_access, Message("grid access points"))
    provinces = [project_polygons(projection, outline) for outline in inputs.provinces.values()]
    outline = None if inputs.area is None else project_polygons(projection, inputs.area)

    progress(0.05, Message("Dividing the sea among the provinces"))
    area = find_area(
        projection, land, provinces, inputs.reach_km, outline, inputs.province_tolerance_km
    )
    grid, row, column = area.grid, area.row, area.column
    has_cells = np.diff(area.province_starts) > 0
    with_sea = tuple(compress(inputs.provinces, has_cells))
    notes = list(inputs.notes)
    if without := [province.name for province in compress(inputs.provinces, ~has_cells)]:
        notes.append(
            Message("Left out, as they have no sea in the area: {names}.", names=", ".join(without))
        )
    if outline is not None and (dry_km2 := outline.intersection(land).area / 1e6) >= 1:
        notes.append(
            Message("{km2:,.0f} km² of the area is land or river, and is left out.", km2=dry_km2)
        )

    progress(0.32, Message("Sampling depth and wind"))
    positions = grid.unproject(grid.x_m(column), grid.y_m(row))
    depth_m = np.maximum(_sampled(inputs.depth_m, *positions, Message("depth")), MIN_DEPTH_M)
    mean_wind_ms = _sampled(inputs.mean_wind_ms, *positions, Message("mean wind"))

    # Before the steps that need kernels, which another process may be compiling meanwhile.
    progress(0.38, Message("Drawing the base map"))
    basemap = build_basemap(grid, land, inputs)

    routes = find_routes(area, harbours_m, access_points_m, part_of(progress, start=0.5, end=0.72))

    siting_land = mainland(land, project(grid, inputs.county_seats))
    is_reserved = covered_cells(grid, project(grid, inputs.reserved_waters))[row, column]

    exclusions = []
    for index, zone in enumerate(inputs.exclusions):
        share_done = 0.72 + 0.12 * index / len(inputs.exclusions)
        progress(share_done, Message("Measuring distances to excluded zones"))
        distance_km = distance_to_geometry_km(grid, row, column, project(grid, zone.geometry))
        if zone.file and np.isinf(distance_km).all():
            raise no_overlap(zone.file)
        if zone.file:
            notes += idle_notes(zone.file, zone.geometry, zone.buffer_km, distance_km)
        exclusions.append(
            Exclusion(
                key=zone.key,
                name=zone.name,
                name_zh=zone.name_zh,
                schematic=zone.schematic,
                buffer_km=zone.buffer_km,
                distance_km=_per_cell(distance_km),
            )
        )

    hazard = recorded_hazard(
        inputs.tracks,
        Lattice.build(grid, row, column),
        inputs.profile,
        part_of(progress, start=0.84, end=1.0),
    )
    return Study(
        name=inputs.name,
        name_zh=inputs.name_zh,
        fingerprint=fingerprint,
        grid=grid,
        provinces=with_sea,
        province_starts=read_only(np.unique(area.province_starts)),
        row=row,
        column=column,
        depth_m=_per_cell(depth_m),
        subsea_km=_per_cell(routes.subsea_km),
        land_km=_per_cell(routes.land_km),
        harbour_km=_per_cell(routes.harbour_km),
        mainland_km=_per_cell(distance_to_geometry_km(grid, row, column, siting_land)),
        reserved=read_only(is_reserved),
        mean_wind_ms=_per_cell(mean_wind_ms),
        wind_height_m=inputs.wind_height_m,
        exclusions=tuple(exclusions),
        hazard=hazard,
        turbines=inputs.turbines,
        plan=inputs.plan,
        basemap=basemap,
        sources=inputs.sources,
        archives=inputs.archives,
        notes=tuple(notes),
    )


def part_of(progress: Progress, *, start: float, end: float) -> Progress:
    """The Progress of a step that takes the whole from `start` to `end`."""
    return lambda share_done, step: progress(start + share_done * (end - start), step)


def _per_cell(values: Floats) -> Floats:
    return read_only(values.astype(np.float32))


def _points_m(projection: Grid, points: Geometry, what: Message) -> Floats:
    xy_m: Floats = shapely.get_coordinates(project(projection, points))
    if not len(xy_m):
        raise InputError("The study has no {what}. Give at least one.", what=what)
    return xy_m


def _sampled(sampler: Sampler, longitude: Floats, latitude: Floats, what: Message) -> Floats:
    values = sampler(longitude, latitude)
    missing = np.flatnonzero(~np.isfinite(values))
    if len(missing):
        raise InputError(
            "There is no {what} for {count:,} cells, such as the one at longitude {longitude:.2f}, "
            "latitude {latitude:.2f}. Use data that cover the whole study area.",
            what=what,
            count=len(missing),
            longitude=float(longitude[missing[0]]),
            latitude=float(latitude[missing[0]]),
        )
    return values

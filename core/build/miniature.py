"""A small piece of the bundled study, which runs the same kernels and is built in a moment."""

from dataclasses import replace

import shapely

from ..model.study import Study
from .assembly import build_study
from .bundled import bundled_inputs

# Off Jiangsu, with the shore that it is measured from.
_SEA = shapely.box(121.2, 33.0, 121.5, 33.3)
_SURROUNDINGS = 120.0, 32.0, 122.5, 34.3


def miniature_study() -> Study:
    """Its figures mean nothing, as the land, harbours and zones further off are left out."""
    inputs = bundled_inputs()

    def near(geometry: shapely.Geometry) -> shapely.Geometry:
        return shapely.clip_by_rect(geometry, *_SURROUNDINGS)

    provinces = {province: near(outline) for province, outline in inputs.provinces.items()}
    return build_study(
        replace(
            inputs,
            area=_SEA,
            land=near(inputs.land),
            map_land=None,
            provinces={key: outline for key, outline in provinces.items() if not outline.is_empty},
            province_lines=near(inputs.province_lines),
            exclusions=tuple(replace(x, geometry=near(x.geometry)) for x in inputs.exclusions),
        )
    )

"""Writers that give the same bytes for the same content."""

import gzip
import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

Feature = tuple[dict[str, str], Geometry]

DECIMALS = 4  # of a degree: about 10 m
# Short edges keep their course when a reader projects only the vertices.
LONGEST_EDGE_DEG = 0.25


def write_table(path: Path, table: pd.DataFrame) -> None:
    content = table.to_csv(index=False, lineterminator="\n", float_format="%g").encode()
    path.write_bytes(gzip.compress(content, mtime=0) if path.suffix == ".gz" else content)


def write_features(path: Path, features: Iterable[Feature]) -> None:
    """GeoJSON (RFC 7946), one feature to a line."""
    lines = ",\n".join(_feature_text(*feature) for feature in features)
    path.write_bytes(f'{{"type":"FeatureCollection","features":[\n{lines}\n]}}\n'.encode())


def _feature_text(properties: dict[str, str], geometry: Geometry) -> str:
    snapped = shapely.set_precision(geometry.segmentize(LONGEST_EDGE_DEG), 10.0**-DECIMALS)
    rounded = shapely.transform(snapped, lambda points: np.round(points, DECIMALS))
    shape = shapely.orient_polygons(rounded).__geo_interface__
    feature = {"type": "Feature", "properties": properties, "geometry": shape}
    return json.dumps(feature, ensure_ascii=False, separators=(",", ":"))

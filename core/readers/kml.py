"""The placemarks of a KML document, from all folders. Links and entities are never followed."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

import numpy as np
import shapely
from shapely import Geometry

from ..common.arrays import Floats
from ..common.messages import InputError, Message
from .layer import Layer, bad_geometry, check_vertices, columns_of, objects
from .projections import WGS84


def read_kml(file: str, texts: list[str]) -> Layer:
    """Attributes are `name`, `description`, `folder` and the extended data."""
    roots = [_parse(file, text) for text in texts]
    geometries: list[Geometry | None] = []
    records = []
    vertices = 0
    for folder, placemark in (each for root in roots for each in _placemarks(root)):
        try:
            parts = list(_shapes(placemark))
        except (ValueError, shapely.errors.ShapelyError):
            raise bad_geometry(file, len(geometries) + 1) from None
        vertices += shapely.get_num_coordinates(parts).sum()
        check_vertices(file, vertices)
        geometries.append(parts[0] if len(parts) == 1 else shapely.GeometryCollection(parts))
        record = {key: placemark.findtext(key) for key in ("name", "description")}
        record["folder"] = folder
        record |= {each.get("name", ""): each.findtext("value") for each in placemark.iter("data")}
        record |= {each.get("name", ""): each.text for each in placemark.iter("simpledata")}
        records.append({key: value for key, value in record.items() if value})
    notes = []
    if links := sum(len(root.findall(".//networklink")) for root in roots):
        if not geometries:
            raise InputError(
                "{file} only links to other files, and links are not followed. "
                "Save the places themselves as KML.",
                file=file,
            )
        notes.append(Message("{file}: {count} links were not followed.", file=file, count=links))
    return Layer(objects(geometries), columns_of(file, records), WGS84, tuple(notes))


def _parse(file: str, text: str) -> Element:
    """Tags lose their prefix and case: many writers use prefixes that they never declare."""

    def plain(tag: str) -> str:
        return tag.rpartition(":")[2].lower()

    def refuse_entity(*_: object) -> None:
        raise InputError(
            "{file} declares XML entities, which KML does not use. Save it again from a GIS.",
            file=file,
        )

    tree, parser = ElementTree.TreeBuilder(), expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, attributes: tree.start(plain(tag), attributes)
    parser.EndElementHandler = lambda tag: tree.end(plain(tag))
    parser.CharacterDataHandler = tree.data
    parser.EntityDeclHandler = refuse_entity
    body = text.lstrip()
    try:
        parser.Parse(body.rstrip("\x1a").encode(errors="replace"), True)
    except expat.ExpatError as error:
        raise InputError(
            "{file}, line {line}: the KML is cut off or mistyped here. Save or download it again.",
            file=file,
            line=error.lineno + text.count("\n", 0, len(text) - len(body)),
        ) from None
    return tree.close()


def _placemarks(root: Element) -> Iterator[tuple[str, Element]]:
    waiting = [("", root)]
    while waiting:
        folder, element = waiting.pop()
        if element.tag == "placemark":
            yield folder, element
            continue
        if element.tag == "folder":
            folder = element.findtext("name", "")
        waiting.extend((folder, child) for child in reversed(element))


def _shapes(placemark: Element) -> Iterator[Geometry]:
    waiting = [placemark]
    while waiting:
        element = waiting.pop()
        if element.tag == "point":
            yield from shapely.points(_positions(element))
        elif element.tag == "linestring":
            yield shapely.LineString(_positions(element))
        elif element.tag == "linearring":
            yield shapely.Polygon(_positions(element))
        elif element.tag == "polygon":
            (shell,) = map(_positions, element.findall("outerboundaryis/linearring"))
            holes = element.findall("innerboundaryis/linearring")
            yield shapely.Polygon(shell, [_positions(hole) for hole in holes])
        elif element.tag == "track":
            fixes = [(each.text or "").split() for each in element.findall("coord")]
            yield shapely.LineString(_numbers([fix for fix in fixes if fix]))
        else:
            waiting.extend(reversed(element))


def _positions(element: Element) -> Floats:
    spaced = " ".join(element.findtext("coordinates", "").split())
    return _numbers([each.split(",") for each in re.sub(" ?, ?", ",", spaced).split()])


def _numbers(positions: list[list[str]]) -> Floats:
    if not positions or any(len(position) not in (2, 3) for position in positions):
        raise ValueError
    xy = np.array([position[:2] for position in positions], float)
    if not np.isfinite(xy).all():
        raise ValueError
    return xy

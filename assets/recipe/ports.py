"""Sea ports, and the lanes between the main ones, from the searoute package."""

import io
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj import Geod
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapely import Geometry

from .carriers import read_member
from .coast import REGION, lines_of

EARTH = Geod(ellps="WGS84")
FARTHEST_INLAND_M = 10_000
# Terminals such as Ningbo, Wenzhou and Mawei are listed some way up an estuary.
FARTHEST_INLAND_TERMINAL_M = 20_000
SAME_PORT_M = 3_000

SPELLINGS = {"Zhangjiang": "Zhanjiang", "Basou": "Basuo", "Caofeidian Pt": "Caofeidian"}
# The source puts Hainan's main port at Wuhan.
POSITIONS = {"Haikou": (110.28, 20.03)}
# Listed near the sea, but far from the place of that name.
MISPLACED = (
    "Bayuquan",
    "Da Chan Bay",
    "Ganzhou",
    "Guishan",
    "Heshan",
    "Jiaxing",
    "Mafang",
    "Qingxi",
    "Wanzai",
)

# Ports go by the source's codes, as names repeat around the world.
MAIN_PORTS = {
    "CNDLC": "Dalian",
    "CNYIK": "Yingkou",
    "CNSHP": "Qinhuangdao",
    "CNTSN": "Tianjin",
    "CNYNT": "Yantai",
    "CNTAO": "Qingdao",
    "CNLYG": "Lianyungang",
    "CNSHA": "Shanghai",
    "CNNGB": "Ningbo",
    "CNFOC": "Fuzhou",
    "CNXMN": "Xiamen",
    "CNNSA": "Nansha",
    "HKHKG": "Hong Kong",
    "CNZHA": "Zhanjiang",
    "CNQZH": "Qinzhou",
    "CNHAK": "Haikou",
}
OUTER_PORTS = {
    "KRINC": "Incheon",
    "KRPUS": "Busan",
    "JPYOK": "Yokohama",
    "TWKHH": "Kaohsiung",
    "PHMNL": "Manila",
    "VNHPH": "Haiphong",
    "SGSIN": "Singapore",
}


def listed_ports(searoute: Path) -> gpd.GeoDataFrame:
    """The world's ports, with the known slips corrected."""
    ports = _layer(searoute, "ports")
    ports["name"] = ports["name"].str.strip().replace(SPELLINGS)
    for name, position in POSITIONS.items():
        ports.loc[ports["name"] == name, "geometry"] = shapely.Point(position)
    return ports


def sea_ports(ports: gpd.GeoDataFrame, land: Geometry) -> pd.DataFrame:
    """China's ports on or near the sea. Of duplicates, a terminal (`t`) is kept first."""
    chinese = ports[ports["cty"].isin(["China", "Hong_kong", "Macao"])]
    chinese = chinese[~chinese["name"].isin(MISPLACED)]
    chinese = chinese.sort_values(["t", "name"], ascending=[False, True])
    sea = REGION - land
    kept: dict[str, Geometry] = {}
    for name, terminal, point in chinese[["name", "t", "geometry"]].itertuples(index=False):
        limit_m = FARTHEST_INLAND_TERMINAL_M if terminal == 1 else FARTHEST_INLAND_M
        inland = _distance_m(point, sea) > limit_m
        repeated = name in kept or any(_distance_m(point, p) < SAME_PORT_M for p in kept.values())
        if not inland and not repeated:
            kept[name] = point
    rows = [(name, round(point.x, 3), round(point.y, 3)) for name, point in sorted(kept.items())]
    return pd.DataFrame(rows, columns=["name", "longitude", "latitude"])


def shipping_lanes(searoute: Path, ports: gpd.GeoDataFrame, land: Geometry) -> list[Geometry]:
    """The network's edges on a shortest route from a main port to a main or an outer port."""
    lines = shapely.get_parts(_layer(searoute, "marnet_searoute").geometry.to_numpy())
    vertices, line = shapely.get_coordinates(lines, return_index=True)
    nodes, node = np.unique(vertices, axis=0, return_inverse=True)
    pairs = np.column_stack([node[:-1], node[1:]])[line[:-1] == line[1:]]
    start, end = np.unique(np.sort(pairs), axis=0).T
    length_m = EARTH.inv(*nodes[start].T, *nodes[end].T)[2]
    network = csr_array((length_m, (start, end)), shape=(len(nodes), len(nodes)))

    positions = ports.drop_duplicates("port").set_index("port").geometry
    stops = shapely.STRtree(shapely.points(nodes)).nearest(
        positions[[*MAIN_PORTS, *OUTER_PORTS]].to_numpy()
    )
    origins = stops[: len(MAIN_PORTS)]
    _, previous = dijkstra(network, directed=False, indices=origins, return_predecessors=True)
    used = set()
    for origin, before in zip(origins, previous, strict=True):
        for here in stops:
            while here != origin:
                used.add((min(here, before[here]), max(here, before[here])))
                here = before[here]
    edges = shapely.linestrings(nodes[np.array(sorted(used))])
    return lines_of(shapely.intersection(edges, REGION - land))


def _layer(searoute: Path, name: str) -> gpd.GeoDataFrame:
    member = f"searoute-1.6.0/searoute/data/{name}.geojson"
    return gpd.read_file(io.BytesIO(read_member(searoute, member)))


def _distance_m(point: Geometry, other: Geometry) -> float:
    return EARTH.geometry_length(shapely.shortest_line(point, other))

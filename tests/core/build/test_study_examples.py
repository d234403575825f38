"""The manual's study files, built from real third-party data."""

import numpy as np
import pytest
from needs import ROOT

from galeward.core import Scenario, evaluate, load_study
from galeward.core.model import SiteOutline
from galeward.core.planning import chosen_sea
from galeward.core.sites import appraise_sites, cost_bands, example_outlines

EXAMPLES = ROOT / "docs" / "examples"
FILES = {
    "CMABSTdata": "tracks/cma",
    "eez.geojson": "vectors/eez.geojson",
    "gebco.tif": "rasters/gebco_china_6min.tif",
    "shipping_lanes.geojson": "vectors/shipping_lanes.geojson",
    "cables.json": "vectors/cables.json",
    "hurdat2.txt": "tracks/hurdat2/hurdat2-atlantic-1851-2024.txt",
    "etopo1.nc": "rasters/etopo1_texas_6min.nc",
    "merra2_mean_wind_50m.tif": "rasters/merra2_mean_wind_50m.tif",
    "world_port_index.csv": "vectors/world_port_index.csv",
}


@pytest.fixture
def build(tmp_path, shared_data, monkeypatch):
    monkeypatch.setenv("GALEWARD_CACHE", str(tmp_path / "cache"))
    for name, source in FILES.items():
        (tmp_path / name).symlink_to(shared_data / source)

    def built(name, more=""):
        (tmp_path / name).write_text((EXAMPLES / name).read_text("utf-8") + more, "utf-8")
        return load_study(tmp_path / name)

    return built


def cell_at(study, longitude, latitude):
    spot = study.grid.locate(*study.grid.project(longitude, latitude))
    return -1 if spot is None else study.cell_index[spot]


def test_the_papers_study(build, shared_data):
    import geopandas as gpd

    study = build("papers.toml", "[grid]\ncell_km = 4\n")  # A sixteenth of the cells.
    tracks = study.storms.tracks
    assert (tracks.first_year, tracks.last_year, tracks.years) == (1949, 2009, 61)
    assert [archive.name for archive in study.archives] == ["JMA", "JTWC"]
    zones = gpd.read_file(shared_data / "vectors/eez.geojson").set_index("mrgid")
    assert 16 * study.cell_count == pytest.approx(zones.loc[8486, "area_km2"], rel=0.02)
    assert cell_at(study, 120.85, 31.95) == -1  # The Yangtze at Nantong.
    assert len(study.provinces) == 11
    assert [layer.key for layer in study.exclusions if layer.schematic] == ["birds"]
    bohai, hainan = cell_at(study, 119.8, 38.7), cell_at(study, 111.5, 19.0)
    assert 15 < study.depth_m[bohai] < 35
    wind_ms = study.hazard.return_wind_ms(50)
    assert wind_ms[hainan] > np.nan_to_num(wind_ms[bohai]) + 10
    total = evaluate(study, Scenario()).total
    assert 0 < total.available_twh < total.potential_twh


@pytest.mark.slow
def test_texas(build):
    study = build("texas.toml")
    assert (study.grid.crs, study.grid.cell_km, study.wind_height_m) == ("EPSG:3083", 2, 50)
    assert [province.name for province in study.provinces] == ["Texas"]
    assert cell_at(study, -95.37, 29.76) == -1  # Houston.
    off_galveston, slope = cell_at(study, -94.6, 29.1), cell_at(study, -94.5, 26.5)
    assert 10 < study.depth_m[off_galveston] < 25 and study.depth_m[slope] > 1000
    assert 20 < study.harbour_km[off_galveston] < 40
    assert 5.5 < study.mean_wind_ms[off_galveston] < 8
    assert 30 < study.hazard.return_wind_ms(100)[off_galveston] < 60
    assert not any("Atlas" in source.credit for source in study.sources)
    assert evaluate(study, Scenario()).total.target_twh == pytest.approx(30)
    [share] = chosen_sea(evaluate(study, Scenario())).shares
    assert (share.city.name, share.city.is_province) == ("Texas", True)
    assert 0 < share.totals.coast_km < 100
    outlines = [SiteOutline(str(k), x) for k, (_, x) in enumerate(example_outlines(study))]
    found = appraise_sites(evaluate(study, Scenario(cost_model="bottom_up")), outlines)
    assert len(found.sites) == len(outlines) > 3 and found.rates_of_return
    first, (low, high) = found.sites[0], cost_bands(found, replicates=20)[found.sites[0].name]
    assert low < first.rlpc_eur_mwh < high and 85 < first.area_km2 < 100

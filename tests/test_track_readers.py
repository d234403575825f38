import gzip
import io
import json
import zipfile

import netCDF4
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

from galeward.core.hazard import hours_since_1970
from galeward.core.messages import InputError
from galeward.core.readers.source import InputFile
from galeward.core.readers.tracks import read_tracks
from galeward.dashboard.cli import app

KNOT = 1852 / 3600

CMA = """\
66666 0000    5 0001 0101 0 6 Ada                                20110729
2000123118 0 100 1790 1006       0
2001010100 1 105 1795 1000      15
2001010106 4 110 1805  960      40   25
2001010106 4 111 1806  960      41
2001010112 4 115 1815  965      38
66666 0000    1 0001 0101 0 6 Ada(-)1                            20110729
2001010112 1 150 1300 1000      70
66666 0000    1 0002 0000 0 6 (nameless)                         20110729
2001060100 0 150 1300 1004       0
66666\t0000    2 0003 7127,7128 0 6                               20110729
2001070100 1 200 1200  998      20
2001070106 1 205 1195  995      23"""
JMA = """\
66666 7601  001      7601 0 6                                   19900101
76070100 002 9 150 1300  990
66666 7701  003 0001 7701 0 6                 BETH              19900101
77070100 002 2 150 1300 1004     000
77070106 002 5 155 1295  960     080     30080 0060 30200 0100         #
77070112 002 4 160 1290  980     060
"""
ATCF = """\
WP, 03, 2010080100,   , BEST,   0, 150N, 1795E,  30
WP, 03, 2010080106,   , BEST,   0, 155N, 1795W, 100,  950, TY,  34, NEQ,  100,   80,    0,   60, \
1004,  200,  15,   0,   0,   W,   0,    ,   0,   0,       CORA, D,
WP, 03, 2010080106,   , BEST,   0, 155N, 1795W, 100,  950, TY,  50, NEQ,   40,   40,   40,   40,
WP, 03, 2010080106, 03, JTWC,  12, 165N, 1785W, 120
WP, 03, 2010080112, 30, BEST,   0, 160N, 1790W,  90
"""
RADII = ",  100,   60,   60,  100" + ",    0" * 8
HURDAT2 = f"""\
AL011990,               DORA,      2,
19900801, 0000,  , HU, 25.0N,  90.0W, 100,  950{RADII},   20
19900801, 0630, L, HU, 26.0N,  91.0W,  90, -999{RADII}, -999
AL011993,            UNNAMED,      1,
19930801, 0000,  , TS, 25.0N,  80.0W,  40, -999{RADII}, -999
"""
STORM = """\
0.0, 8.0, 0.0, 0.0, 5.0, 15.0, 130.0, 990.0, 25.0, 40.0, 0.0, 0.0, 500.0
0.0, 8.0, 0.0, 1.0, 5.0, 15.5, 129.0, 980.0, 30.0, 35.0, 1.0, 0.0, 450.0
2.0, 9.0, 0.0, 0.0, 5.0, 18.0, 200.0, 970.0, 35.0, 30.0, 1.0, 0.0, 400.0
"""
IBTRACS = """\
SID,SEASON,BASIN,NAME,ISO_TIME,LAT,LON,WMO_WIND,WMO_PRES,WMO_AGENCY,TRACK_TYPE,USA_LAT,USA_LON,\
USA_WIND,USA_RMW,CMA_WIND,STORM_DIR
 ,Year, , , ,degrees_north,degrees_east,kts,mb, , ,degrees_north,degrees_east,kts,nmile,kts,degrees
A,2020,WP,ELSA,2020-08-01 00:00:00,20.0,125.0,80,960,tokyo,main,20.2,125.2,100,20,90,270
A,2020,WP,ELSA,2020-08-01 03:00:00,20.5,124.5, , , ,main,20.7,124.7,95,20,85,270
B,2020,NA,NOT_NAMED,2020-09-01 00:00:00,25.0,-80.0,50,990,hurdat_atl,main,25.0,-80.0,50,30, ,270
C,2020,WP,ELSA,2020-08-01 00:00:00,21.0,125.0,140,900,tokyo,spur-merge, , , , , ,270
D,2021,WP,FAY,2021-08-01 00:00:00,20.0,125.0, , , ,PROVISIONAL,20.0,125.0,60, , ,270
"""
TABLE = """\
id,name,time,lon,lat,wind (kt),pressure,rmax
A,Gail,2020-08-01 00:00,125.0,20.0,80,960,30
A,Gail,2020-08-01 06:00,124.0,21.0,100,940,25
B,,2021-08-01 06:00,124.0,21.0,50,985,
"""
TEXTS = {
    "CMA": CMA, "JMA": JMA, "ATCF": ATCF, "HURDAT2": HURDAT2, "STORM": STORM,
    "IBTrACS": IBTRACS, "Table": TABLE,
}  # fmt: skip


def file_of(content, name="tracks.txt"):
    data = content.encode() if isinstance(content, str) else content
    return InputFile.from_bytes(name, data)


def read(*contents, **options):
    return read_tracks([file_of(c, f"{k}.txt") for k, c in enumerate(contents)], **options)


def said(report):
    return "\n".join(map(str, report.notes))


@pytest.fixture(scope="module")
def netcdf(tmp_path_factory):
    path = tmp_path_factory.mktemp("ibtracs") / "small.nc"
    with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC") as dataset:
        for dimension, size in {"storm": 2, "date_time": 3, "char": 2, "quadrant": 4}.items():
            dataset.createDimension(dimension, size)
        dataset.createVariable("sid", "S1", ("storm", "char"))[:] = [[b"A", b"1"], [b"B", b""]]
        dataset.createVariable("season", "i2", ("storm",))[:] = [2020, 2020]
        gap = -9999
        for name, values in {
            "time": [[59062, 59062.1250001, gap], [59070, gap, gap]],
            "lat": [[20, 21, gap], [15, gap, gap]],
            "lon": [[125, 124, gap], [130, gap, gap]],
            "usa_wind": [[100, 90, gap], [gap, gap, gap]],
        }.items():
            dataset.createVariable(name, "f8", ("storm", "date_time"), fill_value=gap)[:] = values
        dataset.createVariable("usa_r34", "i2", ("storm", "date_time", "quadrant"))[:] = 100
        dataset["time"].units = "days since 1858-11-17 00:00:00"
    return path.read_bytes()


def test_cma():
    report = read(CMA)
    tracks = report.tracks
    assert (report.storms_read, tracks.first_year, tracks.last_year) == (3, 2001, 2001)
    assert list(tracks.storm_id) == ["2001-01", "2001-03"]
    assert list(tracks.storm_name) == ["Ada", ""]
    assert list(tracks.wind_ms) == [15, 40, 38, 20, 23]
    assert list(tracks.longitude[:3]) == [179.5, 180.5, 181.5]
    assert tracks.time_h[0] == hours_since_1970("2001-01-01T00")
    assert report.left_out == {
        "sub_centres": 1, "storms_without_wind": 1, "fixes_without_wind": 2, "repeated_times": 1,
    }  # fmt: skip


def test_jma_years_without_winds_are_not_calm():
    report = read(JMA)
    assert (report.storms_read, report.tracks.first_year, report.tracks.years) == (2, 1977, 1)
    assert report.tracks.wind_ms == pytest.approx([80 * KNOT, 60 * KNOT])
    assert report.tracks.gale_radius_km[0] == pytest.approx(150 * 1.852)
    assert list(report.tracks.storm_name) == ["BETH"]
    assert "1976" in said(report)


def test_atcf():
    report = read(ATCF)
    tracks = report.tracks
    assert (tracks.storm_id[0], tracks.storm_name[0]) == ("WP032010", "CORA")
    assert tracks.wind_ms == pytest.approx(np.array([30, 100, 90]) * KNOT * 0.93)
    assert list(tracks.longitude) == [179.5, 180.5, 181]
    assert list(np.diff(tracks.time_h)) == [6, 6.5]
    assert (tracks.rmax_km[1], tracks.gale_radius_km[1]) == pytest.approx((27.78, 148.16))
    assert report.left_out == {"forecast_rows": 1}
    assert "at least 2 others" in said(report)


def test_hurdat2():
    tracks = read(HURDAT2).tracks
    assert list(tracks.storm_name) == ["DORA", ""]
    assert list(tracks.longitude) == [-90, -91, -80]
    assert tracks.wind_ms[0] == pytest.approx(100 * KNOT * 0.93)
    assert (tracks.rmax_km[0], tracks.gale_radius_km[0]) == pytest.approx((37.04, 148.16))
    assert np.isnan([tracks.pressure_hpa[1], tracks.rmax_km[1]]).all()


def test_storm_files_follow_one_another():
    first = file_of(STORM, "STORM_DATA_WP_5_YEARS_0.txt")
    tracks = read_tracks([first, file_of(STORM.replace("25.0", "26.0"), "z.txt")]).tracks
    assert (list(tracks.season), tracks.years) == ([0, 2, 5, 7], 8)
    assert list(tracks.peak_wind_ms) == [30, 35, 30, 35]
    assert tracks.time_h[1] - tracks.time_h[0] == 3
    assert read_tracks([file_of(STORM, "STORM_DATA_WP_1000_YEARS_0.txt")]).tracks.years == 3
    with pytest.raises(InputError, match="joined"):
        read(STORM + STORM)
    with pytest.raises(InputError, match="basins"):
        read(STORM, STORM.replace(" 5.0,", " 1.0,"))


@pytest.mark.parametrize(
    ("agency", "peaks_kt"),
    [(None, [80, 46.5, 55.8]), ("wmo", [80, 46.5]), ("JTWC", [93, 46.5, 55.8]), ("cma", [90])],
)
def test_each_ibtracs_agency_has_its_own_period(agency, peaks_kt):
    report = read(IBTRACS, agency=agency)
    assert report.tracks.peak_wind_ms / KNOT == pytest.approx(peaks_kt)
    assert report.tracks.latitude[0] == (20.2 if agency == "JTWC" else 20)
    assert (report.storms_read, report.left_out["spurs"]) == (3, 1)


def test_ibtracs_netcdf_from_memory(netcdf):
    report = read(netcdf)
    assert (report.storms_read, list(report.tracks.storm_id)) == (2, ["A1"])
    assert list(report.tracks.time_h) == list(hours_since_1970(["2020-08-01T00", "2020-08-01T03"]))
    assert report.tracks.wind_ms / KNOT == pytest.approx([93, 83.7])
    assert report.tracks.gale_radius_km == pytest.approx([185.2, 185.2])


def test_a_cut_off_netcdf_is_refused(netcdf):
    with pytest.raises(InputError, match="cut off"):
        read(netcdf[:-40])


@pytest.mark.parametrize("separator", [";", "\t"])
def test_storm_from_a_spreadsheet(separator):
    assert list(read(STORM.replace(", ", separator)).tracks.wind_ms) == [25, 30, 35]


def test_table():
    tracks = read(TABLE).tracks
    assert tracks.wind_ms / KNOT == pytest.approx([80, 100, 50])
    assert (list(tracks.storm_name), list(tracks.rmax_km[:2])) == (["Gail", ""], [30, 25])
    assert read(TABLE, averaging_minutes=1).tracks.wind_ms == pytest.approx(tracks.wind_ms * 0.93)
    assert read(TABLE, wind_factor=0.9).tracks.wind_ms == pytest.approx(tracks.wind_ms * 0.9)
    bare = TABLE.replace(" (kt)", "")
    assert read(bare, wind_unit="knots").tracks.wind_ms == pytest.approx(tracks.wind_ms)


def test_an_id_used_again_is_another_storm():
    assert list(read(TABLE.replace("B,", "A,")).tracks.storm_id) == ["A-2020", "A-2021"]


@pytest.mark.parametrize(
    ("text", "options", "reason"),
    [
        (TABLE.replace("(kt)", "(m/s)"), {}, "unit"),
        ("id,time,lon,lat,wind\nA,2020-08-01 00:00,125,20,150\n", {}, "unit"),
        ("id,time,lon,lat,wind_kt,pressure\nA,2020-08-01 00:00,125,20,50,930\n", {}, "unit"),
        (TABLE, {"wind_unit": "km/h"}, "header"),
        (TABLE, {"wind_unit": "furlongs"}, "not a wind unit"),
        (TABLE, {"wind_factor": float("nan")}, "factor"),
        (TABLE, {"averaging_minutes": 7}, "7 minutes"),
        (TABLE, {"first_year": 2019}, "covers 2020 to 2021"),
        (IBTRACS, {"agency": "nasa"}, "no agency"),
        (IBTRACS, {"agency": "bom"}, "no storm has a wind"),
        (CMA.rpartition("\n")[0], {}, "0.txt, row 11.*2 rows, but 1"),
        (CMA[:-1], {}, "0.txt, row 13"),
        (CMA.replace("2001070100", "2001023000"), {}, "row 12"),
        (CMA.replace(" 200 1200", " 1200 200"), {}, "position"),
        (CMA.replace("      20", "     999"), {}, "999"),
        (JMA[:-2], {}, "row 6"),
        (ATCF[:-2], {}, "row 5"),
        (HURDAT2[:-30], {}, "row 5"),
        (STORM[:-20], {}, "row 3"),
        (IBTRACS[:-12], {}, "row 7"),
        ("A letter", {}, "No tracks"),
    ],
    ids=range(21),
)
def test_refusals(text, options, reason):
    with pytest.raises(InputError, match=reason):
        read(text, **options)


def test_formats_are_not_mixed():
    with pytest.raises(InputError, match=r"0.txt is CMA but 1.txt is JMA"):
        read(CMA, JMA)


def cma_of(year):
    return CMA.replace("\n2001", f"\n{year}").replace("\n2000123118", f"\n{year - 1}123118")


def test_a_folder_with_a_gap_and_strays(tmp_path):
    strays = {"empty": "", "readme": "Best tracks", "copy": CMA, "resaved": CMA + "\n"}
    for name, text in {"a": CMA, "b": cma_of(2004), **strays}.items():
        (tmp_path / f"{name}.txt").write_text(text)
    report = read_tracks([tmp_path])
    assert (report.tracks.missing_years, report.tracks.years) == ((2002, 2003), 2)
    assert (report.storms_read, report.left_out["duplicate_storms"]) == (6, 3)
    for part in ("2002–2003", "empty.txt", "readme.txt", "copy.txt"):
        assert part in said(report)
    assert read_tracks([tmp_path], first_year=2003).storms_read == 3


def test_empty_years_are_calm_only_where_storms_are_rare():
    assert read(HURDAT2).tracks.years == 4
    rows = [f"{y}{k},{y}-08-01 00:00,125,20,30" for y in (2000, 2002) for k in range(20)]
    assert read("\n".join(["id,time,lon,lat,wind", *rows])).tracks.missing_years == (2001,)


@pytest.mark.parametrize("name", TEXTS)
def test_saved_another_way(name):
    text, archive = TEXTS[name], io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        zipped.writestr("folder/a.txt", text)
    plain = read(text)
    assert plain.formats == (name,)
    windows = text.replace("\n", "\r\n")
    forms = [windows.encode("utf-8-sig"), windows.encode("utf-16"), gzip.compress(text.encode())]
    for form in [*forms, archive.getvalue(), f"My tracks\n\n{text}\n\n"]:
        assert list(read(form).tracks.wind_ms) == list(plain.tracks.wind_ms)


@pytest.mark.parametrize("name", [*TEXTS, "NetCDF"])
@settings(derandomize=True, max_examples=100, deadline=None)
@given(data=st.data())
def test_any_bytes_give_tracks_or_a_message(name, netcdf, data):
    content = bytearray(netcdf if name == "NetCDF" else TEXTS[name].encode())
    # Past the NetCDF header, whose sizes the C library trusts.
    place = st.integers(len(content) - 200 if name == "NetCDF" else 0, len(content) - 1)
    pieces = st.sampled_from([b"", b"\n", b",", b"-", b"nan", b"1e999", b"9" * 20, b"0", b'"'])
    for at, piece in data.draw(
        st.lists(st.tuples(place, pieces | st.binary(max_size=2)), max_size=3)
    ):
        content[at : at + 1] = piece
    try:
        tracks = read(bytes(content[: data.draw(st.none() | place)])).tracks
    except InputError:
        return
    assert np.isfinite([tracks.time_h, tracks.longitude, tracks.latitude]).all()
    assert ((tracks.wind_ms > 0) & (tracks.wind_ms <= 120)).all()


def test_command(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text(CMA)
    result = CliRunner().invoke(app, ["tracks", str(path), "--wind-factor", "0.9", "--json"])
    document = json.loads(result.stdout)
    keys = ("storms", "first_year", "last_year", "max_wind_ms")
    assert [document[key] for key in keys] == [3, 2001, 2001, 36]
    assert "40.0 m/s (2001-01 Ada)" in CliRunner().invoke(app, ["tracks", str(path)]).stdout


@pytest.mark.parametrize(
    ("path", "storms", "first_year", "last_year"),
    [
        ("cma", 2489 - 51, 1949, 2023),
        ("jma", 169, 2015, 2021),
        ("jtwc", 4, 1969, 2024),
        ("hurdat2", 1991, 1851, 2024),
        ("ibtracs/ibtracs.SA.list.v04r00.csv", 3, 2004, 2011),
        ("storm/storm_test_tracks.txt", 6, 0, 2),
    ],
)
def test_real_archives(shared_data, path, storms, first_year, last_year):
    report = read_tracks([shared_data / "tracks" / path])
    found = report.storms_read, report.tracks.first_year, report.tracks.last_year
    assert found == (storms, first_year, last_year)


def test_real_netcdf_keeps_its_provisional_storms(shared_data):
    report = read_tracks([shared_data / "tracks/ibtracs/IBTrACS.last3years.v04r01.nc"])
    assert report.storms_read + report.left_out.get("spurs", 0) == 367
    assert (report.tracks.first_year, report.tracks.last_year) == (2021, 2024)
    assert "Provisional" in said(report)

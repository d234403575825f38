import csv
import sys
from dataclasses import replace
from itertools import groupby

import openpyxl
import pytest
import xarray as xr

from galeward.core import InputError, Scenario, evaluate, preset
from galeward.core.planning.sweep import run as sweeping
from galeward.core.planning.sweep.checkpoint import Checkpoint
from galeward.core.planning.sweep.grid import scenario_grid, stepped
from galeward.core.planning.sweep.run import run_sweep
from galeward.dashboard import cli

AXES = {"discount_rate": [0.05, 0.075], "return_period_years": [20, 50]}
VARY = ["--vary", "discount_rate=0.05,0.075", "--vary", "return_period_years=20:50:30"]


@pytest.fixture
def galeward(study, monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["galeward", "sweep", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit:
            cli.main()
        return exit.value.code, capsys.readouterr().err

    return run


@pytest.fixture(scope="module")
def grid(study):
    return scenario_grid(study, Scenario(), AXES)


@pytest.fixture(scope="module")
def expected(study, grid):
    return run_sweep(study, grid).figures


def test_ranges_are_exact_and_include_a_stop_that_they_reach():
    assert stepped("0.1:0.3:0.1") == ["0.1", "0.2", "0.3"]
    assert stepped("100:25:-40") == ["100", "60"]


def test_dear_settings_change_least_often_however_they_are_typed(study):
    grid = scenario_grid(study, Scenario(), AXES | {"hub_height_m": [100, 120]})
    ordered = [grid.scenarios[index] for index in grid.working_order()]
    assert sorted(grid.working_order()) == list(range(8))
    assert len(list(groupby(x.hub_height_m for x in ordered))) == 2
    assert len(list(groupby(x.return_period_years for x in ordered))) == 4


def test_every_format_holds_what_evaluate_gives(galeward, study, tmp_path):
    for suffix in ("csv", "xlsx", "nc"):
        assert galeward(*VARY, "--set", "target_gw=40", "--out", tmp_path / f"a.{suffix}")[0] == 0
    assert len(list(tmp_path.iterdir())) == 3
    result = evaluate(study, Scenario(discount_rate=0.05, return_period_years=50, target_gw=40))
    heading, *rows = csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    sheet = list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.values)
    assert heading == [*AXES, "region", *sweeping.UNITS, "Source"]
    assert set(heading) > set(result.to_dict()["total"])
    assert all(row[-1].endswith("/?v=1&target_gw=40&language=en") for row in rows)
    assert len(rows) == len(sheet) - 1 == 4 * 12
    cube, column = xr.load_dataset(tmp_path / "a.nc"), heading.index("marginal_cost_eur_mwh")
    for region, summary in (("Total", result.total), ("Fujian", result.provinces["Fujian"])):
        found = [
            *(float(row[column]) for row in rows if row[:3] == ["0.05", "50", region]),
            *(row[column] for row in sheet if row[:3] == (0.05, 50, region)),
            cube.marginal_cost_eur_mwh.sel(
                discount_rate=0.05, return_period_years=50, region=region
            ).item(),
        ]
        assert found == pytest.approx([summary.marginal_cost_eur_mwh] * 3)


def test_words_switches_and_table_entries_become_dimensions(galeward, tmp_path):
    keys = ("province=none,Fujian", "apply_risk=false", "province_targets_gw.Fujian=1,2")
    assert galeward(*(f"--vary={key}" for key in keys), "--out", tmp_path / "a.nc")[0] == 0
    target = xr.load_dataset(tmp_path / "a.nc").target_twh
    one, two = target.sel(province="Fujian", apply_risk="false", region="Fujian").values
    assert two == 2 * one > 0


@pytest.mark.parametrize(
    ("vary", "out", "words"),
    [
        (["discount_rate=0.05,7.5"], "a.csv", "write 7.5% as 0.075"),
        (["discount=0.05"], "a.csv", "Did you mean discount_rate"),
        (["discount_rate"], "a.csv", "lacks a value"),
        (["discount_rate=0.1,0.10"], "a.csv", "same value twice"),
        (["target_gw=1", "target_gw=2"], "a.csv", "given twice"),
        (["target_gw=1:5:0"], "a.csv", "is no range"),
        (["target_gw=5:1:1"], "a.csv", "is no range"),
        (["target_gw=1:nan:1"], "a.csv", "is no range"),
        (["target_gw=0:1:1e-12"], "a.csv", "at most 10,000"),
        (["target_gw=1:200:1", "lifetime_years=1:100:1"], "a.csv", "20,000 scenarios"),
        (["province=Fujian,Atlantis"], "a.csv", "no province"),
        (["buffers_km=1"], "a.csv", "Vary one entry"),
        (["target_gw=1"], "a.txt", ".csv, .xlsx, .nc"),
        (["target_gw=1"], "absent/a.csv", "no folder"),
    ],
)
def test_mistakes_are_named_before_any_work(galeward, tmp_path, vary, out, words):
    code, said = galeward(*(f"--vary={option}" for option in vary), "--out", tmp_path / out)
    assert code == 2
    assert words in said
    assert not list(tmp_path.iterdir())


def test_an_interrupted_command_resumes(galeward, tmp_path, monkeypatch):
    monkeypatch.setattr(sweeping, "_SCENARIOS_PER_BLOCK", 1)
    monkeypatch.setenv("NUMBA_NUM_THREADS", "1")
    evaluated = []

    def interrupted_once(study, scenario):
        evaluated.append(scenario)
        if len(evaluated) == 3:
            raise KeyboardInterrupt
        return evaluate(study, scenario)

    monkeypatch.setattr(sweeping, "evaluate", interrupted_once)
    assert galeward(*VARY, "--out", tmp_path / "a.csv")[0] != 0
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv.checkpoint"]
    assert "2 scenarios came from an earlier run" in galeward(*VARY, "--out", tmp_path / "a.csv")[1]
    assert len(evaluated) == 5
    galeward(*VARY, "--out", tmp_path / "b.csv")
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()


def test_torn_and_damaged_records_are_redone(study, grid, expected, tmp_path):
    path = tmp_path / "checkpoint"
    run_sweep(study, grid, checkpoint=path)
    path.write_bytes(path.read_bytes().replace(b'"area_km2": ', b'"area_km2": 1', 1)[:-40])
    again = run_sweep(study, grid, checkpoint=path)
    assert (again.resumed, again.figures) == (2, expected)
    assert run_sweep(study, grid, checkpoint=path).resumed == 4

    other_grid = scenario_grid(study, Scenario(lifetime_years=25), AXES)
    for other in ((study, other_grid), (replace(study, fingerprint="other"), grid)):
        with pytest.raises(InputError, match="another grid, study or version"):
            run_sweep(*other, checkpoint=path)


def test_a_cluster_gives_the_same_numbers(study, grid, expected, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(sweeping, "_SCENARIOS_PER_BLOCK", 2)
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 2}
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    # The study still travels over TCP. The portfolio's test has workers in processes of their own.
    options |= {"processes": False, "protocol": "tcp://"}
    with distributed.LocalCluster(n_workers=1, **options) as cluster:
        assert run_sweep(study, grid, scheduler=cluster.scheduler_address).figures == expected


def test_todays_keys_can_be_swept_and_give_the_gigawatts_and_the_bill(study):
    base = preset("present_day").replace(province="Fujian", target_gw=17)
    axes = {
        "cost_model": ["published", "bottom_up"],
        "target_basis": ["energy", "capacity"],
        "build_year": ["2030"],
        "siting_rule": ["double_ten"],
        "park_efficiency": [None],
        "turbine_wind_share": [0.4],
    }
    cube = run_sweep(study, scenario_grid(study, base, axes)).to_xarray()
    found = cube.sel(cost_model="bottom_up", target_basis="capacity").squeeze()
    bill = evaluate(study, base.replace(**{key: x[-1] for key, x in axes.items()})).typhoon_bill
    assert found.chosen_gw == 17
    assert found.typhoon_bill_eur_mwh == bill.total > 0
    assert [found[f"{part}_eur_mwh"] for part in bill._fields] == list(bill)
    assert len(set(cube.marginal_cost_eur_mwh.values.flat)) == 4


def test_a_checkpoint_without_the_newer_figures_is_refused_and_kept(study, grid, tmp_path):
    path = tmp_path / "checkpoint"
    Checkpoint(path, study, grid).resume()
    path.write_bytes(older := path.read_bytes().replace(b'_version": 2', b'_version": 1'))
    with pytest.raises(InputError, match="another grid, study or version"):
        run_sweep(study, grid, checkpoint=path)
    assert path.read_bytes() == older

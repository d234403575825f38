import json
import re
import shlex
from dataclasses import replace

import numpy as np
import pytest
from needs import ROOT
from typer.testing import CliRunner

from galeward.core import Scenario, evaluate
from galeward.core.common.messages import InputError
from galeward.core.costs.learning import learning_factor
from galeward.core.model.presets import preset
from galeward.core.sites.report import find_cell
from galeward.core.validation import comparison as comparing
from galeward.core.validation import storms
from galeward.core.validation.mast import mast_figures
from galeward.core.validation.rows import beside, published_rows
from galeward.core.validation.supply import national_figures, provincial_figures
from galeward.dashboard.cli import app


@pytest.fixture(scope="module")
def rows(study):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(storms, "_SITING_RUN", storms._SITING_RUN.replace(periods=1, copies=10))
        return {row.key: row for row in comparing.compare(study, Scenario())}


def test_every_row_has_a_figure_or_a_reason(rows):
    assert len(rows) == len(published_rows())
    assert all((row.ours is None) == bool(row.reason) for row in rows.values())
    assert rows["carla.fixed"].reason.startswith("Not run")


def test_figures_are_those_of_a_run(study, rows):
    result = evaluate(study)
    assert rows["potential"].ours == pytest.approx(result.total.potential_twh)
    assert rows["risk_adds.tech_1"].ours == pytest.approx(result.typhoons_add_eur_mwh)
    assert rows["exclusions_add"].ours == pytest.approx(result.exclusions_add_eur_mwh)
    assert rows["marginal.Fujian"].ours == result.provinces["Fujian"].marginal_cost_eur_mwh
    curve = evaluate(study, Scenario(apply_exclusions=False)).potential_risk_curve()
    under_5 = curve.energy_twh[curve.value < 0.05][-1]
    assert rows["under_5"].ours == pytest.approx(under_5, rel=0.02)


def test_learning_lowers_the_investment_by_the_rule(study, rows):
    factor = learning_factor(0.073, 3, 33)
    cheaper = Scenario(
        turbine_cost_eur_mw=1.1e6 * factor, foundation_cost_scale=factor, grid_cost_scale=factor
    )
    results = (evaluate(study, cheaper.with_technology(x)) for x in ("tech_3", "tech_2"))
    expected = [result.total.marginal_cost_eur_mwh for result in results]
    assert list(rows["learning.marginal"].ours) == pytest.approx(expected, rel=1e-4)


def test_the_page_holds_the_prices_of_todays_model(study):
    page = (ROOT / "docs" / "validation.md").read_text("utf-8")
    result = evaluate(study, preset("present_day"))
    to_cny = result.scenario.cny_per_eur / 1000
    investment, cost = (to_cny * result.layer(x) for x in ("investment_eur_mw", "rlpc_eur_mwh"))
    sites = re.findall(r"([\d.]+)°E ([\d.]+)°N.*\| ([\d,]+) \|$", page, re.MULTILINE)
    assert len(sites) == 3
    for longitude, latitude, shown in sites:
        ours = investment[find_cell(study, float(longitude), float(latitude))]
        assert shown == f"{round(ours, -2):,.0f}"
    fixed = (result.layer("exclusion_causes") == 0) & (result.layer("floating") == 0)
    for values, digits, form in ((investment, -2, ",.0f"), (cost, 2, ".2f")):
        low, middle, high = np.percentile(values[fixed], [5, 50, 95]).round(digits)
        assert f"| {middle:{form}} ({low:{form}}–{high:{form}}) |" in page


def test_published_directions_hold(rows):
    for keys in (
        ("size.G3", "size.G2", "size.G1"),
        ("sites.calm", "sites.split", "sites.exposed"),
        ("lost.tech_3", "lost.tech_2", "lost.tech_1"),
        ("under_15.100", "under_15.50", "under_15.20"),
    ):
        low, middle, high = (rows[key].ours for key in keys)
        assert low < middle < high
    assert rows["hagupit_peak"].ours == pytest.approx(45.9, rel=0.1)


def test_the_page_holds_the_figures_of_today(rows):
    """Not those of the simulations, where the least change of a wind redraws every year."""
    page = (ROOT / "docs" / "validation.md").read_text("utf-8")
    lines = (line.strip("| ").split(" | ") for line in page.splitlines())
    shown = {cells[0]: cells for cells in lines if len(cells) > 4}
    for row in rows.values():
        assert shown[row.title][1:4] == [row.unit, row.paper, row.published]
        if row.ours is not None and row.group != "siting":
            ours = list(row.ours) if isinstance(row.ours, tuple) else [row.ours]
            printed = [float(number) for number in shown[row.title][4].split("–")]
            assert printed == pytest.approx(ours, rel=0.005, abs=0.06), row.title


def test_texas_runs_from_its_two_files(galeward, shared_data, tmp_path, monkeypatch):
    for group in ("provincial", "national", "mast", "siting"):
        monkeypatch.setattr(comparing, f"{group}_figures", lambda *_: "Left out")
    monkeypatch.setattr(storms, "_TEXAS_RUN", storms._TEXAS_RUN.replace(periods=1, copies=2))
    heading, *sites = (shared_data / "farms/texas_full_development.csv").read_text().splitlines()
    (tmp_path / "sites.csv").write_text("\n".join([heading, *sites[::41]]))
    hurdat2 = next((shared_data / "tracks/hurdat2").glob("hurdat2*"))
    files = ["--hurdat2", str(hurdat2), "--texas-farms", str(tmp_path / "sites.csv")]
    figures = json.loads(galeward(f"validate --json {shlex.join(files)}").out)["figures"]
    ours = {row["key"]: row["ours"] for row in figures if row["group"] == "texas"}
    assert len(ours) == 9
    assert 0 < ours["carla.yawing"] < 1 < 5 < ours["carla.fixed"] < 15
    assert 0 < ours["offline.yawing.100"] < ours["offline.fixed.50"] < ours["offline.fixed.100"]
    assert 0 < ours["damage.2"] < ours["damage.5"] < ours["damage.10"] < 50


def test_what_a_study_lacks_is_marked(study):
    renamed = [replace(p, name="Other") if p.name == "Fujian" else p for p in study.provinces]
    partial = replace(study, provinces=tuple(renamed))
    figures = provincial_figures(partial, Scenario())
    assert figures["hours.Fujian"] == "The study has no sea in Fujian"
    assert figures["hours.Jiangsu"] > 2000
    assert national_figures(partial, Scenario()) == "The study has no sea in Fujian"
    early = mast_figures(evaluate(study, Scenario(last_year=2000)))
    assert "do not include" in early["hagupit_peak"]


def test_an_endless_cost_is_not_a_figure():
    row = published_rows()[0]
    filled = beside(row, {row.key: (1.0, float("inf"))})
    assert filled.ours is None
    assert filled.reason


def test_the_command_prints_every_row(rows, monkeypatch):
    monkeypatch.setattr("galeward.core.validation.compare", lambda *_: list(rows.values()))

    def output(*options):
        return CliRunner().invoke(app, ["validate", *options], catch_exceptions=False).stdout

    assert [row["key"] for row in json.loads(output("--json"))["figures"]] == list(rows)
    assert f"| 1715 | {rows['potential'].ours:.0f} |" in output("--markdown")
    plain = output()
    assert all(row.title in plain for row in rows.values())
    with pytest.raises(InputError, match="need both"):
        output("--hurdat2", "storms.txt")

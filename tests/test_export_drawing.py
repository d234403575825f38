import io
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from pytest import approx

from galeward.core import Scenario
from galeward.dashboard.cli import main
from galeward.dashboard.export.drawing import draw, scenario_sentences
from galeward.dashboard.figures.catalogue import FIGURES
from galeward.dashboard.figures.shapes import Chart, ColourScale, Guide, Series
from galeward.dashboard.state import Frame
from galeward.dashboard.view import View


@pytest.fixture(scope="module")
def frame(study):
    return Frame(study, Scenario(province="Fujian"), View(shade_excluded=False))


def pixels(page):
    canvas = FigureCanvasAgg(page)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())


def test_a_cell_is_painted_in_its_place_and_the_scale_bar_is_true(frame):
    study = frame.study
    figure = FIGURES["depth"].build(frame)
    deepest = int(np.argmax(figure.values))
    cell = frame.result.cells.start + deepest
    x_m, y_m = float(study.grid.x_m(study.column[cell])), float(study.grid.y_m(study.row[cell]))
    values = (np.arange(len(figure.values)) == deepest).astype(np.float32)
    figure = replace(figure, values=values, scale=ColourScale(("#0000ff", "#ff0000"), 0, 1))
    view = frame.view.replace(extent_m=(x_m - 9e3, y_m - 20e3, x_m + 30e3, y_m + 9e3))
    page = draw(figure, replace(frame, view=view), size_inches=(6, 4), footer=False)
    image, axes = pixels(page), page.axes[0]
    across, up = axes.transData.transform((x_m, y_m)).astype(int)
    assert image[-up, across, :3] / 255 == approx(to_rgb("red"), abs=0.2)
    (bar,) = (line for line in axes.lines if line.get_gid() == "scale-bar")
    assert f"{np.ptp(bar.get_xdata()) / 1000:g} km" in [text.get_text() for text in axes.texts]


def test_users_text_stays_text_and_on_the_page(frame):
    name = r"$\nope{$ 方案" + "W" * 150 + "\x00"
    x = np.array([1.0, 10, 100])
    styles = ("line", "bold", "dashed", "points", "band")
    series = tuple(Series(name, x, x, "#000000", style, 2 * x) for style in styles)
    guides = Guide("x", 10, r"$\nope{$"), Guide("y", 50, "$$")
    page = draw(Chart(name, r"$\nope{$", "$$", (1, 100), (0, 200), series, guides, True), frame)
    image = pixels(page)
    assert (image[:, -60:] == 255).all()
    assert (image[-60:] == 255).all()
    assert "".join(text.get_text() for text in page.texts).count("W" * 150) == 6


def test_threads_draw_the_same_and_leave_the_settings_alone(frame):
    figure, settings = FIGURES["supply"].build(frame), repr(matplotlib.rcParams)

    def png(_):
        draw(figure, frame).savefig(file := io.BytesIO(), format="png", dpi=50)
        return file.getvalue()

    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(png, range(3)))) == 1
    assert repr(matplotlib.rcParams) == settings


@pytest.mark.parametrize(
    "change",
    [
        {"return_period_years": 50}, {"technology": "tech_2"}, {"damage_threshold_ms": 31},
        {"damage_scale": 0.3}, {"discount_rate": 0.0751}, {"lifetime_years": 25},
        {"buffer_shipping_km": 1}, {"buffer_cables_km": 1}, {"buffer_birds_km": 1},
        {"buffer_shore_km": 1}, {"apply_risk": False}, {"apply_exclusions": False},
        {"province": "Hainan"}, {"target_gw": 2}, {"tariff_eur_mwh": 90}, {"plan_year": 2015},
        {"province_targets_gw": {"Jiangsu": 3}}, {"province_imports_twh": {"Jiangsu": 3}},
    ],
    ids=str,
)  # fmt: skip
def test_the_sentences_tell_scenarios_apart(frame, change):
    changed = frame.scenario.replace(**change)
    own = set(scenario_sentences(replace(frame, scenario=changed))) - set(scenario_sentences(frame))
    assert own
    assert own < set(scenario_sentences(replace(frame, view=View(pinned=changed))))


def test_the_command(study, tmp_path, monkeypatch, capsys):
    out = tmp_path / "表.csv"
    options = ["--language", "zh", "--set", "province=Fujian", "--view", "currency=cny", "--json"]
    monkeypatch.setattr(sys, "argv", ["galeward", "export", "table", "--out", str(out), *options])
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)  # Typer installs its own.
    with pytest.raises(SystemExit) as exited:
        main()
    assert exited.value.code == 0
    assert json.loads(capsys.readouterr().out)["bytes"] == out.stat().st_size
    assert "元/kWh" in out.read_text("utf-8-sig")

"""Storms that are not simulated yet, on a tiny sea: in the page, the commands and comparisons."""

import threading
from concurrent.futures import ThreadPoolExecutor
from queue import Queue
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from galeward.core import Scenario, load_study, preset
from galeward.core.build import wind_tables
from galeward.core.supply.simulating import simulate_for, unsimulated
from galeward.dashboard.page.catalogue import FIGURES
from galeward.dashboard.page.shell import Page
from galeward.dashboard.page.tabs import WholeView
from galeward.dashboard.state.store import Frame

pytestmark = pytest.mark.slow  # They build a study.

TINY = "[grid]\ncell_km = 4\n[area]\nbounds = [121.0, 33.0, 122.0, 34.0]\n"
TODAY = preset("present_day").replace(target_gw=1)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("tiny") / "tiny.toml"
    path.write_text(TINY)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GALEWARD_CACHE", str(path.parent))
        patch.setattr("galeward.core.hazard.catalogue.CATALOGUE_YEARS", 300)
        yield path


@pytest.fixture
def tiny(file):
    for table in file.parent.glob("winds-*"):
        table.unlink()
    return load_study(file)


@pytest.fixture
def counting(monkeypatch):
    """Notes each count that begins. It goes on only while `may_go` is set."""
    seen = SimpleNamespace(begun=Queue(), may_go=threading.Event())
    count = wind_tables.count_winds

    def held(record, points, progress):
        seen.begun.put(record.tracks.first_year)
        assert seen.may_go.wait(60)
        return count(record, points, progress)

    monkeypatch.setattr(wind_tables, "count_winds", held)
    seen.may_go.set()
    yield seen
    seen.may_go.set()


class Visitor:
    """A page without a browser. `draw` works out one frame."""

    def __init__(self, study, monkeypatch):
        self.page, self._posted = Page(study, TODAY.replace(hazard="recorded")), Queue()
        self.store, self.wait = self.page._store, self.page._wait
        self.store.watchers.remove(self.page._redraw.request)
        self.session = SimpleNamespace(connection_count=1)
        self._document = Mock(
            session_context=SimpleNamespace(session=self.session),
        )
        self._patch = monkeypatch
        monkeypatch.setattr("galeward.dashboard.state.task.post", lambda _, x: self._posted.put(x))

    def draw(self):
        show_storms, *figures = self.page._prepare(self.store.frame())
        with self._patch.context() as patch:
            patch.setattr("panel.state", SimpleNamespace(curdoc=self._document))
            show_storms()
        return bool(figures)

    def hear_the_end(self):
        while self.wait._task:
            self._posted.get(timeout=60)()

    def part(self, name):
        return self.page.layout.select(lambda x: f"gw-{name}" in x.css_classes)[0]

    def words(self):
        return " ".join(str(getattr(x, "object", "")) for x in self.page.layout.select())


def test_the_page_hides_its_figures_until_the_storms_are_simulated(tiny, counting, monkeypatch):
    visitor = Visitor(tiny, monkeypatch)
    counting.may_go.clear()
    for change in ({"hazard": "simulated", "first_year": 1990}, {"warming_c": 1}):
        visitor.store.change(**change)
        assert not visitor.draw()
    assert "gw-stale" in visitor.part("main").css_classes and visitor.part("storm-wait").visible
    assert "Simulating storms from JMA 1990–" in visitor.words()
    counting.may_go.set()
    visitor.hear_the_end()
    assert visitor.draw() and counting.begun.qsize() == 1
    assert "gw-stale" not in visitor.part("main").css_classes
    assert "Simulated storms, +1 °C" in visitor.words() and not visitor.part("storm-wait").visible


@pytest.mark.parametrize(
    ("way_out", "first_year"), [("go-back", None), ("use-record", 1991), ("closing", 1991)]
)
def test_each_way_out_stops_the_work(tiny, counting, monkeypatch, way_out, first_year):
    visitor = Visitor(tiny, monkeypatch)
    counting.may_go.clear()
    visitor.store.change(hazard="simulated", first_year=1991)
    wanted, before = visitor.store.scenario, set(threading.enumerate())
    visitor.draw()
    counting.begun.get(timeout=60)
    (worker,) = (x for x in set(threading.enumerate()) - before if "(run)" in x.name)
    if way_out == "closing":
        visitor.session.connection_count = 0
    else:
        visitor.part(way_out).clicks += 1
        assert visitor.draw() and visitor.store.scenario.hazard == "recorded"
    counting.may_go.set()
    worker.join(60)
    assert visitor.store.scenario.first_year == first_year and unsimulated(tiny, [wanted])


def test_two_visitors_count_one_table_once(tiny, file, counting):
    scenario, second_waits = TODAY.replace(first_year=1992), threading.Event()
    counting.may_go.clear()
    with ThreadPoolExecutor(2) as threads:
        first = threads.submit(simulate_for, tiny, [scenario])
        counting.begun.get(timeout=60)
        second = threads.submit(
            simulate_for, load_study(file), [scenario], lambda *_: second_waits.set()
        )
        assert second_waits.wait(60)
        counting.may_go.set()
    assert first.result() is second.result() is None
    assert counting.begun.empty() and not unsimulated(tiny, [scenario])


def test_comparisons_name_an_archive_that_they_do_not_simulate(tiny, counting):
    scenario = TODAY.replace(first_year=1993)
    simulate_for(tiny, [scenario])
    frame = Frame(tiny, scenario, WholeView())
    for name in ("typhoon_range", "archive_spread", "archive_wind", "tornado_table"):
        figure = FIGURES[name].build(frame)
        assert "not yet simulated for these years: JTWC" in figure.note
        assert "JTWC" not in str(getattr(figure, "rows", ""))
    recorded = Frame(tiny, Scenario(first_year=1994, target_gw=1), WholeView())
    assert "Simulated storms are left out" in FIGURES["tornado_table"].build(recorded).note
    assert counting.begun.qsize() == 1
    simulate_for(tiny, [scenario.replace(archive="JTWC")])
    table = FIGURES["archive_spread"].build(frame)
    assert len(table.rows) == 2 and "not yet simulated" not in table.note


@pytest.mark.parametrize(
    "line",
    [
        "build {file}",
        "run {model}",
        "export provinces --out {out} {model}",
        "sweep --vary warming_c=0,1 --out {out} {model}",
    ],
)
def test_commands_show_the_progress(tiny, file, counting, galeward, tmp_path, line):
    model = f"--study {file} --preset present_day --set first_year={1995 + len(line) % 9}"
    output = galeward(line.format(file=file, out=tmp_path / "out.csv", model=model))
    assert "Counting the winds" in output.err and counting.begun.qsize() == 1


def test_a_record_too_short_to_simulate_is_named_everywhere(
    tiny, file, galeward, tmp_path, monkeypatch
):
    said, out = "The recorded storms are used.", tmp_path / "out.csv"
    model = f"--study {file} --preset present_day --set first_year=2021"
    printed = galeward(f"run {model}")
    assert said in printed.err and "with a fitted curve" in printed.out
    for line in ("export provinces", "sweep --vary warming_c=0,1"):
        assert said in galeward(f"{line} --out {out} {model}").err
        assert said in out.read_text("utf-8-sig")
    visitor = Visitor(tiny, monkeypatch)
    visitor.store.change(hazard="simulated", first_year=2021)
    assert visitor.draw() and said in visitor.words() and "Recorded storms" in visitor.words()

import pytest

from galeward.core import Scenario
from galeward.dashboard.state.store import Store
from galeward.dashboard.widgets import foresight
from galeward.dashboard.widgets.controls import Controls
from galeward.dashboard.widgets.foresight import Foresight


@pytest.fixture
def store(study, monkeypatch):
    monkeypatch.setattr(Foresight, "_last_served", lambda: None)
    monkeypatch.setattr(Foresight, "_shared_at_s", -1e9)
    return Store(study, Scenario())


def test_a_slider_expects_to_go_on_the_same_way_until_anything_else_changes(store):
    controls, stops = Controls(store), (10, 20, 50, 100)
    slider = controls.stepper(
        "years",
        "",
        "",
        stops,
        *controls.scenario("return_period_years"),
        leads_to=lambda years: store.scenario.replace(return_period_years=years),
    )
    assert store.expected_step() is None
    slider.value = 2
    assert store.expected_step().frame.scenario == Scenario(return_period_years=100)
    slider.value = 3
    assert store.expected_step() is None
    slider.value = 2
    assert store.expected_step()[:2] == (slider.tags[0], 1)
    store.change(discount_rate=0.05)
    assert store.expected_step() is None


def test_a_guess_serves_only_the_very_next_frame_and_only_its_own(store):
    page = Foresight(lambda frame: frame.scenario.discount_rate)
    now = store.frame()
    store.change(discount_rate=0.05)
    page.take(now)
    page.begin(store.frame()).work.result()
    assert page.take(store.frame()).work.result() == 0.05
    page.begin(store.frame()).work.result()
    assert page.take(now) is None
    assert page.take(store.frame()) is None


def test_no_guess_is_made_while_others_use_the_server(store, monkeypatch):
    one, other, frame = Foresight(id), Foresight(id), store.frame()
    other.take(frame)
    one.take(frame)
    assert not one.is_alone
    monkeypatch.setattr(foresight, "ALONE_FOR_S", 0)
    assert one.is_alone and not other.is_alone


def test_frames_of_one_scenario_share_a_result_while_one_holds_it(store):
    held = store.frame()
    assert held.result is store.frame().result
    store.change(discount_rate=0.05)
    assert store.frame().result.scenario.discount_rate == 0.05

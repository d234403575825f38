import json

import pytest
from needs import ROOT

from galeward.core import Scenario, evaluate
from galeward.core.validation.experience import against_experience


@pytest.fixture(scope="module")
def experience(study):
    return against_experience(study, study.storms)


def test_the_page_has_the_commands_tables(galeward, monkeypatch):
    monkeypatch.setattr("galeward.core.validation.compare", lambda *_: [])
    printed = galeward("validate --markdown").out
    tables = printed[printed.index("### Farms in the news") :]
    assert tables.count("| Yagi 2024 |") == 3
    assert tables in (ROOT / "docs" / "validation.md").read_text("utf-8")


def test_the_fleets_row_is_what_replay_gives(experience, galeward):
    printed = json.loads(galeward("replay 2411 --farms built --preset present_day --json").out)
    (yagi,) = (row for row in experience.fleet if row.storm == "Yagi 2024")
    assert yagi.loss_eur["design_class"] == pytest.approx(printed["loss_eur"])
    assert yagi.peak_wind_ms == pytest.approx(printed["peak_wind_ms"])


def test_the_assumed_class_is_used(experience):
    assert len(experience.farms) == 10
    for row in experience.farms:
        own, class_t = row.lost_share["design_class"], row.lost_share["hayashi"]
        assert own == class_t if row.design_class == "T" else own > class_t


def test_storms_outside_the_record_are_left_out(study):
    early = against_experience(study, evaluate(study, Scenario(last_year=2005)).study.storms)
    assert [row.storm for row in early.farms] == ["Dujuan 2003", "Maemi 2003"]
    assert early.fleet == []

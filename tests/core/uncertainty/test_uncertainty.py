import math
from dataclasses import replace
from queue import Queue
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest
from samples import released_present_day

from galeward.core import InputError, Scenario, evaluate
from galeward.core.hazard.extremes import Fits, return_wind
from galeward.core.model.presets import preset
from galeward.core.model.storm_record import Peaks
from galeward.core.model.tracks import starts_of
from galeward.core.sites.report import find_cell
from galeward.core.uncertainty import bands, resampling, sensitivity
from galeward.core.uncertainty.archives import archive_scenarios, under_archives
from galeward.dashboard.features.decide.uncertainty_figures import tornado_chart
from galeward.dashboard.figures import uncertainty_calculations as calculations
from galeward.dashboard.page.tabs import WholeView
from galeward.dashboard.state.background import Background, Calculation
from galeward.dashboard.state.store import Frame, Store

FUJIAN = Scenario(province="Fujian")
RECORDED_TODAY = preset("present_day").replace(province="Fujian", hazard="recorded")
OFF_FUJIAN = 119.9, 25.2
FEW = 8


def record(season, years, missing=()):
    return SimpleNamespace(
        first_year=0, last_year=years - 1, missing_years=missing, season=np.asarray(season)
    )


def peaks_of(storms, winds_ms):
    starts = starts_of([len(x) for x in storms])
    return Peaks(starts, np.concatenate(storms), np.concatenate(winds_ms).astype(np.float32))


def test_a_replicate_is_the_ordinary_fit_of_the_years_drawn():
    rng = np.random.default_rng(1)
    season = np.sort(rng.choice([0, 1, 2, 5, 6, 8, 9, 11], 40))
    tracks, covered = record(season, 13, missing=(3, 4)), [0, 1, 2, *range(5, 13)]
    storms = [np.arange(40), np.arange(0, 40, 3), np.arange(1), np.arange(0)]
    winds_ms = [rng.gumbel(20, 6, len(x)) for x in storms]
    for k, fits in enumerate(resampling.resampled_fits(peaks_of(storms, winds_ms), tracks, 20)):
        drawn = dict(zip(covered, resampling.times_drawn(11, k), strict=True))
        times = np.array([drawn[year] for year in season])
        repeated = [
            [np.repeat(values, times[at]) for values, at in zip(each, storms, strict=True)]
            for each in (storms, winds_ms)
        ]
        expected = Fits.of(peaks_of(*repeated), 11)
        for name in ("storms_per_year", "location_ms", "scale_ms"):
            np.testing.assert_allclose(getattr(fits, name), getattr(expected, name), atol=5e-3)


def test_the_band_covers_the_true_wind_of_synthetic_records_a_little_under_its_level():
    rng, years, rate = np.random.default_rng(2), 45, 3.0
    counts = rng.poisson(rate, (2000, years))
    season = np.concatenate([np.repeat(np.arange(years), row) for row in counts])
    winds_ms = rng.gumbel(20, 6, len(season)).astype(np.float32)
    peaks = Peaks(starts_of(counts.sum(axis=1)), np.arange(len(season)), winds_ms)
    replicates = resampling.resampled_fits(peaks, record(season, years))
    low, high = resampling.band_edges(np.array([x.return_wind_ms(50) for x in replicates]))
    true_ms = return_wind(rate, 20.0, 6.0, 50.0)
    coverage = np.mean((low <= true_ms) & (true_ms <= high))
    assert 0.82 < coverage < 0.92


def test_a_short_record_is_refused(study):
    with pytest.raises(InputError, match="at least 10 years"):
        bands.supply_band(evaluate(study, FUJIAN.replace(first_year=2000, last_year=2004)))


@pytest.mark.parametrize(
    "scenario",
    [
        FUJIAN,
        FUJIAN.replace(loss_method="expected"),
        released_present_day().replace(province="Fujian"),
        RECORDED_TODAY.replace(target_gw=17),
        RECORDED_TODAY.replace(target_gw=17, warming_c=2),
    ],
)
def test_bands_equal_those_of_ordinary_evaluation(study, scenario):
    hazard, cell = study.hazard, find_cell(study, *OFF_FUJIAN)
    rows = []
    for fits in resampling.resampled_fits(study.storms.peaks, study.storms.tracks, FEW):
        again = evaluate(replace(study, hazard=replace(hazard, fits=fits)), scenario)
        wind_ms = again.study.hazard.return_wind_ms(scenario.return_period_years)[cell]
        rows.append((again.total.marginal_cost_eur_mwh, again.priced.cost_eur_mwh[cell], wind_ms))
    result = evaluate(study, scenario)
    supply = bands.supply_band(result, replicates=FEW)
    site = bands.site_band(result, cell, replicates=FEW)
    found = np.column_stack([supply.marginal_cost_eur_mwh, site.cost_eur_mwh, site.return_wind_ms])
    np.testing.assert_allclose(found, [np.min(rows, axis=0), np.max(rows, axis=0)], rtol=1e-5)
    assert (found[0] < found[1]).all()
    at_target = [np.interp(result.target.twh, supply.energy_twh, x) for x in supply.cost_eur_mwh]
    if scenario.target_basis == "capacity":
        at_target = [np.interp(17, supply.capacity_gw, x) for x in supply.capacity_cost_eur_mwh]
    np.testing.assert_allclose(at_target, supply.marginal_cost_eur_mwh, rtol=0.01)
    width_ms = bands.wind_band_width_ms(result, replicates=FEW)[cell]
    assert width_ms == pytest.approx(np.ptp(site.return_wind_ms), rel=0.1)


def test_each_record_closes_the_sea_that_its_own_storms_make_too_stormy(study):
    today, cell = RECORDED_TODAY, find_cell(study, *OFF_FUJIAN)
    at_the_limit_ms = evaluate(study, today.replace(province=None)).layer("design_wind_ms")[cell]
    scenario = today.replace(damage_threshold_ms=1.4 * float(at_the_limit_ms), target_gw=17)
    costs, open_gw = [], []
    for fits in resampling.resampled_fits(study.storms.peaks, study.storms.tracks, FEW):
        again = evaluate(replace(study, hazard=replace(study.hazard, fits=fits)), scenario)
        costs.append(again.total.marginal_cost_eur_mwh or math.inf)
        open_gw.append(np.count_nonzero(again.layer("available_twh")) * 0.003)
    result = evaluate(study, scenario)
    band = bands.supply_band(result, replicates=FEW)
    np.testing.assert_allclose(band.marginal_cost_eur_mwh, [min(costs), max(costs)], rtol=1e-5)
    assert min(open_gw) < result.supply_curve().capacity_gw[-1] < max(open_gw)
    for edge, gw in zip(band.capacity_cost_eur_mwh, (max(open_gw), min(open_gw)), strict=True):
        assert np.array_equal(np.isfinite(edge), band.capacity_gw <= gw)
    low, high = bands.site_band(result, cell, replicates=FEW).cost_eur_mwh
    assert low < high == math.inf


def test_bands_do_not_depend_on_the_number_of_threads(study, monkeypatch):
    found = []
    for threads in "13":
        monkeypatch.setenv("NUMBA_NUM_THREADS", threads)
        found.append(bands.supply_band(evaluate(study, FUJIAN), replicates=FEW).cost_eur_mwh)
    np.testing.assert_array_equal(*found)


def test_a_band_has_no_width_without_risk_and_no_edge_without_sea(study):
    calm = evaluate(study, FUJIAN.replace(apply_risk=False))
    edges = bands.supply_band(calm, replicates=2).marginal_cost_eur_mwh
    assert edges.tolist() == [calm.total.marginal_cost_eur_mwh] * 2
    closed = evaluate(study, FUJIAN.replace(max_depth_m=1, buffer_shore_km=50))
    assert np.isinf(bands.supply_band(closed, replicates=2).marginal_cost_eur_mwh).all()


def test_archives_are_compared_over_the_chosen_years(study):
    scenario = FUJIAN.replace(first_year=1990)
    assert {x.first_year for x in archive_scenarios(study, scenario).values()} == {1990}
    own, other = under_archives(study, scenario, find_cell(study, *OFF_FUJIAN))
    expected = evaluate(study, scenario.replace(archive=other.name))
    assert other.supply.marginal_cost_eur_mwh == expected.total.marginal_cost_eur_mwh
    assert own.return_wind_ms != other.return_wind_ms


@pytest.mark.parametrize("name", ["published", "present_day"])
def test_every_assumption_in_the_tornado_moves_the_cost(study, name):
    frame = Frame(study, preset(name).replace(province="Fujian"), WholeView())
    base, swings = (
        frame.result.total.marginal_cost_eur_mwh,
        calculations.cost_swings(frame).answer(),
    )
    sizes = [swing.size_eur_mwh(base) for swing in swings]
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[-1] > 0
    chart = tornado_chart(frame)
    assert chart.y_categories[-1].startswith(str(swings[0].name))
    assert chart.series[0].x[-1] == swings[0].cheaper.marginal_cost_eur_mwh


def test_todays_tornado_tries_todays_assumptions_and_lists_those_that_act(study):
    scenario = preset("present_day").replace(province="Fujian", target_gw=1, max_depth_m=50)
    tried = {str(x.name) for x in sensitivity.assumptions(study, scenario)}
    listed = {str(x.name) for x in sensitivity.swings(study, scenario)}
    acting = {"Return period", "Year of building", "Wakes: density in a farm", "Upkeep"}
    assert listed > acting | {"Turbine's cost set by the storm", "Foundation's load from wind"}
    assert tried - listed >= {"Installation, floating", "Floater's cost set by the storm"}
    assert not (acting - {"Return period"}) & {
        str(x.name) for x in sensitivity.assumptions(study, FUJIAN)
    }


def test_assumptions_stay_within_limits_and_leave_out_what_is_off(study):
    scenario = Scenario(discount_rate=0, lifetime_years=1, apply_risk=False, apply_exclusions=False)
    varied = {str(x.name): x.settings for x in sensitivity.assumptions(study, scenario)}
    assert [str(x.label) for x in varied["Discount rate"]] == ["0%", "2%"]
    assert not {"Damage model", "Storm archive", "All buffers"} & set(varied)


def test_a_setting_that_puts_the_target_out_of_reach_is_named(study):
    result = evaluate(study, FUJIAN)
    nearly_all_gw = 0.99 * result.total.available_twh * 1000 / result.target.hours
    frame = Frame(study, FUJIAN.replace(target_gw=nearly_all_gw), WholeView())
    assert calculations.cost_swings(frame).answer()[0].dearer.marginal_cost_eur_mwh == math.inf
    assert "out of reach" in tornado_chart(frame).y_categories[-1]


def test_background_work_waits_for_stillness_and_stops_at_a_change(study, monkeypatch):
    timers, ticks, steps = [], Queue(), []
    document = Mock(
        session_context=SimpleNamespace(session=SimpleNamespace(connection_count=1)),
        add_timeout_callback=lambda action, wait_ms: timers.append(action),
    )
    monkeypatch.setattr(
        "galeward.dashboard.state.task.post", lambda page, action: ticks.put(action)
    )
    store = Store(study, Scenario(), WholeView)
    monkeypatch.setattr("panel.state", SimpleNamespace(curdoc=document))
    background = Background(store)

    def work(progress):
        steps.append("begun")
        if len(steps) == 1:
            store.change(discount_rate=0.05)
        progress(0.5, None)
        return "done"

    calculation = Calculation(study, object(), work)
    for expected in (None, "done"):
        for _ in range(2):
            frame = store.frame()
            assert background.ask(frame, calculation) is None
            background.start(frame)
        assert len(timers) == 1
        timers.pop()()
        ticks.get(timeout=30)()
        assert calculation.known() == expected
    assert len(steps) == 2

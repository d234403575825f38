"""Costs by component, strength and learning, against check values from NRWAL's own engine."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from galeward.core import preset
from galeward.core.costs import nrwal
from galeward.core.costs.as_built import (
    ClassOneCells,
    built_cells,
    built_costs,
)
from galeward.core.costs.bottom_up import bottom_up_costs
from galeward.core.costs.learning import Learning, learning_factor
from galeward.core.costs.powers import exp2, log2
from galeward.core.costs.strength import StormDesign
from galeward.core.model.places import Places

TODAY = preset("present_day")
CNY_KW = TODAY.cny_per_eur / 1000
DESIGN = StormDesign.of(TODAY, 150)
DEPTHS_M = (10.0, 30.0, 50.0, 100.0, 300.0, 1000.0)
PLANT = nrwal.Plant.of(15, 600)


def places(depth_m, subsea_km=50, harbour_km=60, land_km=0, wind_ms=(1.5 / 0.0214) ** 0.5):
    columns = np.broadcast_arrays(np.atleast_1d(depth_m), subsea_km, land_km, harbour_km, wind_ms)
    return Places(*(np.array(column, float) for column in columns))


def class_one(where, scenario=TODAY, turbine_mw=15):
    return bottom_up_costs(scenario, turbine_mw, 1.0).at(where)


def built(where, storm_ms, scenario=TODAY):
    storm_ms = np.broadcast_to(storm_ms, where.depth_m.shape)
    design, learning = StormDesign.of(scenario, 150), Learning.of(scenario)
    return built_costs(class_one(where, scenario), learning, design, storm_ms, where.depth_m)


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        (lambda f, d: nrwal.structure_usd_kw(f, d, PLANT),
         (333.19, 441.72, 550.26, 1361.35, 1442.62, 1727.07)),
        (lambda f, d: nrwal.structure_installation_usd_kw(f, d, 60.0, PLANT),
         (143.27, 260.09, 332.82, 28.07, 30.49, 38.97)),
        (lambda f, d: nrwal.turbine_installation_usd_kw(f, d, 60.0, PLANT),
         (126.61, 127.84, 129.96, 69.64, 69.64, 69.64)),
        (lambda f, d: nrwal.port_usd_kw(f, d, 60.0, PLANT),
         (58.38, 58.35, 58.68, 66.99, 67.49, 69.22)),
        (lambda f, d: nrwal.array_usd_kw(f, d, PLANT),
         (372.12, 378.99, 385.82, 526.47, 607.88, 846.75)),
        (lambda f, d: nrwal.export_usd_kw(f, 50.0),
         (602.91, 602.91, 602.91, 638.41, 638.41, 638.41)),
    ],
    ids=["structure", "installing it", "installing the turbine", "port", "array", "export"],
)  # fmt: skip
def test_each_part_is_nrwals(part, expected):
    assert [part(depth_m > 60, depth_m) for depth_m in DEPTHS_M] == approx(expected, abs=0.02)


def test_the_parts_come_to_chinas_prices():
    costs = class_one(places(DEPTHS_M))
    expected = (9408, 10_476, 11_393, 19_239, 20_059, 22_860)
    assert costs.investment_eur_mw * CNY_KW == approx(expected, abs=1)
    assert list(costs.floating) == [False] * 3 + [True] * 3
    upkeep = [2.4 * (83.454 + 0.0071967 * 90)] * 3 + [2.4 * (72.293 + 0.028059 * 90)] * 3
    assert costs.upkeep_eur_mw_yr * CNY_KW == approx(upkeep)


def test_the_table_of_turbine_sizes_is_interpolated_and_held():
    assert nrwal.Plant.of(16.5, 600).structure_usd_kw == approx((278.92 + 260.09) / 2)
    assert nrwal.Plant.of(10, 600).upkeep_factor == 1.081
    assert nrwal.Plant.of(26, 600) == nrwal.Plant.of(20, 600)


def test_a_farm_is_built_for_its_own_storm():
    wind_ms = DESIGN.design_wind_ms(np.array([42, 30, 0]))
    assert wind_ms == approx([56.57, 42.5, 42.5], abs=0.005)
    assert DESIGN.design_wave_m(wind_ms[0], [30, 10]) == approx([10.62, 6], abs=0.005)
    assert DESIGN.turbine_factor(wind_ms[:2]) == approx([1.0448, 0.9513], abs=1e-4)
    assert DESIGN.foundation_factor(wind_ms[:2], 30) == approx([1.1941, 0.7923], abs=1e-4)
    costs = built(places([30, 100, 30]), [42, 42, 30])
    assert costs.investment_eur_mw * CNY_KW == approx([11_149, 20_497, 9754], abs=1)


def test_a_stronger_gale_raises_the_floor():
    assert StormDesign.of(TODAY.replace(gale_wind_ms=35), 150).floor_ms == approx(35 * 15**0.11)


def test_learning_follows_the_doublings_and_nrels_path():
    assert learning_factor(0.073, 41, 100) == approx(0.907, abs=5e-4)
    assert Learning.of(TODAY) == (1, 1)
    path = [Learning.of(TODAY.replace(build_year=year)) for year in (2030, 2035, 2040)]
    assert [each.floating for each in path] == approx([0.65, 0.52, 0.48])
    assert path[0].fixed == approx(0.927 ** np.log2(91 / 41))


@pytest.mark.parametrize("storm_ms", [0, 42, 50])
def test_a_floater_never_costs_less_than_the_deepest_fixed_farm(storm_ms):
    cheap = TODAY.replace(build_year=2040, floating_learning_scale=1.3)
    fixed, floating = built(places([60, 61]), storm_ms, cheap).investment_eur_mw
    assert floating == approx(fixed)
    fixed, floating = built(places([60, 61]), storm_ms).investment_eur_mw
    assert floating > 1.4 * fixed


@given(
    depth_m=st.floats(1, 2000),
    km=st.floats(0, 600),
    storm_ms=st.floats(0, 70),
    year=st.integers(2025, 2040),
)
def test_cost_never_falls_as_a_distance_or_the_storm_grows(depth_m, km, storm_ms, year):
    scenario, far, depths_m = TODAY.replace(build_year=year), np.arange(700), [depth_m] * 700
    for costs in (
        built(places(depth_m, subsea_km=far, harbour_km=km), storm_ms, scenario),
        built(places(depth_m, subsea_km=km, harbour_km=far), storm_ms, scenario),
        built(places(depth_m, km, km, land_km=far), storm_ms, scenario),
        built(places(depths_m, km, km), far / 10, scenario),
    ):
        assert costs.investment_eur_mw[-1] > costs.investment_eur_mw[0] > 0
        for values in (costs.investment_eur_mw, costs.upkeep_eur_mw_yr):
            assert (np.diff(values) >= -1e-6 * values[1:]).all()


def test_inputs_beyond_a_fits_range_are_held():
    beyond = class_one(places([5000, 30, 30, 30], [50, 900, 50, 50], [60, 60, 900, 60], 0, 30))
    at_the_end = places([1300, 30, 30, 30], [50, 400, 50, 50], [60, 60, 500, 60], 0, 11.85)
    assert beyond.investment_eur_mw == approx(class_one(at_the_end).investment_eur_mw)
    assert beyond.upkeep_eur_mw_yr == approx(class_one(at_the_end).upkeep_eur_mw_yr)
    shallow, ten = class_one(places([1, 10])).components_eur_mw["installation"]
    assert shallow == ten


@pytest.mark.parametrize("design", [DESIGN, None], ids=["for the storm", "class I"])
@pytest.mark.parametrize("year", [2025, 2040])
def test_the_maps_pass_agrees_with_the_components(design, year):
    rng = np.random.default_rng(3)
    where = places(*rng.uniform((1, 0, 0), (150, 300, 300), (500, 3)).T)
    storm_ms, learning = rng.uniform(0, 70, 500), Learning.of(TODAY.replace(build_year=year))
    costs = class_one(where)
    exact = built_costs(costs, learning, design, storm_ms, where.depth_m)
    investment, share = built_cells(ClassOneCells.of(costs), learning, design, storm_ms, where[0])
    assert investment == approx(exact.investment_eur_mw, rel=2e-6)
    assert investment * share == approx(exact.structure_eur_mw, rel=2e-6)


def test_reference_figures_are_met_at_the_reference_site():
    quoted = TODAY.replace(reference_investment_cny_kw=13_000, reference_upkeep_cny_kw_yr=300)
    costs = class_one(places(30, 40, 40), quoted)
    assert costs.investment_eur_mw * CNY_KW == approx([13_000])
    assert costs.upkeep_eur_mw_yr * CNY_KW == approx([300])


def test_powers_by_series_are_within_a_millionth():
    for x in np.geomspace(0.05, 40, 400, dtype=np.float32):
        for exponent in np.array([2 / 3, 1.19, 4 / 3], np.float32):
            power = exp2(exponent * np.float32(log2(x)))
            assert power == approx(float(x) ** float(exponent), rel=1e-6)

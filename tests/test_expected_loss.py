from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from galeward.core import Scenario, costs, evaluate
from galeward.core.portfolio.farm_sources import farms_at
from galeward.core.portfolio.settings import Settings
from galeward.core.portfolio.simulation import simulate
from galeward.core.reports.cost_breakdown import cost_breakdown
from galeward.core.reports.site import cell_position, describe_cell, find_cell
from galeward.core.scenario import preset
from galeward.core.supply.offer import price
from galeward.core.vulnerability import VULNERABILITIES, vulnerability_of
from galeward.core.vulnerability.expected_loss import yearly_damage_rate

EXPECTED = Scenario(loss_method="expected")
OFF_FUJIAN = 119.9, 25.2


def by_quadrature(model, rate, location, scale):
    wind = np.linspace(10.8, 200, 20_001)
    density = stats.gumbel_r.pdf(wind, location, scale)
    return rate * integrate.simpson(model.damage_ratio(wind) * density, x=wind)


@pytest.mark.parametrize("name", VULNERABILITIES)
def test_the_table_agrees_with_direct_quadrature(name):
    model = vulnerability_of(Scenario(), 150, name)
    fits = np.random.default_rng(7).uniform((0.05, 9, 1.5), (5, 30, 12), (12, 3))
    expected = [by_quadrature(model, *fit) for fit in fits]
    assert yearly_damage_rate(model, *fits.T) == approx(expected, rel=0.005, abs=1e-9)


def test_no_fit_has_no_rate_and_equal_peaks_do_their_own_damage():
    model = vulnerability_of(Scenario(), 90)
    rates = yearly_damage_rate(model, np.array([0.02, 2]), [np.nan, 40], [np.nan, 0])
    assert np.isnan(rates[0])
    assert rates[1] == approx(2 * model.damage_ratio(40), rel=0.01)


def test_a_cells_rate_is_that_of_its_own_storms(study):
    cell = find_cell(study, *OFF_FUJIAN)
    nodes, around = study.hazard.lattice.around(cell)
    fits, model = study.hazard.fits, vulnerability_of(EXPECTED, 90)
    at_nodes = [
        by_quadrature(model, fits.storms_per_year[k], fits.location_ms[k], fits.scale_ms[k])
        for k in nodes
    ]
    rates = evaluate(study, EXPECTED).layer("yearly_damage_rate")
    assert rates[cell] == approx(around.interpolate(np.array(at_nodes))[0], rel=0.005)
    assert np.isfinite(rates).all()


@pytest.mark.parametrize("name", VULNERABILITIES)
def test_the_cost_pays_for_each_years_loss_and_downtime(study, name):
    scenario = preset("present_day").replace(vulnerability=name, rebuild_years=3)
    result, cell = evaluate(study, scenario), find_cell(study, *OFF_FUJIAN)
    site, rate = describe_cell(result, cell), result.layer("yearly_damage_rate")[cell]
    investment, annuity = site.investment_eur_mw, sum(1.06**-year for year in range(1, 26))
    exposed = 0.55 * investment
    if name == "hayashi":
        level = investment / evaluate(study).layer("investment_eur_mw")[cell]
        exposed = level * (1.1e6 + costs.foundation_eur_mw(site.depth_m))
    yearly = investment / annuity + site.om_eur_mw_yr + rate * exposed
    assert site.rlpc_eur_mwh == approx(yearly / site.full_load_hours * (1 + 3 * rate), rel=1e-5)
    assert site.annual_loss_eur_km2 == approx(3 * rate * exposed, rel=1e-5)
    assert site.risk_share == approx(annuity * rate * exposed / investment, rel=1e-5)
    parts = cost_breakdown(site, scenario)
    assert parts.repairs == approx(rate * exposed / site.full_load_hours, rel=1e-5)
    assert sum(parts) == approx(site.rlpc_eur_mwh, rel=1e-5)


def test_return_periods_are_design_storms_beside_the_expected_loss(study):
    result = evaluate(study, EXPECTED)
    curves = result.marginal_cost_curves("return_period")
    assert evaluate(study, EXPECTED.replace(return_period_years=100)).total == result.total
    assert curves["expected"].marginal_cost_eur_mwh == result.total.marginal_cost_eur_mwh
    assert curves["20"].marginal_cost_eur_mwh == evaluate(study).total.marginal_cost_eur_mwh


def test_other_fits_can_be_priced(study):
    fits = study.hazard.fits
    stormier = replace(study.hazard, fits=replace(fits, storms_per_year=2 * fits.storms_per_year))
    usual, doubled = evaluate(study, EXPECTED), evaluate(replace(study, hazard=stormier), EXPECTED)
    np.testing.assert_allclose(
        doubled.layer("risk_share"), 2 * usual.layer("risk_share"), 1e-6, 1e-20
    )
    np.testing.assert_array_equal(price(study, EXPECTED, stormier), doubled.offer)


def test_the_simulation_agrees_where_the_record_covers_the_damaging_winds(study):
    """Hong's curve harms in ordinary storms, so the fitted tail past the record matters little."""
    result, cell = evaluate(study, EXPECTED), find_cell(study, *OFF_FUJIAN)
    farms = farms_at([(*cell_position(study, cell), 100)], result)
    settings = Settings(years=10_000, periods=1, catalogue="as_given", uncertain_rates=False)
    simulated = simulate(farms, study.hazard.tracks, EXPECTED, settings).annual_loss_eur / 100
    assert result.layer("annual_loss_eur_km2")[cell] / 0.65 == approx(simulated, rel=0.15)

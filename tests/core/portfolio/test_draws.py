"""The compiled draws are NumPy's own, so a seed gives the years that it always gave."""

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import ndtr

from galeward.core.portfolio.draws import Walk, chances_given, field_at_strikes, walk_on


def test_a_step_of_the_walk_draws_numpys_binomials():
    given, size = np.random.default_rng(0), 50_000
    turbines = given.choice([1, 7, 60, 400, 6000], size)
    chance = np.clip(1.1 * given.random(size) ** 4 - 1e-4, 0, 1)
    ours, theirs = np.random.default_rng(1), np.random.default_rng(1)
    walk = Walk(np.arange(size), turbines.copy(), np.ones(size), np.zeros(size), 0 * turbines)
    left, expected = walk_on(ours, walk, chance, 0.5, 1), theirs.binomial(turbines, chance)
    assert_array_equal(walk.offline, expected)
    assert_array_equal(walk.loss, expected / 2)
    assert_array_equal(walk.active[:left], np.flatnonzero(expected))
    assert ours.random() == theirs.random()


def test_the_chance_given_a_farms_weakness_is_the_normal_one():
    quantile, weakness = np.r_[-np.inf, np.linspace(-30, 8, 381), np.inf], np.full(383, 0.3)
    chances, expected = chances_given(quantile, weakness, 0.36), ndtr((quantile + 0.18) / 0.8)
    assert_allclose(chances, expected, rtol=1e-11)
    assert_array_equal(chances_given(quantile, weakness, 1.0), quantile + weakness > 0)


def test_the_field_at_strikes_is_the_product_of_factors_and_loadings():
    factors, loadings = np.random.default_rng(2).standard_normal((2, 9, 9), np.float32)
    event, farm = np.array([0, 0, 3, 8, 8]), np.array([2, 7, 0, 8, 1])
    field = field_at_strikes(factors, loadings, event, farm)
    assert_allclose(field, (factors @ loadings)[event, farm], atol=1e-5)

"""The copula's inner loops. They use the generator as NumPy would, so a seed keeps its years."""

import math
from typing import NamedTuple

import numpy as np

from ..common.arrays import Floats, Integers
from ..common.compiled import compiled

_MOST_MEAN_BY_INVERSION = 30.0
_LEAST_SCORE = -26.6417  # Below this SciPy's erfc gives 0, for which no number is drawn.


@compiled
def field_at_strikes(factors: Floats, loadings: Floats, event: Integers, farm: Integers) -> Floats:
    """`(factors @ loadings)[event, farm]`, always summed in the same order."""
    field, sums = np.empty(len(event)), np.empty(loadings.shape[1], np.float32)
    for k in range(len(event)):
        if k == 0 or event[k] != event[k - 1]:
            sums[:] = 0
            for factor in range(len(loadings)):
                drawn = factors[event[k], factor]
                for site in range(len(sums)):
                    sums[site] += drawn * loadings[factor, site]
        field[k] = sums[farm[k]]
    return field


@compiled
def chances_given(quantile: Floats, weakness: Floats, within: float) -> Floats:
    """That a turbine fails, when its farm's weakness is known."""
    chances, shared, own = np.empty(len(quantile)), math.sqrt(within), math.sqrt(2 - 2 * within)
    for k in range(len(chances)):
        score = quantile[k] + shared * weakness[k]
        if within == 1:
            chances[k] = score > 0
        else:
            chances[k] = 0.5 * math.erfc(-score / own) if score > _LEAST_SCORE * own else 0.0
    return chances


@compiled
def binomial(rng: np.random.Generator, count: int, chance: float) -> int:
    """`rng.binomial`, quicker where the mean is small: most draws then need no logarithm."""
    if count == 0 or chance == 0:
        return 0
    rarer = min(chance, 1 - chance)
    if count * rarer > _MOST_MEAN_BY_INVERSION:
        drawn = rng.binomial(count, rarer)
    else:
        drawn, left = 0, rng.random()
        if left > 1 - count * rarer:
            exactly, odds = math.exp(count * math.log(1 - rarer)), rarer / (1 - rarer)
            while left > exactly and drawn < count:
                left -= exactly
                exactly *= odds * (count - drawn) / (drawn + 1)
                drawn += 1
    return drawn if chance <= 0.5 else count - drawn


class Walk(NamedTuple):
    """The strikes still `active`, their `turbines` that got this far, and their chance.

    `loss` and `offline` are the sums so far, for every strike.
    """

    active: Integers
    turbines: Integers
    reached: Floats
    loss: Floats
    offline: Integers


@compiled
def walk_on(
    rng: np.random.Generator, walk: Walk, chance: Floats, loss_step: float, offline_step: int
) -> int:
    """To the next outcome. The strikes that reach it move to the front, and are counted."""
    active, count, reached, loss, offline = walk
    kept = 0
    for k in range(len(chance)):
        strike, worse = active[k], binomial(rng, count[k], min(chance[k] / reached[k], 1.0))
        active[kept], count[kept], reached[kept] = strike, worse, chance[k]
        loss[strike] += worse * loss_step
        offline[strike] += worse * offline_step
        kept += worse > 0
    return kept

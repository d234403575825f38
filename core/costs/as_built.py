"""From a cost model's class I farm to the one that is built: for its storm, and in its year."""

from typing import NamedTuple, Self, cast

import numpy as np

from ..common.arrays import Flags, Floats, read_only
from ..common.compiled import compiled
from .base import Costs
from .learning import Learning
from .powers import exp2, log2
from .strength import (
    BREAKING_WAVE_PER_DEPTH,
    CLASS_I_MS,
    STEEL_EXPONENT,
    WAVE_EXPONENT,
    StormDesign,
)


def _single(*values: float) -> list[float]:
    return [cast(float, np.float32(value)) for value in values]


_ONE, _CLASS_I_MS, _BREAKING, _STEEL, _WAVE = _single(
    1, CLASS_I_MS, BREAKING_WAVE_PER_DEPTH, STEEL_EXPONENT, WAVE_EXPONENT
)


class ClassOneCells(NamedTuple):
    """What the maps keep of `Costs`, in single precision."""

    investment_eur_mw: Floats
    turbine_eur_mw: Floats
    foundation_eur_mw: Floats
    least_eur_mw: Floats
    floating: Flags
    upkeep_eur_mw_yr: Floats
    markup: float
    least_foundation_eur_mw: float

    @classmethod
    def of(cls, x: Costs) -> Self:
        parts = x.components_eur_mw
        sums = x.investment_eur_mw, parts["turbine"], parts["foundation"], x.least_eur_mw
        investment, turbine, foundation, least, upkeep = (
            read_only(values.astype(np.float32)) for values in (*sums, x.upkeep_eur_mw_yr)
        )
        floating, floor = read_only(x.floating), x.least_foundation_eur_mw
        return cls(investment, turbine, foundation, least, floating, upkeep, x.markup, floor)


class BuiltCells(NamedTuple):
    """For their storms, and in their year. The share is of the turbine and its foundation."""

    investment_eur_mw: Floats
    structure_share: Floats


class _Terms(NamedTuple):
    """What is the same in every cell. `gross` is 1 plus the mark-up."""

    gross: float
    least_foundation: float
    floater_share: float

    @classmethod
    def of(cls, cells: ClassOneCells, floater_share: float) -> Self:
        return cls(*_single(1 + cells.markup, cells.least_foundation_eur_mw, floater_share))


def built_costs(
    costs: Costs,
    learning: Learning,
    design: StormDesign | None,
    storm_wind_ms: Floats,
    depth_m: Floats,
) -> Costs:
    """Component by component, for a few places. Without a `design`, they stay at class I."""
    on_turbine: Floats = np.ones(len(depth_m))
    on_foundation = on_turbine
    if design:
        wind_ms = design.design_wind_ms(storm_wind_ms.astype(float))
        on_turbine = design.turbine_factor(wind_ms)
        on_foundation = design.foundation_factor(wind_ms, depth_m)
    cells = ClassOneCells.of(costs)
    terms = _Terms.of(cells, design.floater_share if design else 1.0)
    level, own = _levels(cells, on_turbine, on_foundation, terms, Learning(*_single(*learning)))
    factors = {"turbine": on_turbine, "foundation": own}
    parts = {
        name: level * factors.get(name, 1) * values
        for name, values in costs.components_eur_mw.items()
        if name != "other"
    }
    other = np.asarray(costs.markup * sum(parts.values()))
    return costs._replace(components_eur_mw=parts | {"other": other})


def built_cells(
    cells: ClassOneCells,
    learning: Learning,
    design: StormDesign | None,
    storm_wind_ms: Floats,
    depth_m: Floats,
) -> BuiltCells:
    """For a map. Without a `design`, the cells stay at class I."""
    learning = Learning(*_single(*learning))
    if design is None:
        return BuiltCells._make(map(read_only, _learn_cells(cells, learning)))
    terms, single = _Terms.of(cells, design.floater_share), StormDesign(*_single(*design))
    [wave_m] = _single(float(design.open_sea_wave_m(CLASS_I_MS)))
    built = _build_cells(cells, terms, learning, single, storm_wind_ms, depth_m, wave_m)
    return BuiltCells._make(map(read_only, built))


@compiled
def _as_built(
    investment: float,
    turbine: float,
    foundation: float,
    least: float,
    floating: bool,
    on_turbine: float,
    on_foundation: float,
    terms: _Terms,
) -> tuple[float, float, float]:
    """The investment and a floater's least, both before learning, and the foundation's factor.

    It has no branch and no double-precision constant, so that a loop over it vectorises.
    """
    turbine_extra, foundation_extra = turbine * (on_turbine - _ONE), on_foundation - _ONE
    own_extra = foundation_extra * (terms.floater_share if floating else _ONE)
    investment += terms.gross * (turbine_extra + foundation * own_extra)
    least += terms.gross * (turbine_extra + terms.least_foundation * foundation_extra)
    return investment, least, _ONE + own_extra


@compiled
def _learnt(investment: float, least: float, floating: bool, learning: Learning) -> float:
    floater = max(learning.floating * investment, learning.fixed * least)
    return floater if floating else learning.fixed * investment


@compiled
def _learn_cells(cells: ClassOneCells, learning: Learning) -> tuple[Floats, Floats]:
    investment, turbine, foundation, least, floating = cells[:5]
    learnt, share = np.empty(len(least), np.float32), np.empty(len(least), np.float32)
    for k in range(len(learnt)):
        whole = max(investment[k], _ONE)
        learnt[k] = _learnt(whole, least[k], floating[k], learning)
        share[k] = (turbine[k] + foundation[k]) / whole
    return learnt, share


@compiled
def _levels(
    cells: ClassOneCells,
    on_turbine: Floats,
    on_foundation: Floats,
    terms: _Terms,
    learning: Learning,
) -> tuple[Floats, Floats]:
    """The factor that learning puts on the investment, and the storm on the foundation."""
    level, own = np.empty(len(on_turbine)), np.empty(len(on_turbine))
    investment, turbine, foundation, least, floating = cells[:5]
    for k in range(len(level)):
        one = investment[k], turbine[k], foundation[k], least[k], floating[k]
        whole, lowest, own[k] = _as_built(*one, on_turbine[k], on_foundation[k], terms)
        level[k] = _learnt(_ONE, lowest / max(whole, _ONE), floating[k], learning)
    return level, own


@compiled
def _build_cells(
    cells: ClassOneCells,
    terms: _Terms,
    learning: Learning,
    design: StormDesign,
    storm_wind_ms: Floats,
    depth_m: Floats,
    class_one_wave_m: float,
) -> tuple[Floats, Floats]:
    """One pass from each cell's storm to its investment. It restates `StormDesign` for a cell."""
    investment, turbine, foundation, least, floating = cells[:5]
    built, share = np.empty(len(depth_m), np.float32), np.empty(len(depth_m), np.float32)
    for k in range(len(depth_m)):
        wind = max(design.to_hub * storm_wind_ms[k], design.floor_ms) / _CLASS_I_MS
        log_wind, breaking_m = log2(wind), _BREAKING * depth_m[k]
        wave_m = min(class_one_wave_m * exp2(_WAVE * log_wind), breaking_m)
        wave = wave_m / min(class_one_wave_m, breaking_m)
        load = design.wind_share * wind * wind + (_ONE - design.wind_share) * wave * wave
        on_turbine = _ONE + design.turbine_share * (exp2((_STEEL + _STEEL) * log_wind) - _ONE)
        one = investment[k], turbine[k], foundation[k], least[k], floating[k]
        total, lowest, own = _as_built(*one, on_turbine, exp2(_STEEL * log2(load)), terms)
        built[k] = _learnt(total, lowest, floating[k], learning)
        share[k] = (turbine[k] * on_turbine + foundation[k] * own) / max(total, _ONE)
    return built, share

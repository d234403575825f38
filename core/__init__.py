"""The model. The names below are its public interface; the modules behind them may change.

>>> evaluate(load_study(), Scenario(discount_rate=0.06)).total.marginal_cost_eur_mwh
"""

from .common.messages import InputError
from .result import Result, evaluate
from .scenario import Scenario, preset
from .study import Study, load_study

__all__ = ["InputError", "Result", "Scenario", "Study", "evaluate", "load_study", "preset"]

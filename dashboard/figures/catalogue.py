"""Every figure that can be exported, by the name that `galeward export` takes."""

from functools import partial

from ...core.messages import Message
from ...core.result import Comparison
from ..decide import (
    allocation_figures,
    assumptions_figures,
    benchmark_figures,
    stronger_figures,
    uncertainty_figures,
)
from ..design import figures as design_figures
from ..design import mast_figures
from ..layers import LAYERS
from ..portfolio import figures as portfolio_figures
from ..portfolio import replay_figures
from ..state import Frame
from . import comparison, plans, sites, storms, vulnerability
from .curves import COMPARISONS, marginal_cost_chart, potential_risk_chart, supply_chart
from .entry import Entry
from .maps import frame_map
from .shapes import Chart
from .summaries import province_table, sources_table


def _marginal_cost(frame: Frame, by: Comparison | None = None) -> Chart:
    """Left to the view, the curves are those it compares, or else risk and exclusions."""
    view = frame.view
    by = by or ("constraints" if view.curves == "potential_risk" else view.curves)
    return marginal_cost_chart(frame.result, frame.say, by, view.whole_curves)


FIGURES: dict[str, Entry] = {
    **{key: Entry(x.title, "map", partial(frame_map, key=key)) for key, x in LAYERS.items()},
    "supply": Entry(
        Message("Cost-supply curve"),
        "map",
        lambda f: supply_chart(f.result, f.say, f.view.whole_curves),
    ),
    "marginal_cost": Entry(Message("Marginal cost"), "map", _marginal_cost),
    "marginal_cost_return_period": Entry(
        COMPARISONS["return_period"], "map", partial(_marginal_cost, by="return_period")
    ),
    "marginal_cost_technology": Entry(
        COMPARISONS["technology"], "map", partial(_marginal_cost, by="technology")
    ),
    "potential_risk": Entry(
        Message("Potential–risk curve"), "map", lambda f: potential_risk_chart(f.result, f.say)
    ),
    "provinces": Entry(
        Message("Figures by province"), "map", lambda f: province_table(f.result, f.say)
    ),
    **sites.FIGURES,
    **plans.FIGURES,
    **comparison.FIGURES,
    **storms.FIGURES,
    **portfolio_figures.FIGURES,
    **replay_figures.FIGURES,
    **vulnerability.FIGURES,
    **design_figures.FIGURES,
    **mast_figures.FIGURES,
    **assumptions_figures.FIGURES,
    **benchmark_figures.FIGURES,
    **uncertainty_figures.FIGURES,
    **stronger_figures.FIGURES,
    **allocation_figures.FIGURES,
    "sources": Entry(Message("About the data"), "about", lambda f: sources_table(f.study, f.say)),
}

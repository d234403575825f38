"""The Map tab: its keys of the view, and what the page needs to know of it."""

from typing import Literal

from pydantic import Field

from ....core.common import Message
from ...state.view import View
from .. import Tab


class MapState(View):
    curves: Literal["constraints", "return_period", "technology", "potential_risk"] = "constraints"
    where: Literal["cities", "areas"] | None = None
    farm_mw: float = Field(1000.0, ge=10, le=100_000)


def _beside(view: View) -> list[str]:
    if view.site or view.area:
        site = ["site", "site_investment", "site_energy", "site_wind"] if view.site else []
        return ["area", *site] if view.area else site
    if where := MapState.of(view).where:
        return ["where", "where_map"] if where == "cities" else ["farm_areas", "farm_areas_map"]
    curves = MapState.of(view).curves
    return ["supply", "potential_risk" if curves == "potential_risk" else "marginal_cost"]


TAB = Tab(
    __package__,
    Message("Map"),
    panel="MapPanel",
    state=MapState,
    figure_modules=(".figures", ".where_figures"),
    on_screen=lambda view: view.layer,
    beside=_beside,
    looks_ahead=lambda view: "supply" in _beside(view),
)

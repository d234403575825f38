"""The Portfolio tab: what real farms can lose at once. A section is built when first opened."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from ...core.messages import Message
from ..figures.vulnerability import MODEL_NAMES
from ..painter import Update
from ..state import Frame
from ..views import markup
from ..views.map_view import maps_are_drawn
from ..views.vulnerability_panel import VulnerabilityPanel
from ..views.widgets import Controls, column, row
from ..wording import Wording
from .farms_section import FarmsSection
from .replay_panel import ReplayPanel
from .simulate_section import SimulateSection

if TYPE_CHECKING:
    from ..app import Tab

_SECTIONS: dict[str, tuple[Message, Callable[[Controls, Wording], "Tab"]]] = {
    "farms": (Message("Farms"), FarmsSection),
    "replay": (Message("Replay"), ReplayPanel),
    "simulate": (Message("Simulate"), SimulateSection),
    "vulnerability": (Message("Vulnerability"), VulnerabilityPanel),
}


class PortfolioTab:
    def __init__(self, controls: Controls, say: Wording) -> None:
        self._controls, self._say = controls, say
        self._sections: dict[str, Tab] = {}
        titles = {key: say(title) for key, (title, _) in _SECTIONS.items()}
        models = {key: say(name) for key, name in MODEL_NAMES.items()}
        tools = row(
            controls.buttons(
                "portfolio-section",
                titles,
                *controls.view("portfolio_section"),
                width=420,
                sizing_mode=None,
            ),
            markup.Markup(markup.text("gw-heading gw-number", say("Damage model"))),
            controls.select(
                "damage-model",
                "",
                models,
                *controls.scenario("vulnerability"),
                width=250,
                sizing_mode=None,
            ),
            css_classes=["gw-tools", "gw-controls"],
        )
        self.layout = column(tools, sizing_mode="stretch_both", css_classes=["gw-gaps"])
        controls.follow(self._open_section)

    def prepare(self, frame: Frame) -> Iterable[Update]:
        section = self._sections.get(frame.view.portfolio_section)
        return section.prepare(frame) if section and maps_are_drawn(section.layout) else ()

    def _open_section(self) -> None:
        chosen = self._controls.store.view.portfolio_section
        if chosen not in self._sections:
            self._sections[chosen] = _SECTIONS[chosen][1](self._controls, self._say)
            self.layout.append(self._sections[chosen].layout)
        for key, section in self._sections.items():
            section.layout.visible = key == chosen

"""The Design conditions tab: which turbine a site needs. A section is built when first opened."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from ...core.messages import Message
from ..painter import Update
from ..state import Frame
from ..views.map_view import maps_are_drawn
from ..views.widgets import Controls, column, row
from ..wording import Wording
from .classes_section import ClassesSection
from .gusts_section import GustsSection

if TYPE_CHECKING:
    from ..app import Tab


def _mast_panel(controls: Controls, say: Wording) -> "Tab":
    from .mast_panel import MastPanel

    return MastPanel(controls, say)


_SECTIONS: dict[str, tuple[Message, Callable[[Controls, Wording], "Tab"]]] = {
    "classes": (Message("Classes"), ClassesSection),
    "gusts": (Message("Gusts and turns"), GustsSection),
    "mast": (Message("Mast"), _mast_panel),
}


class DesignTab:
    def __init__(self, controls: Controls, say: Wording) -> None:
        self._controls, self._say = controls, say
        self._sections: dict[str, Tab] = {}
        titles = {key: say(title) for key, (title, _) in _SECTIONS.items()}
        choice = controls.buttons(
            "design-section", titles, *controls.view("design_section"), width=420, sizing_mode=None
        )
        tools = row(choice, css_classes=["gw-tools", "gw-controls"])
        self.layout = column(tools, sizing_mode="stretch_both", css_classes=["gw-gaps"])
        controls.follow(self._open_section)

    def prepare(self, frame: Frame) -> Iterable[Update]:
        section = self._sections.get(frame.view.design_section)
        return section.prepare(frame) if section and maps_are_drawn(section.layout) else ()

    def _open_section(self) -> None:
        chosen = self._controls.store.view.design_section
        if chosen not in self._sections:
            self._sections[chosen] = _SECTIONS[chosen][1](self._controls, self._say)
            self.layout.append(self._sections[chosen].layout)
        for key, section in self._sections.items():
            section.layout.visible = key == chosen

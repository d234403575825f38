"""One visitor's page: a header, the scenario's controls, and tabs that load when opened."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, Protocol

import panel as pn
from bokeh.document import Document

from ..core import Scenario, Study
from ..core.messages import Message
from .painter import Painter, Update
from .state import Frame, Store
from .views import markup
from .views.about_tab import AboutTab
from .views.map_tab import MapTab
from .views.sidebar import sidebar
from .views.widgets import Controls, column, row
from .wording import Wording


class Tab(Protocol):
    @property
    def layout(self) -> pn.Column: ...

    def prepare(self, frame: Frame) -> Iterable[Update]:
        """Runs on a worker thread, so it only computes. The updates then change the page."""


class TabEntry(NamedTuple):
    title: Message
    build: Callable[[Controls, Wording], Tab]


TABS = {
    "map": TabEntry(Message("Map"), MapTab),
    "about": TabEntry(Message("About the data"), AboutTab),
}


class Page:
    def __init__(self, study: Study, scenario: Scenario, document: Document) -> None:
        self._store = store = Store(study, scenario)
        self._controls = Controls(store)
        self._say = store.frame().say
        self._tabs: dict[str, Tab] = {}
        self._main = column(sizing_mode="stretch_both", css_classes=["gw-main"])
        self._painter = Painter(document, store, self.prepare)
        self.layout = column(
            self._header(),
            self._notices(),
            row(
                sidebar(self._controls, self._say),
                self._main,
                sizing_mode="stretch_both",
                css_classes=["gw-body"],
            ),
            pn.pane.Bokeh(self._painter.marker, margin=0, visible=False),
            sizing_mode="stretch_both",
            css_classes=["gw-page"],
        )
        self._controls.follow(self._open_tab)
        # Text takes its room at once, so that the map is laid out only once.
        for update in self.prepare(store.frame()):
            update()
        store.watchers.append(self._painter.request)

    def prepare(self, frame: Frame) -> Iterable[Update]:
        return self._tabs[frame.view.tab].prepare(frame)

    def _open_tab(self) -> None:
        chosen = self._store.view.tab
        if chosen not in self._tabs:
            self._tabs[chosen] = TABS[chosen].build(self._controls, self._say)
            self._main.append(self._tabs[chosen].layout)
        for key, tab in self._tabs.items():
            tab.layout.visible = key == chosen

    def _header(self) -> Any:
        controls, say = self._controls, self._say
        titles = {key: say(entry.title) for key, entry in TABS.items()}
        return row(
            markup.Markup(markup.text("gw-brand", "Galeward"), sizing_mode=None),
            controls.buttons("tabs", titles, *controls.view("tab"), sizing_mode=None),
            css_classes=["gw-header"],
        )

    def _notices(self) -> Any:
        store, say = self._store, self._say
        lines = markup.Markup()
        banner = row(
            lines,
            self._controls.button("dismiss", say("Close"), store.notify),
            css_classes=["gw-notices"],
        )

        def sync() -> None:
            lines.object = "".join(markup.text("gw-notice", say(line)) for line in store.notices)
            banner.visible = bool(store.notices)

        self._controls.follow(sync)
        return banner

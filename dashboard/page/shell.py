"""One visitor's page: a header, the scenario's controls, and tabs that load when opened."""

import asyncio
from collections.abc import Iterable
from functools import partial

import panel as pn
from bokeh.document import Document

from ...core import Scenario, Study
from ...core.common import InputError
from ..state.browser_language import for_browser, opens_in_chinese
from ..state.keeping import Keeper
from ..state.opening import Query, Starts, open_address
from ..state.store import Frame, Store
from ..state.storm_wait import StormWait
from ..widgets.controls import Controls, column, row
from ..widgets.redrawing import OnceShown, RedrawLoop, Update
from ..widgets.sections import TabPanel, on_demand
from ..words.wording import Language, Wording
from . import header
from .browser_sync import BrowserSync
from .keys import Keys
from .opening_wait import OpeningWait
from .project_status import look_for_changes, project_banner
from .sidebar import sidebar
from .storm_status import storm_banner
from .tabs import TABS, WholeView

_LOOK_EVERY_MS = 2000  # For what colleagues have changed in the project.


class Page:
    """Composed again, from the same store, when the language, currency or study changes."""

    def __init__(
        self,
        study: Study,
        start: Scenario,
        landing: Scenario | None = None,
        browser: Language = "en",
    ) -> None:
        """Typed links change `start`. The bare address shows `landing`, if there is one."""
        self._starts = Starts(start, landing or start, chosen=landing is start)
        self._is_opening = False
        self._store = store = Store(study, start, WholeView)
        store.scenario = landing or start
        store.view = for_browser(WholeView.landing(store.scenario, study), {}, browser)
        self._browser = BrowserSync(store)
        self._wait = StormWait(store)
        self._redraw = RedrawLoop(
            store, self._prepare, lambda view: TABS[view.tab].looks_ahead(view)
        )
        self._content = column(sizing_mode="stretch_both", css_classes=["gw-body"])
        marker = pn.pane.Bokeh(self._redraw.marker, margin=0, visible=False)
        self.layout = column(self._content, self._browser, marker, sizing_mode="stretch_both")
        self._keys = Keys(self._browser.history, self._content)
        self.layout.append(self._keys)
        self._compose()
        for update in self._first_updates():
            update()

    async def open(
        self,
        document: Document,
        query: Query,
        keeper: Keeper | None = None,
        browser: Language = "en",
    ) -> None:
        """Hand the page to a visitor. Composing is slow, so it can be done before one comes."""
        store = self._store
        composed_as = store.loaded.files, store.scenario, store.view
        store.keeper = keeper or store.keeper
        wait = OpeningWait(
            partial(open_address, store.keeper, query, self._starts, WholeView, browser=browser)
        )
        if await wait.is_over_soon():
            self._show(wait)
            if composed_as != (store.loaded.files, store.scenario, store.view):
                for update in await asyncio.to_thread(self._first_updates):
                    update()
        else:
            self._is_opening = self._browser.is_opening = True
            store.watchers[:] = []
            in_chinese = "zh" in query.get("language", ()) or opens_in_chinese(query, browser)
            say = Wording("zh" if in_chinese else "en")
            self._content.objects = [wait.shown(document, say, partial(self._show, wait))]
            self._browser.sync()
        self._redraw.start(document)
        if document:
            document.add_periodic_callback(partial(look_for_changes, store), _LOOK_EVERY_MS)

    def _show(self, wait: OpeningWait) -> None:
        store, was_waiting = self._store, self._is_opening
        self._is_opening = self._browser.is_opening = False
        try:
            store.open(wait.outcome())
        except InputError as error:
            store.notices = (error.message,)
        self._browser.history.restart()
        if was_waiting:
            self._compose()
        self._recompose()
        store.announce()

    def _first_updates(self) -> list[Update]:
        """Text takes its room at once, so that the map is laid out only once."""
        try:
            return list(self._prepare(self._store.frame()))
        except InputError:  # The first frame meets it again, and reports it.
            return []

    def _compose(self, keep_bars: bool = False) -> None:
        store = self._store
        store.watchers[:] = [self._browser.history.note]
        self._composed_for = self._basis()
        say = store.frame().say
        if keep_bars:
            store.watchers += self._bar_controls.followers
        else:
            self._compose_bars(say)
        self._controls = controls = Controls(store, self._browser.download)
        self._say = say
        self._tabs: dict[str, TabPanel] = {}
        self._main = column(sizing_mode="stretch_both", css_classes=["gw-main"])
        controls.follow(self._open_tab)
        body = row(
            sidebar(controls, say), self._main, sizing_mode="stretch_both", css_classes=["gw-body"]
        )
        self._content.objects = [*self._bars, body]
        store.watchers += [self._browser.sync, self._recompose, self._redraw.request]

    def _compose_bars(self, say: Wording) -> None:
        self._wait.watchers[:] = [self._hide_stale_figures]
        self._bar_controls: Controls = Controls(self._store, self._browser.download)
        self._keys.speak(say)
        controls, titles = self._bar_controls, {key: say(tab.title) for key, tab in TABS.items()}
        self._bars = [
            header.header(controls, say, titles, self._browser, self._wait),
            header.slide_title(controls, say, self._wait),
            storm_banner(self._wait, controls, say),
            project_banner(controls, say, self._browser),
            header.notices(controls, say),
        ]

    def _basis(self) -> tuple[Study, Language, str]:
        return self._store.study, self._store.view.language, self._store.view.currency

    def _recompose(self) -> None:
        """The bars outlast a change of study, or a click on a tab just then would be lost."""
        if (basis := self._basis()) != self._composed_for:
            self._compose(keep_bars=basis[1:] == self._composed_for[1:])

    def _prepare(self, frame: Frame) -> Iterable[Update]:
        if self._is_opening:
            return []
        is_ready, show_storms = self._wait.prepare(frame)
        if not (is_ready and (tab := self._tabs.get(frame.view.tab))):
            return [OnceShown(show_storms)]
        ask_background = partial(self._controls.background.start, frame)
        return [OnceShown(show_storms), *tab.prepare(frame), OnceShown(ask_background)]

    def _hide_stale_figures(self) -> None:
        """My data has none, and stays open so that an archive can be removed again."""
        is_stale = self._wait.missing and self._store.view.tab != "data"
        self._main.css_classes = ["gw-main", "gw-stale"] if is_stale else ["gw-main"]

    def _open_tab(self) -> None:
        view = self._store.view
        if view.tab not in self._tabs:
            opened = TABS[view.tab]
            build = on_demand(opened.package, ".panel", opened.panel)
            self._tabs[view.tab] = build(self._controls, self._say)
            self._main.append(self._tabs[view.tab].layout)
        for key, tab in self._tabs.items():
            tab.layout.visible = key == view.tab
        self._hide_stale_figures()
        self.layout.css_classes = ["gw-page", "gw-presenting"] if view.presenting else ["gw-page"]

"""Gives each visitor a page, and gives its memory back when they leave."""

import asyncio
from collections.abc import Callable
from contextvars import Context
from functools import partial

import panel as pn

from ...core import Scenario, Study
from ..page.shell import Page
from ..state.browser_language import browser_language
from ..state.keeping import COOKIE, Keeper, Shelf
from ..widgets.markup import Markup
from ..words.wording import Language
from .memory_release import give_memory_back
from .page_head import give_head

# Attaching a page blocks the server, so the browser first gets the scripts that it must parse.
_SCRIPTS_FIRST_S = 0.1
# Not at once, as composing the next page would slow the one that is loading.
_RESTOCK_AFTER_S = 4
_TIDY_AFTER_S = 2


class Sessions:
    """Keeps one page composed in advance, so that the next visit opens sooner."""

    def __init__(
        self,
        study: Study,
        start: Scenario,
        landing: Scenario | None = None,
        shelf: Shelf | None = None,
    ) -> None:
        self._compose = partial(Page, study, start, landing)
        self._shelf = shelf or Shelf.in_memory(study)
        self._spare: Page | None = self._compose()
        self._tidying: asyncio.TimerHandle | None = None

    def welcome(self) -> Markup:
        """Answer at once, and attach the page while the browser loads its scripts."""
        document = pn.state.curdoc
        give_head(document)
        query = {
            key: [value.decode(errors="replace") for value in values]
            for key, values in pn.state.session_args.items()
        }
        keeper = Keeper(self._shelf, pn.state.cookies.get(COOKIE))
        browser = browser_language(pn.state.headers.get("Accept-Language", ""))

        async def attach() -> None:
            # Bokeh holds the document's lock meanwhile, so the browser gets it whole.
            await asyncio.sleep(_SCRIPTS_FIRST_S)
            page, self._spare = self._spare or self._compose(browser), None
            await page.open(document, query, keeper, browser)
            with document.models.freeze():
                page.layout.server_doc(document, title="Galeward", location=False)
            _later(_RESTOCK_AFTER_S, partial(self._restock, browser))

        document.add_next_tick_callback(attach)
        document.on_session_destroyed(lambda session: self._tidy_soon())
        return Markup(visible=False)

    def _restock(self, browser: Language) -> None:
        """The next visitor is likely to read what the last one did."""
        self._spare = self._spare or self._compose(browser)

    def _tidy_soon(self) -> None:
        """Once for all the pages that close together."""
        if self._tidying:
            self._tidying.cancel()
        self._tidying = _later(_TIDY_AFTER_S, give_memory_back)


def _later(delay_s: float, action: Callable[[], None]) -> asyncio.TimerHandle:
    """In an empty context: Panel keeps the current visitor's document in this one."""
    return asyncio.get_running_loop().call_later(delay_s, action, context=Context())

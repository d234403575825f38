"""Keeps the address bar and the visitor's cookie in step with the store."""

from base64 import b64encode
from typing import Any
from urllib.parse import urlencode

import param
from panel.custom import JSComponent

from ...assets import FOLDER
from ...core.common import InputError
from ..state.history import History
from ..state.keeping import COOKIE
from ..state.link import to_query
from ..state.slides import adopt_views, step_slide
from ..state.store import Store

_PIECE_BYTES = 6_000_000


class BrowserSync(JSComponent):  # type: ignore[misc]
    query = param.String()
    moves = param.Integer()
    cookie = param.String()
    lost_notice = param.String()
    title = param.String()
    language = param.String()
    presenting = param.Boolean()

    _esm = "".join(
        (FOLDER / "web" / name).read_text("utf-8")
        for name in ("restyle.js", "repaint.js", "notebook.js", "browser_sync.js")
    )

    def __init__(self, store: Store) -> None:
        super().__init__(margin=0)
        self._store = store
        self.history = History(store)
        self._stored = ""
        self.is_opening = False  # The address must stay as it came until its files are read.
        self.sync()

    def sync(self) -> None:
        store, view = self._store, self._store.view
        query = to_query(store.scenario, view, store.files.named, store.keeper.project_id)
        self.param.update(
            cookie=f"{COOKIE}={store.keeper.visitor}",
            query="" if self.is_opening else query,
            moves=self.history.moves,
            lost_notice=store.frame().say(
                "This page has lost its connection to Galeward, so its figures no longer "
                "change. Start Galeward again if it has stopped, then reload the page."
            ),
            title=f"{entry.name} · Galeward" if (entry := store.keeper.entry) else "Galeward",
            language=view.language,
            presenting=view.presenting,
        )
        if self._stored and not self.is_opening:
            text, self._stored = self._stored, ""
            self._move_stored_views(text)

    def download(self, name: str, content: bytes) -> None:
        """In pieces, as a browser's strings are too short for a large project."""
        for start in range(0, len(content), _PIECE_BYTES):
            self._send_msg({"piece": b64encode(content[start : start + _PIECE_BYTES]).decode()})
        self._send_msg({"download": name})

    def go_to(self, project_id: str, **view: str) -> None:
        """Open a project as it is now, in the reader's language."""
        keys = {"project": project_id, "language": self._store.view.language, **view}
        self._send_msg({"go": urlencode(keys)})

    def _handle_msg(self, message: dict[str, Any]) -> None:
        if "step" in message:
            step_slide(self._store, message["step"])
        elif "address" in message and not self.is_opening:
            self.history.return_to(str(message["address"]))
        elif message.get("stored"):
            self._stored = str(message["stored"])
            self.sync()

    def _move_stored_views(self, text: str) -> None:
        """The first release kept views in the browser. They move to a project, once."""
        try:
            notices = adopt_views(self._store, text.encode(errors="replace"))
        except InputError as error:
            notices = [error.message]
        else:
            self._send_msg({"moved": True})
        self._store.notify(*self._store.notices, *notices)

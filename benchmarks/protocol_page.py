"""The page without a browser: a light client of Bokeh's websocket protocol.

It asks of the server all that a browser does, apart from scripts and fonts, and draws nothing.
`_Parts` and `_figures` hold all that it knows of Galeward's page.
"""

import asyncio
import json
import re
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager
from itertools import count
from typing import Any

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import WebSocketClientConnection, websocket_connect

from .routes import CHECKED, SLIDERS, Figures

Json = dict[str, Any]

# What Chromium reports for each plot on a screen of 1600×900.
_PLOT_SIZES = {
    "map": (806, 625, 806, 625),
    "supply": (413, 233, 476, 280),
    "marginal": (413, 221, 476, 268),
}
_SIZE_NAMES = ("inner_width", "inner_height", "outer_width", "outer_height")
_READY = {"type": "event", "name": "document_ready", "values": {"type": "map"}}
_LONGEST_MESSAGE_BYTES = 100_000_000


class _Parts:
    """The ids of the models that a visitor touches or listens to."""

    def __init__(self, document: Json) -> None:
        models = {model["id"]: model.get("attributes", {}) for model in _models(document)}

        def find(name: str, fits: Callable[[Json], object]) -> str:
            for model_id, attributes in models.items():
                if fits(attributes):
                    return str(model_id)
            raise LookupError(f"The page has no {name}")

        def with_class(name: str) -> str:
            return find(name, lambda model: f"gw-{name}" in model.get("css_classes", ()))

        def named(name: str) -> str:
            return find(name, lambda model: model.get("name") == name)

        def arguments(model: Json) -> Json:
            return dict(model.get("args", {}).get("entries", ()))

        self.plots = {name: named(name) for name in _PLOT_SIZES}
        self.sliders = {name: with_class(name) for name in SLIDERS}
        self.values = {name: models[x]["value"] for name, x in self.sliders.items()}
        self.steps = {name: models[x].get("step", 1) for name, x in self.sliders.items()}
        counter = arguments(models[find("frame counter", lambda x: "painted" in arguments(x))])
        self.sent, self.painted = counter["sent"]["id"], counter["painted"]["id"]


def _figures(text: str) -> Figures | None:
    """The headline in a part of the document, if it holds one."""
    found = [re.search(rf'gw-{key}\\?">([^<]*)<', text) for key in CHECKED]
    return tuple(match[1] if match else "" for match in found) if any(found) else None


def _strings(node: object) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    elif isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from _strings(child)


def _models(node: object) -> Iterator[Json]:
    if isinstance(node, dict) and node.get("type") == "object" and "id" in node:
        yield node
    if isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from _models(child)


class ProtocolPage:
    """`note` is given the headline of every frame that is not marked as out of date."""

    def __init__(self, socket: WebSocketClientConnection, note: Callable[[Figures], None]) -> None:
        self._socket, self._note = socket, note
        self._message_ids = count()
        self._figures: Figures = ()
        self._frame = 0
        self._is_unheard = False
        self._answered = asyncio.Event()

    async def open(self) -> None:
        while (await self._receive())[0] != "ACK":
            pass
        await self._send("PULL-DOC-REQ", {})
        while (message := await self._receive())[0] != "PULL-DOC-REPLY":
            pass
        document = json.loads(message[1])
        self._parts = _Parts(document)
        self._read_headline(document)
        for name, sizes in _PLOT_SIZES.items():
            await self._change(self._parts.plots[name], dict(zip(_SIZE_NAMES, sizes, strict=True)))
        ready = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": _READY}
        await self._send("PATCH-DOC", {"events": [ready]})
        self.listening = asyncio.create_task(self._listen())
        await self._answer()

    async def move(self, slider: str, step: int) -> None:
        """As an arrow key does. Returns with the first frame that shows the new scenario."""
        parts = self._parts
        parts.values[slider] += step * parts.steps[slider]
        self._is_unheard = True
        self._answered.clear()
        for name in ("value", "value_throttled"):
            await self._change(parts.sliders[slider], {name: parts.values[slider]})
        await self._answer()

    async def _answer(self) -> None:
        await self._answered.wait()
        if self.listening.done():
            self.listening.result()

    async def _listen(self) -> None:
        try:
            while True:
                kind, content = await self._receive()
                if kind == "PATCH-DOC":
                    await self._take(json.loads(content)["events"])
        finally:
            self._answered.set()

    async def _take(self, events: list[Json]) -> None:
        # A frame that was under way may follow a move. The new link shows that the move is heard.
        if any(event.get("attr") == "query" for event in events):
            self._is_unheard = False
        self._read_headline(events)
        for event in events:
            if event.get("attr") == "tags" and event["model"]["id"] == self._parts.sent:
                frame, is_out_of_date = event["new"][:2]
                if frame != self._frame:
                    self._frame = frame
                    await self._change(self._parts.painted, {"tags": [frame]})
                    if not (is_out_of_date or self._is_unheard):
                        self._note(self._figures)
                        self._answered.set()

    def _read_headline(self, content: object) -> None:
        for text in _strings(content):
            if "gw-figure" in text:
                self._figures = _figures(text) or self._figures

    async def _change(self, model_id: str, values: Json) -> None:
        change = {"kind": "ModelChanged", "model": {"id": model_id}}
        events = [change | {"attr": name, "new": value} for name, value in values.items()]
        await self._send("PATCH-DOC", {"events": events})

    async def _send(self, kind: str, content: Json) -> None:
        header = {"msgid": str(next(self._message_ids)), "msgtype": kind}
        # All three before any wait, or a move and an answer to a frame could interleave.
        sent = [self._socket.write_message(json.dumps(part)) for part in (header, {}, content)]
        await asyncio.gather(*sent)

    async def _receive(self) -> tuple[str, str]:
        """A message is a header, metadata and content, and then two parts for each array."""
        header = json.loads(await self._part())
        parts = [await self._part() for _ in range(2 + 2 * header.get("num_buffers", 0))]
        if header["msgtype"] == "ERROR":
            raise ConnectionError(f"The server answered {parts[1][:300]!r}")
        return header["msgtype"], str(parts[1])

    async def _part(self) -> str | bytes:
        if (part := await self._socket.read_message()) is None:
            raise ConnectionError("The server closed the connection")
        return part


@asynccontextmanager
async def protocol_page(
    url: str, query: str, note: Callable[[Figures], None], patience_s: float
) -> AsyncIterator[ProtocolPage]:
    """A visit, once its first frame has come."""
    html = await AsyncHTTPClient().fetch(url + query, request_timeout=patience_s)
    token = re.findall(r'"token":\s*"([^"]+)"', html.body.decode())[0]
    address = f"ws{url.removeprefix('http').rstrip('/')}/ws{query}"
    origin = {"Origin": "/".join(url.split("/")[:3])}
    socket = await websocket_connect(
        HTTPRequest(address, headers=origin, request_timeout=patience_s),
        compression_options={},  # Offered, as browsers do. The server decides.
        subprotocols=["bokeh", token],
        max_message_size=_LONGEST_MESSAGE_BYTES,
    )
    page = ProtocolPage(socket, note)
    try:
        await asyncio.wait_for(page.open(), patience_s)
        yield page
    finally:
        if hasattr(page, "listening"):
            page.listening.cancel()
            await asyncio.gather(page.listening, return_exceptions=True)
        socket.close()

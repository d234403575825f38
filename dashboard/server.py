"""Serves the page. Every script, style and font comes from this server."""

import sys
import webbrowser

import panel as pn
from bokeh.document import Document
from panel.io.server import get_server

from ..assets import FOLDER
from ..core import Scenario, Study
from .app import Page
from .figures import raster
from .state import Frame
from .view import View


def run_server(
    study: Study, scenario: Scenario, address: str, port: int, open_browser: bool
) -> None:
    print("Starting the dashboard…", file=sys.stderr, flush=True)
    pn.config.raw_css = [(FOLDER / "web" / "page.css").read_text("utf-8")]
    pn.config.respect_explicit_sizing = True
    raster.warm_up()
    # Compiles and caches all that the first visitor will need.
    list(Page(study, scenario, Document()).prepare(Frame(study, scenario, View())))

    def page() -> pn.viewable.Viewable:
        document = pn.state.curdoc
        assert document is not None
        return Page(study, scenario, document).layout

    server = get_server(
        {"/": page},
        port=port,
        address=address,
        # Bokeh takes these two for different origins.
        websocket_origin=[f"localhost:{port}", f"127.0.0.1:{port}"],
        title="Galeward",
        static_dirs={"web": str(FOLDER / "web")},
        start=False,
        show=False,
    )
    server.start()
    url = f"http://localhost:{port}/"
    print(f"Galeward is running at {url} (press Ctrl+C to stop)", flush=True)
    if open_browser:
        server.io_loop.run_in_executor(None, webbrowser.open, url)
    try:
        server.io_loop.start()
    except KeyboardInterrupt:
        server.stop()

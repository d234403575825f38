"""Serves the page. Every script, style and font comes from this server."""

import gc
import secrets
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import panel as pn
from bokeh.settings import settings
from panel.io.server import get_server

from ...assets import FOLDER
from ...core import Scenario, Study, evaluate
from ..figures import raster
from ..figures.maps import layer_map
from ..figures.outlines import outlines_within
from ..figures.seaward_edge import edge_veil
from ..page.shell import Page
from ..state.keeping import Shelf
from ..words.wording import Wording
from .listening import Listening
from .page_head import STYLES_MARK
from .quiet_logs import hide_false_alarms
from .sessions import Sessions

_USUAL_MAP_HEIGHTS_PX = 750, 400


def run_server(
    study: Study,
    start: Scenario,
    landing: Scenario,
    listening: Listening,
    password: str | None,
    before_listening: Callable[[], None],
    shelf: Shelf,
) -> None:
    """Typed links change `start`, and the bare address shows `landing`."""
    print("Starting the dashboard…", file=sys.stderr, flush=True)
    pn.config.raw_css = [STYLES_MARK]
    pn.config.browser_info = False
    pn.config.respect_explicit_sizing = True
    settings.perform_document_validation = False  # A tenth of the time to open a page.
    hide_false_alarms()
    # Compiles and caches all that the first visitor will need.
    with ThreadPoolExecutor(1) as beside:
        beside.submit(_trace_backdrop, study)
        Page(study, start, landing)
        raster.warm_up(layer_map(evaluate(study, landing), "rlpc", Wording()))
    # The collector would otherwise walk the libraries' million objects in the middle of a frame.
    gc.collect()
    gc.freeze()
    sessions = Sessions(study, start, landing, shelf)

    before_listening()
    public = listening.public
    server = get_server(
        {"/": lambda: sessions.welcome()},
        port=listening.own.port,
        address=listening.address,
        websocket_origin=listening.origins,
        prefix=public.prefix,
        root_path=f"{public.prefix}/",
        cookie_path=f"{public.prefix}/",
        # The scheme decides whether cookies are secure. It is stated, as a header could be forged.
        http_server_kwargs={"ssl_options": listening.tls, "protocol": public.scheme},
        title="Galeward",
        static_dirs={"fonts": str(FOLDER / "fonts")},
        location=False,
        start=False,
        show=False,
        **_login(password),
    )
    server.start()
    url = public.url
    if public != listening.own:
        print(f"The proxy must pass requests on to {listening.own.url}", flush=True)
    print(f"Galeward is running at {url} (press Ctrl+C to stop)", flush=True)
    try:
        server.io_loop.start()
    except KeyboardInterrupt:
        server.stop()


def _trace_backdrop(study: Study) -> None:
    """The outlines at the usual screens' scales, and the seaward edge, are then remembered."""
    bounds_m = study.grid.bounds_m
    for height_px in _USUAL_MAP_HEIGHTS_PX:
        pixel_m = (bounds_m[3] - bounds_m[1]) / height_px
        outlines_within(study.basemap, bounds_m, pixel_m)
    edge_veil(study, bounds_m, pixel_m, 1.0)


def _login(password: str | None) -> dict[str, Any]:
    """Panel's own login page fetches fonts from the internet, so we bring ours."""
    if password is None:
        return {}
    return {
        "basic_auth": {"planner": password},
        "login_template": str(FOLDER / "web" / "login.html"),
        "cookie_secret": secrets.token_urlsafe(32),
    }

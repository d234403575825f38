"""The page in Chromium. Every test fails on a script error, on anything in the server's log,
or on a request that leaves the host."""

import json
import os
import shutil
from contextlib import contextmanager

import numpy as np
import pytest
from needs import require

from benchmarks import harness


class Visitor:
    def __init__(self, page):
        self.page = page

    def settle(self, before=None):
        harness.settle(self.page, before)

    @contextmanager
    def redrawing(self):
        before = self.page.evaluate("document.body.dataset.frame")
        yield self.page
        self.settle(before)

    def press(self, slider, key="ArrowRight", times=1):
        with self.redrawing():
            for _ in range(times):
                self.page.locator(f".gw-{slider} .noUi-handle:visible").press(key)

    def choose(self, select, label):
        with self.redrawing():
            self.page.locator(f".gw-{select} select:visible").select_option(label=label)

    def click(self, control, label=None):
        with self.redrawing():
            parts = self.page.locator(f".gw-{control}").locator("button:visible, input:visible")
            (parts.get_by_text(label, exact=True) if label else parts).click()

    def switch_language(self):
        """Composing the page again takes so long that a late answer's frame may come first."""
        button = self.page.locator(".gw-language button:visible")
        label = button.inner_text()
        self.click("language")
        button.filter(has_not_text=label).wait_for()
        self.settle()

    def unfold(self, section):
        self.page.locator(f".gw-{section} button").first.click()
        self.page.wait_for_timeout(1000)  # Its controls are drawn again as their styles arrive.

    def text(self, css_class):
        """Reaches into shadow roots, which inner_text does not."""
        return self.page.locator(f".gw-{css_class}:visible").first.evaluate(
            """element => {
              const words = node => node.nodeType == 3 ? node.data : node.tagName == "STYLE" ? ""
                : [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes].map(words).join(" ")
              return words(element).replace(/\\s+/g, " ").trim()
            }"""
        )

    def number(self, css_class):
        return float(self.text(css_class).replace(",", ""))

    def model(self, name, expression):
        """Evaluate an expression on `m`, the newest Bokeh model with this name."""
        found = "const m = [...Bokeh.documents[0].all_models].findLast(m => m.name == name)"
        return self.page.evaluate(f"name => {{ {found}; return {expression} }}", name)

    def many_values(self, name, expression):
        """As `model`, but sent as one text: Playwright is slow to pass numbers one by one."""
        return json.loads(self.model(name, f"JSON.stringify({expression})"))

    def extent(self, name="map"):
        return self.model(name, "[m.x_range.start, m.y_range.start, m.x_range.end, m.y_range.end]")

    def pixels(self, name="map-values"):
        """The filled pixels of a raster, thinned to keep the transfer small."""
        filled = "Array.from(m.data.image[0]).filter(v => !Number.isNaN(v))"
        return np.array(self.many_values(name, f"{filled}.filter((v, k) => k % 7 == 0)"))

    def curves(self, chart):
        labelled = "m.data.label.map((label, k) => [label, [...m.data.ys[k]]])"
        return self.many_values(f"{chart}-lines", labelled)

    def point_at(self, study, longitude, latitude, name="map"):
        """Where a position is on the screen."""
        x_m, y_m = study.grid.project(longitude, latitude)
        west, south, east, north = self.extent(name)
        box = self.page.locator(f".gw-{name} .bk-events").bounding_box()
        return (
            box["x"] + float(x_m - west) / (east - west) * box["width"],
            box["y"] + float(north - y_m) / (north - south) * box["height"],
        )


@pytest.fixture(scope="session")
def chromium():
    require(shutil.which("chromium"), "Chromium is not installed")
    # The same engine without the address bar, which costs a second or two for each new window.
    with harness.browser(shutil.which("chromium-headless-shell") or "chromium") as browser:
        yield browser


@pytest.fixture(scope="session")
def server(chromium, study):
    with harness.server() as running:
        yield running


@pytest.fixture
def visit(chromium, server):
    """Opens the page as a new visitor, optionally with a query such as "?layer=depth"."""
    contexts, problems, known_complaints = [], [], len(server.complaints())

    def open_page(query="", screen=(1366, 768), url=server.url, **device):
        context = chromium.new_context(viewport={"width": screen[0], "height": screen[1]}, **device)
        contexts.append(context)
        context.set_default_timeout(45_000)

        def refuse(route):
            problems.append(f"request to {route.request.url}")
            route.abort()

        context.route(lambda address: not address.startswith((url, "blob:", "data:")), refuse)
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(error.stack or str(error)))
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.goto(url + query)
        visitor = Visitor(page)
        visitor.settle()
        return visitor

    yield open_page
    for context in contexts:
        context.close()
    problems += server.complaints()[known_complaints:]
    assert not problems, "\n".join(problems)


@pytest.fixture
def screenshot():
    """Keeps pictures of the page in the folder GALEWARD_SCREENSHOTS, if that is set."""

    def take(visitor, name):
        if folder := os.environ.get("GALEWARD_SCREENSHOTS"):
            visitor.page.screenshot(path=f"{folder}/{name}.png")

    return take

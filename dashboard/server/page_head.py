"""What a browser gets before the page itself: the style sheet, once, and the scripts in use."""

from functools import cache
from pathlib import Path

import panel as pn
from bokeh.document import Document

from ...assets import FOLDER
from .. import features

STYLES_MARK = "/* gw-styles */"
"""Stands in each component for the whole sheet, which `shared_styles.js` puts in its place."""

_SCRIPTS = "shared_styles.js", "plain_modules.js"
# Nothing is drawn with WebGL, and `plain_modules.js` takes the place of the shims.
_TEMPLATE = """
{% block js_resources %}
{% for line in bokeh_js.splitlines() %}
{% if "/bokeh-gl." not in line and "/es-module-shims" not in line %}{{ line }}{% endif %}
{% endfor %}
{% endblock %}
{% block postamble %}
<style id="gw-styles">{{ styles }}</style>
<script>{ const PANEL_VERSION = "{{ panel_version }}"
{{ script }} }</script>
{% endblock %}
"""


def give_head(document: Document) -> None:
    document.template = _TEMPLATE
    document.template_variables.update(_contents())


@cache
def _contents() -> dict[str, str]:
    script = "\n".join((FOLDER / "web" / name).read_text("utf-8") for name in _SCRIPTS)
    return {"styles": _stylesheet(), "script": script, "panel_version": pn.__version__}


def _stylesheet() -> str:
    """The page's own rules come first, so that each tab's can override them."""
    sheets = [*(FOLDER / "web").glob("*.css"), *Path(features.__file__).parent.glob("*/*.css")]
    sheets.remove(FOLDER / "web" / "briefing.css")  # It is the exported web page's alone.
    sheets.sort(key=lambda sheet: (sheet.stem != "page", sheet.name))
    return "\n".join(sheet.read_text("utf-8") for sheet in sheets)

"""The chosen site: all its figures and conflicts, and changes to its name and capacity."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn

from ....core.common import InputError
from ....core.model import LONGEST_SITE_NAME, site_name
from ....core.projects import ROLES, SITES_ROLE
from ....core.readers import MOST_CAPACITY_MW
from ....core.sites import AppraisedSite
from ....core.supply import with_forced_renamed
from ...state.kept_sites import options_with, outlines_in, source_of
from ...state.readings import Found, file_reader, use_upload
from ...state.store import Frame
from ...widgets import markup
from ...widgets.controls import WIDE, Controls, column, row
from ...widgets.progress_bar import ProgressBar
from ...widgets.redrawing import Update
from ...words.wording import Unit, Wording
from . import tables
from .charts import bounds_around
from .ranked import Ranked
from .site_buttons import SiteButtons


class SiteSection:
    def __init__(self, controls: Controls, say: Wording) -> None:
        self._controls, self._store = controls, controls.store
        self._site: AppraisedSite | None = None
        self._filled_for = "", ""
        self._unit = say.unit("farm_capacity")
        self._bar = ProgressBar(controls, say, "site-change")
        self._title, self._body = markup.Markup(), markup.Markup()
        self._name = pn.widgets.TextInput(
            label=say("Name"), max_length=LONGEST_SITE_NAME, css_classes=["gw-site-name"], **WIDE
        )
        self._capacity = pn.widgets.TextInput(
            label=self._unit.heading(say("Capacity")),
            placeholder=say("From the area"),
            css_classes=["gw-site-capacity"],
            margin=0,
            width=120,
        )
        self._tools = row(
            self._name,
            self._capacity,
            controls.button("save-site", say("Save"), self._save),
            controls.button("remove-site", say("Remove"), lambda: self._change(None, removed=True)),
            css_classes=["gw-gaps", "gw-sites-fields", "gw-controls"],
        )
        self._zoom = controls.button("zoom-to-site", say("Show on the map"), self._zoom_in)
        self._buttons = SiteButtons(controls, say)
        self.layout = column(
            row(self._title, self._zoom, css_classes=["gw-tools"]),
            self._tools,
            self._bar.layout,
            self._buttons.layout,
            self._body,
            sizing_mode="stretch_both",
            css_classes=["gw-box", "gw-scrolls", "gw-gaps", "gw-sites-pane", "gw-chosen-site"],
        )
        self._take(None)  # No button shows before the frame that gives it a site.

    def prepare(self, frame: Frame) -> Iterator[Update]:
        ranked = Ranked.so_far(frame, self._controls.background)
        site, say = ranked.chosen if ranked.sites else None, frame.say
        yield partial(self._take, site)
        if site is None:
            yield self._title.showing(markup.text("gw-help", say("Add a site first.")))
            yield self._body.showing("")
            return
        body = markup.text("gw-site-summary", tables.site_summary(ranked))
        body += "".join(markup.text("gw-warning", say(note)) for note in site.notes)
        if site.conflicts:
            body += markup.table(tables.conflicts_table(ranked, [site], named=False))
        details = tables.details_table(ranked)
        body += markup.table(replace(details, title=say("Figures")), "gw-site-details")
        yield self._title.showing(markup.text("gw-heading gw-site-title", details.title))
        yield self._body.showing(body)

    def _take(self, site: AppraisedSite | None) -> None:
        """What is being typed stays while a slider moves."""
        self._site = site
        self._buttons.take(site)
        self._tools.visible = self._zoom.visible = site is not None
        if site:
            stated = f"{site.capacity_mw * self._unit.factor:g}" if site.capacity_is_stated else ""
            if self._filled_for != (site.name, stated):
                self._filled_for = site.name, stated
                self._name.param.update(value=site.name, value_input=site.name)
                self._capacity.param.update(value=stated, value_input=stated)

    def _zoom_in(self) -> None:
        if self._site:
            self._store.look(extent_m=[round(edge) for edge in bounds_around([self._site])])

    def _save(self) -> None:
        if self._site is None:
            return
        name, typed = site_name(self._name.value_input), self._capacity.value_input.strip()
        others = {x.name for x in outlines_in(self._store.frame())} - {self._site.name}
        if not name or name in others:
            raise InputError("{name!r} is empty or taken. Give the site another name.", name=name)
        changes: dict[str, Any] = {"names": name} if name != self._site.name else {}
        if typed != self._filled_for[1]:  # Or else the file's own figure stays in force.
            changes["capacities_mw"] = _capacity_mw(typed, self._unit)
        if changes:
            self._change(name, **changes)

    def _change(self, chosen: str | None, **changes: Any) -> None:
        """The file is read again under its new options, which may take a while."""
        store = self._store
        if not (self._site and (source := source_of(store, self._site.name))):
            return
        (file, own_name), old_name = source, self._site.name
        if "removed" in changes and len(store.loaded.contents[file].attachment.outlines) == 1:
            store.drop_file(file)
            return
        options = options_with(file, own_name, **changes)
        read = file_reader(store, SITES_ROLE, file.name, file, options, replacing=file)

        def done(found: Found) -> None:
            use_upload(store, found.answer, None)
            scenario = with_forced_renamed(store.scenario, old_name, chosen or old_name)
            store.show(scenario, store.view.replace(chosen_site=chosen))

        self._bar.start(partial(read, ROLES[SITES_ROLE].options(**options).corrections), done)


def _capacity_mw(text: str, unit: Unit) -> float:
    """0 for an empty field."""
    try:
        capacity_mw = round(float(text or 0) / unit.factor, 6)
    except ValueError:
        capacity_mw = -1
    if not 0 <= capacity_mw <= MOST_CAPACITY_MW:
        raise InputError(
            "{text!r:.40} is no capacity. Type a plain number, or leave it empty.", text=text
        )
    return capacity_mw

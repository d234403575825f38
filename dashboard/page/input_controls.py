"""Controls over the study's inputs: which exclusion layers and which storms count."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...core import Scenario
from ...core.common import Message
from ...core.model import (
    BUFFER_KEYS,
    MAX_BUFFER_KM,
    SETTINGS,
    Exclusion,
    archive_named,
    archives_of,
    years_of,
)
from ..figures.maps import exclusion_name
from ..widgets.boxes import listing
from ..widgets.controls import Controls, column, row
from ..widgets.setting_controls import section_controls
from ..words.wording import Wording


def exclusion_controls(controls: Controls, say: Wording) -> list[Any]:
    store = controls.store

    def drawn_zone(name: str) -> Any:
        return _layer(controls, say, Exclusion(name, name, name, False, 0.0, np.empty(0)))

    label = say("Apply exclusions")
    return [
        controls.checkbox("apply-exclusions", label, *controls.scenario("apply_exclusions")),
        *section_controls(controls, say, "exclusions"),
        *(_layer(controls, say, layer) for layer in store.study.exclusions),
        listing(controls, lambda: store.scenario.zones, drawn_zone, "gw-stack"),
    ]


def _layer(controls: Controls, say: Wording, layer: Exclusion) -> Any:
    store, key = controls.store, layer.key
    css_name = key if key in BUFFER_KEYS else "own"

    def switch(is_on: bool) -> None:
        others = {name: on for name, on in store.scenario.layers_on.items() if name != key}
        store.change(layers_on=others if is_on else others | {key: False})

    def widened(buffer_km: float) -> Scenario:
        others = {name: km for name, km in store.scenario.buffers_km.items() if name != key}
        if key in BUFFER_KEYS:
            return store.scenario.replace(buffers_km=others, **{BUFFER_KEYS[key]: buffer_km})
        return store.scenario.replace(buffers_km=others | {key: buffer_km})

    own = SETTINGS.get(BUFFER_KEYS.get(key, ""))
    meaning = own.meaning if own else Message("Clearance around the zone.")
    slider = controls.slider(
        f"buffer-{css_name}",
        say("Buffer"),
        say("km"),
        (0, 10, 0.1) if key == "cables" else (0, MAX_BUFFER_KM, 0.5),
        lambda: store.scenario.buffer_km(layer),
        lambda buffer_km: store.show(widened(buffer_km), store.view),
        leads_to=widened,
    )
    tick = controls.checkbox(
        f"use-{css_name}",
        exclusion_name(layer, say),
        lambda: store.scenario.layers_on.get(key, True),
        switch,
    )
    controls.enable(tick, lambda: store.scenario.apply_exclusions)
    controls.enable(slider, lambda: store.scenario.excludes(layer))
    return column(tick, controls.explained(slider, say(meaning)))


def record_controls(controls: Controls, say: Wording) -> list[Any]:
    store = controls.store

    def years() -> tuple[int, int]:
        return years_of(store.study, store.scenario)

    def seasons() -> dict[int, str]:
        tracks = archive_named(store.study, store.scenario.archive)
        return {year: str(year) for year in range(tracks.first_year, tracks.last_year + 1)}

    def year(name: str, label: str, end: int, both: Callable[[int], tuple[int, int]]) -> Any:
        def choose(chosen: int) -> None:
            first_year, last_year = both(chosen)
            store.change(first_year=first_year, last_year=last_year)

        return controls.select(name, label, seasons, lambda: years()[end], choose)

    archive = controls.select(
        "archive",
        say("Archive"),
        {name: name for name in archives_of(store.study)},
        lambda: archive_named(store.study, store.scenario.archive).name,
        lambda name: store.change(archive=name, first_year=None, last_year=None),
    )
    period = row(
        year("first-year", say("First year"), 0, lambda first: (first, max(first, years()[1]))),
        year("last-year", say("Last year"), 1, lambda last: (min(last, years()[0]), last)),
        css_classes=["gw-gaps"],
    )
    hazard, response = section_controls(controls, say, "record")
    return [
        hazard,
        controls.explained(archive, say("Agencies differ on how strong each storm was.")),
        controls.explained(period, say("The fewer the years, the less sure the extreme wind.")),
        response,
    ]

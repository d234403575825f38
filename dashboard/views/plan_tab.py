"""The provincial plan: a table to type targets into, over the curves that price them."""

import json
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from ...core import Result
from ...core.messages import InputError, Message
from ...core.plans import PlanRow, plan_rows
from ...core.scenario import MAX_TARIFF_EUR_MWH, PLAN_YEARS
from ...core.targets import canonical_scenario
from ..figures import plans, summaries
from ..painter import Update
from ..state import Frame
from ..wording import Wording
from . import markup
from .chart_view import ChartView
from .widgets import Controls, column, row

_SETTINGS = {"target_gw": "province_targets_gw", "imports_twh": "province_imports_twh"}


class PlanGrid(JSComponent):  # type: ignore[misc]
    """A table with inputs. Rows change in place, so a new frame never takes the planner's focus."""

    content = param.String('{"head": "", "rows": []}')

    _esm = """
    export function render({model, el}) {
      const table = el.appendChild(document.createElement("table"))
      table.className = "gw-table gw-plan-table"
      const head = table.createTHead(), body = table.createTBody()
      let rows = new Map()

      function addInput(cell, name, setting) {
        const input = cell.appendChild(document.createElement("input"))
        input.name = `${setting}:${name}`
        Object.assign(input, {inputMode: "decimal", autocomplete: "off"})
        input.oninput = () => { input.typing = true }
        input.onblur = () => { input.typing = false }
        input.onchange = () => {
          input.typing = false
          model.send_msg({name, setting, text: input.value})
        }
        return input
      }

      function fill(row, {name, kind, cells}) {
        row.className = `gw-plan-${kind}`
        row.dataset.name = name
        cells.forEach((shown, index) => {
          const cell = row.cells[index] ?? row.insertCell()
          cell.className = shown.classes
          if (!shown.setting) return void (cell.textContent = shown.text)
          const input = cell.firstElementChild ?? addInput(cell, name, shown.setting)
          Object.assign(input, {ariaLabel: shown.label, placeholder: shown.placeholder})
          if (!input.typing && input.value != shown.text) input.value = shown.text
        })
        while (row.cells.length > cells.length) row.deleteCell(-1)
        return row
      }

      function show() {
        const content = JSON.parse(model.content)
        head.innerHTML = content.head
        rows = new Map(content.rows.map(shown =>
          [shown.name, fill(rows.get(shown.name) ?? document.createElement("tr"), shown)]))
        // Moving a row would blur its input, so the others move around the one in use.
        const order = [...rows.values()]
        const held = order.findIndex(row => row.contains(el.getRootNode().activeElement))
        if (held < 0) return body.replaceChildren(...order)
        for (const row of [...body.rows]) if (row != order[held]) row.remove()
        order[held].before(...order.slice(0, held))
        order[held].after(...order.slice(held + 1))
      }
      model.on("content", show)
      model.on("msg:custom", show)
      show()
    }
    """

    def __init__(self, on_entry: Callable[[str, str, str], None]) -> None:
        super().__init__(margin=0, sizing_mode="stretch_width", css_classes=["gw-plan-grid"])
        self._on_entry = on_entry

    def showing(self, content: str) -> Update:
        return lambda: setattr(self, "content", content)

    def restore(self) -> None:
        """Put the figures in use back into the inputs."""
        self._send_msg({})

    def _handle_msg(self, data: Any) -> None:
        if data["setting"] in _SETTINGS.values():
            self._on_entry(data["setting"], data["name"], data["text"])


class PlanTab:
    def __init__(self, controls: Controls, say: Wording) -> None:
        self._controls, self._store = controls, controls.store
        self._refusal: tuple[Message, ...] = ()
        self._title, self._warnings, self._notes = (markup.Markup() for _ in range(3))
        self._context = markup.Markup()
        self._grid = PlanGrid(self._enter)
        self._chart = ChartView("plan-curves", titled=False)
        tools = row(
            self._title,
            *(self._plan_button(year, say) for year in PLAN_YEARS),
            markup.Markup(
                markup.text("gw-heading", say.unit("cost").heading(say("Tariff"))), sizing_mode=None
            ),
            self._tariff_input(say),
            css_classes=["gw-tools", "gw-plan-tools"],
        )
        beside = column(self._notes, sizing_mode="stretch_height", css_classes=["gw-plan-notes"])
        self.layout = column(
            column(
                tools, self._context, self._grid, self._warnings, css_classes=["gw-box", "gw-plan"]
            ),
            row(
                self._chart.layout,
                beside,
                sizing_mode="stretch_both",
                css_classes=["gw-box", "gw-plan-below"],
            ),
            sizing_mode="stretch_both",
            css_classes=["gw-gaps", "gw-scrolls"],
        )

    def prepare(self, frame: Frame) -> Iterator[Update]:
        result, say = frame.result, frame.say
        rows = plan_rows(result)
        yield self._title.showing(markup.text("gw-heading", plans.plan_title(result, say)))
        yield self._context.showing(markup.text("gw-note gw-tariffs", plans.tariff_context(say)))
        yield self._grid.showing(_grid_content(result, rows, say))
        warnings = plans.shortfalls(result, rows, say)
        yield self._warnings.showing("".join(markup.text("gw-shortfall", w) for w in warnings))
        chart = plans.plan_chart(result, rows, say)
        yield self._chart.showing(chart)
        notes = "".join(markup.text("gw-note", note, "p") for note in _notes(result, say))
        yield self._notes.showing(markup.text("gw-heading", chart.title) + notes)

    def _plan_button(self, year: int, say: Wording) -> Any:
        store = self._store

        def choose() -> None:
            # The national target is no part of the provincial plans.
            target_gw = None if store.scenario.province else store.scenario.target_gw
            store.change(plan_year=year, province_targets_gw={}, target_gw=target_gw)

        def sync() -> None:
            chosen = store.scenario.plan_year == year and not plans.is_edited(store.scenario)
            button.css_classes = [f"gw-plan-{year}", *["gw-plan-chosen"] * chosen]

        button = self._controls.button(f"plan-{year}", say("{year} plan", year=year), choose)
        self._controls.follow(sync)
        return button

    def _tariff_input(self, say: Wording) -> Any:
        store = self._store

        def read() -> float:
            unit = store.frame().say.unit("cost")
            return round(store.scenario.tariff_eur_mwh * unit.factor, unit.decimals + 1)

        def write(shown: float | None) -> None:
            unit = store.frame().say.unit("cost")
            if shown is None or not 0 <= shown / unit.factor <= MAX_TARIFF_EUR_MWH:
                raise InputError(
                    "The tariff must be a number from 0 to {most}.",
                    most=unit.text(MAX_TARIFF_EUR_MWH),
                )
            store.change(tariff_eur_mwh=round(shown / unit.factor, 6))

        widget = pn.widgets.FloatInput(
            step=0.01 if say.currency == "cny" else 1, width=90, margin=0, css_classes=["gw-tariff"]
        )
        return self._controls.bind(widget, read, lambda shown: self._try(lambda: write(shown)))

    def _enter(self, setting: str, name: str, text: str) -> None:
        """An empty entry goes back to the published figure, or to none."""
        store, before = self._store, self._store.scenario

        def write() -> None:
            scenario = canonical_scenario(store.study, before)
            values = {key: old for key, old in getattr(scenario, setting).items() if key != name}
            # NFKC turns a Chinese keyboard's full-width digits into plain ones.
            if typed := unicodedata.normalize("NFKC", text).strip():
                values[name] = typed
            changes: dict[str, object] = {setting: values}
            if setting == "province_targets_gw" and name == scenario.province:
                changes["target_gw"] = None
            store.show(scenario.replace(**changes), store.view)

        self._try(write)
        if store.scenario == before:
            self._grid.restore()

    def _try(self, action: Callable[[], None]) -> None:
        """A good entry takes away the notice about the last bad one."""
        store = self._store
        if self._refusal and store.notices == self._refusal:
            store.notify()
        earlier = store.notices
        self._controls.attempt(action)
        self._refusal = () if store.notices == earlier else store.notices


def _notes(result: Result, say: Wording) -> list[str]:
    notes = []
    if result.joint:
        leaving = say("Give one its own target, and it takes that much out of the published one.")
        notes.append(f"{summaries.joint_sentence(result, say)} {leaving}")
    notes += [" ".join(plans.target_notes(result, say)), " ".join(plans.sea_notes(say))]
    if any(layer.schematic for layer in result.study.exclusions):
        notes.append(say("* Schematic layer."))
    return notes


def _grid_content(result: Result, rows: Sequence[PlanRow], say: Wording) -> str:
    measures = [
        *plans.target_measures(say),
        *plans.import_measures(say),
        *plans.sea_measures(result, say),
    ]
    groups = [list(group) for _, group in groupby(measures, lambda measure: measure.group)]
    firsts = {group[0].key for group in groups}

    def cell(plan_row: PlanRow, name: str, measure: plans.Measure) -> dict[str, str]:
        value = measure.read(plan_row)
        classes = f"gw-number gw-plan-{measure.key}" + " gw-plan-first" * (measure.key in firsts)
        setting = _SETTINGS.get(measure.key)
        if measure.key == "marginal_cost" and plan_row.build and plan_row.build.shortfall_twh > 0:
            return {"classes": f"{classes} gw-shortfall", "text": say("Short")}
        if setting is None or plan_row.kind == "total":
            return {"classes": classes, "text": "" if value is None else measure.column.text(value)}
        edited = plan_row.name in getattr(result.scenario, setting)
        in_joint = plan_row.kind == "member" and measure.key == "target_gw"
        return {
            "classes": classes + " gw-plan-edited" * edited,
            "text": "" if value is None else f"{value if edited else round(value, 4):.10g}",
            "setting": setting,
            "label": f"{name}: {measure.column.heading}",
            "placeholder": say("joint") if in_joint else "",
        }

    def line(plan_row: PlanRow) -> dict[str, object]:
        name = plans.row_name(result, plan_row, say)
        cells = [{"classes": "gw-words", "text": name}]
        cells += (cell(plan_row, name, measure) for measure in measures)
        return {"name": plan_row.name, "kind": plan_row.kind, "cells": cells}

    return json.dumps({"head": _head(groups, say), "rows": [line(plan_row) for plan_row in rows]})


def _head(groups: Sequence[Sequence[plans.Measure]], say: Wording) -> str:
    upper = "".join(
        f'<th class="gw-plan-first" colspan="{len(group)}">{markup.text("", group[0].group)}</th>'
        for group in groups
    )
    lower = "".join(
        f'<th class="gw-number{" gw-plan-first" * (measure is group[0])}">'
        f"{markup.text('', measure.short)}"
        f"{markup.text('gw-unit', measure.column.unit.label if measure.column.unit else '')}</th>"
        for group in groups
        for measure in group
    )
    corner = f'<th class="gw-words" rowspan="2">{markup.text("", say("Province"))}</th>'
    return f"<tr>{corner}{upper}</tr><tr>{lower}</tr>"

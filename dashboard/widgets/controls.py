"""Controls tied to the store: each reads one value from it and writes one back."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, ClassVar
from uuid import uuid4

import panel as pn
from bokeh.models import CustomJS, CustomJSTickFormatter

from ...core import Scenario
from ...core.common import InputError
from ..state.background import Background
from ..state.store import Store
from .markup import Markup, text

Reader = Callable[[], Any]
Writer = Callable[[Any], None]
LeadsTo = Callable[[Any], Scenario]
"""The scenario that a slider's value would give, so that its next step can be drawn ahead."""

WIDE: dict[str, Any] = {"sizing_mode": "stretch_width", "margin": 0}


class _Slider(pn.widgets.FloatSlider):  # type: ignore[misc]
    # The browser never sends this: see assets/web/repaint.js.
    _rename: ClassVar = {**pn.widgets.FloatSlider._rename, "value_throttled": None}
    _busy__ignore: ClassVar = ["value"]

    def _server_change(self, doc: Any, ref: str, path: Any, attr: str, old: Any, new: Any) -> None:
        """At once, and answered in one message. Panel would wait 50 ms, to merge events."""
        self._comm_change(doc, ref, None, path, attr, old, new)


class _Stepper(_Slider):
    def _get_model(self, *arguments: Any, **options: Any) -> Any:
        """Bokeh writes the label only for a new value, but a new stop may take the old's index."""
        model = super()._get_model(*arguments, **options)
        model.js_on_change("format", CustomJS(code="cb_obj.properties.title.change.emit()"))
        return model


class _NumberInput(pn.widgets.FloatInput):  # type: ignore[misc]
    def _process_param_change(self, params: dict[str, Any]) -> dict[str, Any]:
        """Panel sends an emptied value as NaN, and the field would show that word."""
        emptied = {"value": None} if params.get("value", 0) is None else {}
        return {**super()._process_param_change(params), **emptied}


class Controls:
    def __init__(
        self, store: Store, download: Callable[[str, bytes], None] = lambda name, content: None
    ) -> None:
        """`download` hands the visitor a file, by its name and content."""
        self.store, self.download = store, download
        self.background = Background(store)
        self.followers: list[Callable[[], None]] = []
        self._syncing = False

    def follow(self, sync: Callable[[], object]) -> None:
        """Run now and after every change, without the widgets' changes counting as the user's."""

        def guarded() -> None:
            was_syncing, self._syncing = self._syncing, True
            try:
                sync()
            finally:
                self._syncing = was_syncing

        guarded()
        self.followers.append(guarded)
        self.store.watchers.append(guarded)

    def enable(self, widget: pn.widgets.Widget, has_effect: Callable[[], bool]) -> None:
        self.follow(lambda: setattr(widget, "disabled", not has_effect()))

    def attempt(self, action: Callable[[], object]) -> None:
        """Do what the user asked, or say on screen why not."""
        try:
            action()
        except InputError as error:
            self.store.notify(error.message)

    def on_change(self, widget: pn.widgets.Widget, write: Writer) -> None:
        def changed(event: Any) -> None:
            if not self._syncing:
                self.attempt(lambda: write(event.new))

        widget.param.watch(changed, "value")

    def bind(self, widget: Any, read: Reader, write: Writer) -> Any:
        self.follow(lambda: setattr(widget, "value", read()))
        self.on_change(widget, write)
        return widget

    def scenario(self, key: str) -> tuple[Reader, Writer]:
        store = self.store
        return lambda: getattr(store.scenario, key), lambda value: store.change(**{key: value})

    def view(self, key: str) -> tuple[Reader, Writer]:
        store = self.store
        return lambda: getattr(store.view, key), lambda value: store.look(**{key: value})

    def view_setting(self, group: str, key: str) -> tuple[Reader, Writer]:
        """One of a group of settings in the view, such as a simulation's seed."""
        read, write = self.view(group)
        return lambda: getattr(read(), key), lambda value: write(read().replace(**{key: value}))

    def slider(
        self,
        name: str,
        label: str,
        unit: str,
        limits: tuple[float, float, float],
        read: Reader,
        write: Writer,
        factor: float = 1.0,
        leads_to: LeadsTo | None = None,
    ) -> pn.widgets.Widget:
        """`limits` are start, end and step as shown. A value beyond them widens the slider."""
        start, end, step = limits
        code = "return `${+tick.toFixed(6)}${unit == '%' ? '' : ' '}${unit}`"
        widget = _Slider(
            label=label,
            start=start,
            end=end,
            step=step,
            format=CustomJSTickFormatter(args={"unit": unit}, code=code),
            css_classes=[f"gw-{name}"],
            **WIDE,
        )

        def sync() -> None:
            value = round(read() * factor, 6)
            ends = {"start": min(widget.start, value), "end": max(widget.end, value)}
            if widget.value != value:
                widget.param.update(value=value, **ends)

        self.follow(sync)
        self._on_step(widget, lambda value: round(value / factor, 8), write, leads_to)
        return widget

    def stepper(
        self,
        name: str,
        label: str,
        unit: str,
        stops: Sequence[float],
        read: Reader,
        write: Writer,
        factor: float = 1.0,
        leads_to: LeadsTo | None = None,
    ) -> pn.widgets.Widget:
        """A slider over chosen values. A value between them becomes one more stop."""
        shown = list(stops)

        def formatter() -> CustomJSTickFormatter:
            comma = "," if unit else ""  # A year has no unit.
            labels = [f"{round(stop * factor, 6):{comma}.12g} {unit}" for stop in shown]
            return CustomJSTickFormatter(
                args={"labels": labels}, code="return labels[Math.round(tick)]"
            )

        widget = _Stepper(
            label=label,
            start=0,
            end=len(shown) - 1,
            step=1,
            format=formatter(),
            css_classes=[f"gw-{name}"],
            **WIDE,
        )

        def sync() -> None:
            if (value := read()) not in shown:
                shown[:] = sorted({*stops, value})
                widget.format = formatter()
                widget.param.update(end=len(shown) - 1, value=shown.index(value))
            elif shown[round(widget.value)] != value:
                widget.value = shown.index(value)

        self.follow(sync)
        self._on_step(widget, lambda index: shown[round(index)], write, leads_to)
        return widget

    def _on_step(
        self, slider: Any, value_at: Callable[[float], Any], write: Writer, leads_to: LeadsTo | None
    ) -> None:
        slider.tags = [uuid4().hex]  # The browser knows it by this.

        def expect(event: Any) -> None:
            onward = round(event.new + math.copysign(slider.step, event.new - event.old), 6)
            if leads_to and not self._syncing and slider.start <= onward <= slider.end:
                self.store.expect(slider.tags[0], onward, partial(leads_to, value_at(onward)))

        self.on_change(slider, lambda position: write(value_at(position)))
        slider.param.watch(expect, "value")

    def select(
        self,
        name: str,
        label: str,
        names: Mapping[Any, str] | Callable[[], Mapping[Any, str]],
        read: Reader,
        write: Writer,
        **layout: Any,
    ) -> pn.widgets.Widget:
        """`names` may be a function, where the choices depend on the state."""
        widget = pn.widgets.Select(label=label, css_classes=[f"gw-{name}"], **WIDE | layout)

        def offer() -> None:
            current = names() if callable(names) else names
            widget.options = {shown: value for value, shown in current.items()}

        self.follow(offer)
        self.bind(widget, read, write)
        return widget

    def buttons(
        self, name: str, names: Mapping[Any, str], read: Reader, write: Writer, **layout: Any
    ) -> pn.widgets.Widget:
        options = {shown: value for value, shown in names.items()}
        widget = pn.widgets.RadioButtonGroup(
            options=options, css_classes=[f"gw-{name}", "gw-choice"], **WIDE | layout
        )
        self.bind(widget, read, write)
        return widget

    def number(
        self, name: str, label: str, step: float, read: Reader, write: Writer, **layout: Any
    ) -> pn.widgets.Widget:
        """A typed number. A refused one is named in a notice, and the old one comes back."""
        layout = {"margin": 0} | layout if "width" in layout else WIDE | layout
        widget = _NumberInput(label=label, step=step, css_classes=[f"gw-{name}"], **layout)
        self.bind(widget, read, write)
        return widget

    def checkbox(self, name: str, label: str, read: Reader, write: Writer) -> pn.widgets.Widget:
        widget = pn.widgets.Checkbox(label=label, css_classes=[f"gw-{name}", "gw-check"], margin=0)
        self.bind(widget, read, write)
        return widget

    def button(
        self, name: str, label: str, action: Callable[[], object], **layout: Any
    ) -> pn.widgets.Widget:
        widget = pn.widgets.Button(
            label=label, css_classes=[f"gw-{name}"], **{"margin": 0} | layout
        )
        widget.on_click(lambda event: self.attempt(action))
        return widget

    def explained(self, control: Any, explain: str | Callable[[], str]) -> pn.Column:
        """A control over its line of help, which may depend on the state."""
        line = Markup()
        if isinstance(explain, str):
            line.object = text("gw-help", explain)
        else:
            self.follow(lambda: setattr(line, "object", text("gw-help", explain())))
        return pn.Column(control, line, **WIDE)


def folded(
    name: str, title: str, build: Callable[[], list[Any]], is_open: bool = False
) -> pn.Column:
    """A section whose controls are made when it is first opened, so the page opens fast."""
    body = column(
        *(build() if is_open else ()), css_classes=["gw-stack", "gw-folded"], visible=is_open
    )
    label = f"{'▾' if is_open else '▸'} {title}"
    header = pn.widgets.Button(label=label, css_classes=[f"gw-{name}", "gw-fold"], **WIDE)

    def toggle(event: Any) -> None:
        with pn.io.hold():
            if not body.objects:
                body.objects = build()
            body.visible = not body.visible
            header.label = f"{'▾' if body.visible else '▸'} {title}"

    header.on_click(toggle)
    return column(header, body)


def unlabelled(widget: pn.widgets.Widget, label: str) -> pn.widgets.Widget:
    """A control whose place shows what it is for. Only a screen reader gives its label."""
    widget.param.update(label=label, css_classes=[*widget.css_classes, "gw-unlabelled"])
    return widget


def card(title: str, explanation: str, *parts: Any) -> pn.Column:
    heading = Markup(text("gw-heading", title) + text("gw-help", explanation))
    return column(heading, *parts, css_classes=["gw-box", "gw-gaps"])


def column(*parts: Any, **options: Any) -> pn.Column:
    return pn.Column(*parts, **WIDE | options)


def row(*parts: Any, **options: Any) -> pn.Row:
    return pn.Row(*parts, **WIDE | options)


def toolbar(*parts: Any) -> pn.Row:
    """The controls above a map or chart. A presentation hides them."""
    return row(*parts, css_classes=["gw-tools", "gw-controls"])

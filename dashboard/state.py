"""One visitor's state. Controls write to it; views are drawn from snapshots of it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..core import Result, Scenario, Study, evaluate
from ..core.messages import Message
from .view import View
from .wording import Wording


@dataclass(frozen=True, eq=False)
class Frame:
    """A snapshot that a worker thread can draw while the visitor moves on."""

    study: Study
    scenario: Scenario
    view: View

    @cached_property
    def result(self) -> Result:
        return evaluate(self.study, self.scenario)

    @property
    def say(self) -> Wording:
        return Wording(self.view.language, self.view.currency, self.scenario.cny_per_eur)


class Store:
    def __init__(self, study: Study, scenario: Scenario) -> None:
        self.study = study
        self.scenario = self._first_scenario = scenario
        self.view = View()
        self.notices: tuple[Message, ...] = ()
        self.watchers: list[Callable[[], None]] = []

    def frame(self) -> Frame:
        return Frame(self.study, self.scenario, self.view)

    def change(self, **values: Any) -> None:
        """Change the scenario."""
        self.show(self.scenario.replace(**values), self.view)

    def look(self, **values: Any) -> None:
        """Change the view."""
        self.show(self.scenario, self.view.replace(**values))

    def choose_province(self, name: str | None) -> None:
        """Zoom to it, and go back to its own planned target."""
        scenario = self.scenario.replace(province=name, target_gw=None)
        self.show(scenario, self.view.replace(extent_m=None))

    def reset(self) -> None:
        """Back to the opening scenario. The map stays put unless the region changes."""
        same_region = self.scenario.province == self._first_scenario.province
        view = self.view if same_region else self.view.replace(extent_m=None)
        self.show(self._first_scenario, view)

    def show(self, scenario: Scenario, view: View) -> None:
        if (scenario, view) != (self.scenario, self.view):
            self.scenario, self.view = scenario, view
            self.announce()

    def notify(self, *notices: Message) -> None:
        """Put messages on screen, in place of the last ones."""
        self.notices = notices
        self.announce()

    def announce(self) -> None:
        for watcher in tuple(self.watchers):
            watcher()

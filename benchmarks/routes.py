"""Where each visitor of a room takes the sliders, and what they note on the way."""

import random
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import cycle
from typing import NamedTuple
from urllib.parse import urlencode

from galeward.core import Scenario, Study, evaluate, preset
from galeward.dashboard.figures.summaries import headlines
from galeward.dashboard.words.wording import Language, Wording

# Each main slider, with the setting that it moves and the stops that visitors wander over. They
# are in the order of the model's stages, so that sorted scenarios share the most work.
SLIDERS: dict[str, tuple[str, tuple[float, ...]]] = {
    "warming": ("warming_c", tuple(0.25 * k for k in range(9))),
    "return-period": ("return_period_years", (20, 25, 30, 40, 50, 75, 100)),
    "damage-threshold": ("damage_threshold_ms", tuple(range(86, 97))),
    "build-year": ("build_year", tuple(range(2025, 2034))),
    "discount-rate": ("discount_rate", tuple(round(0.0025 * k, 4) for k in range(18, 33))),
    "target": ("target_gw", (60, 70, 80, 90, 100, 125, 150)),
}
# A visitor goes back and forth along so many scenarios, which bounds the time to check an hour.
# A room's 1,200 are many times what the server keeps: a few dozen at most of any one answer.
ROUTE_LENGTH = 40
CHECKED = ("available", "marginal-cost", "typhoon-bill", "exclusions-add")

Figures = tuple[str, ...]
"""The headline figures in `CHECKED`, as the page writes them."""


class Move(NamedTuple):
    slider: str
    step: int
    to: Scenario


@dataclass
class Diary:
    """Each scenario is the visitor's own reckoning, from the moves that they made."""

    language: Language
    in_browser: bool = False
    shown: Counter[tuple[Scenario, Figures]] = field(default_factory=Counter)
    exports: list[tuple[Scenario, Scenario]] = field(default_factory=list)
    waits_ms: list[float] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


class Route:
    """One visitor's moves, one in each period. The same seat always has the same ones."""

    def __init__(self, seat: int, period_s: float) -> None:
        self._chance = chance = random.Random(seat)
        self._period_s = period_s
        self._due_s: float | None = None
        self.language: Language = "zh" if seat % 2 else "en"
        starts = {key: chance.choice(stops) for key, stops in SLIDERS.values()}
        # No main slider touches the lifetime, so no two visitors ever have the same scenario.
        self.scenario = preset("present_day").replace(lifetime_years=15 + seat, **starts)
        self._moves = cycle(_out_and_back(self.scenario, chance))

    def query(self) -> str:
        """A link to where the visitor is now."""
        keys = ["lifetime_years", *(key for key, _ in SLIDERS.values())]
        values = {key: getattr(self.scenario, key) for key in keys}
        view = {"language": self.language, "currency": "cny"}
        return "?" + urlencode({"preset": "present_day"} | values | view)

    def pause_s(self) -> float:
        """Until the next move. A slow answer does not put off the moves after it.

        The gaps vary by a fifth either way, so that no two visitors always move together.
        """
        now_s = time.monotonic()
        if self._due_s is None:
            self._due_s = now_s + self._period_s * self._chance.random()
        else:
            self._due_s = max(now_s, self._due_s + self._period_s * self._chance.uniform(0.8, 1.2))
        return self._due_s - now_s

    def advance(self) -> Move:
        move = next(self._moves)
        self.scenario = move.to
        return move


def _out_and_back(start: Scenario, chance: random.Random) -> list[Move]:
    out: list[Move] = []
    back: list[Move] = []
    here, seen = start, {start}
    while len(seen) < ROUTE_LENGTH:
        move = chance.choice([move for move in _moves_from(here) if move.to not in seen])
        out.append(move)
        back.insert(0, Move(move.slider, -move.step, here))
        seen.add(here := move.to)
    return out + back


def _moves_from(scenario: Scenario) -> Iterator[Move]:
    for slider, (key, stops) in SLIDERS.items():
        for step in (-1, 1):
            if 0 <= (stop := stops.index(getattr(scenario, key)) + step) < len(stops):
                yield Move(slider, step, scenario.replace(**{key: stops[stop]}))


def wrong_answers(study: Study, diaries: Iterable[Diary]) -> list[str]:
    """Each headline that is not the model's, and each picture of another scenario."""
    wrong = []
    seen: dict[tuple[Scenario, Language], Counter[Figures]] = {}
    for diary in diaries:
        wrong += ["A picture of another scenario" for ours, its in diary.exports if ours != its]
        for (scenario, figures), times in diary.shown.items():
            seen.setdefault((scenario, diary.language), Counter())[figures] += times
    for scenario, language in sorted(seen, key=lambda key: _stops(key[0])):
        say = Wording(language, "cny", scenario.cny_per_eur)
        numbers = {card.key: card.number for card in headlines(evaluate(study, scenario), say)}
        right = tuple(numbers[key] for key in CHECKED)
        for figures in seen[scenario, language].elements():
            if figures != right:
                where = f"{_stops(scenario)}, {scenario.lifetime_years} years"
                wrong.append(f"{figures} in place of {right}, at {where}")
    return wrong


def _stops(scenario: Scenario) -> list[float]:
    return [getattr(scenario, key) for key, _ in SLIDERS.values()]

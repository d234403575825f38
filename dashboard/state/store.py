"""One visitor's state. Controls write to it; views are drawn from snapshots of it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from ...core import Result, Scenario, Study, evaluate
from ...core.common import InputError, Message, lazy
from ...core.model import nearest_preset, preset, preset_in_use
from ...core.projects import KeptFile, Loaded, Project, StoredView, kept_file, with_file
from ...core.supply import canonical_scenario
from ..words.presets import usual_currency
from ..words.wording import Wording
from .keeping import DRAWN, Keeper, Shelf, Shown
from .named_files import FileList, NamedFile
from .opening import Opened
from .scenario_file import SavedView, restored_views
from .valid_values import take_valid
from .view import View

FARM_TABLE = "farms"
# While any frame holds a result, the next with its scenario need not work it out again.
_RESULTS: WeakValueDictionary[tuple[Study, Scenario], Result] = WeakValueDictionary()


@dataclass(frozen=True, eq=False)
class Frame:
    """A snapshot that a worker thread can draw while the visitor moves on.

    `study` is before the scenario's storm record and zones; `result.study` is after them.
    `attached` is as `Loaded.attached`: by role, what files hold that is no part of the study.
    """

    study: Study
    scenario: Scenario
    view: View
    pointed_cost_eur_mwh: float | None = None
    attached: Mapping[str, Any] = field(default_factory=dict)
    files: FileList = field(default_factory=FileList)
    saved_views: tuple[SavedView, ...] = ()

    def attachments(self, role: str) -> tuple[Any, ...]:
        """What each file of a role holds, oldest first. For a single role, use `attached`."""
        return tuple(self.attached.get(role, ()))

    @lazy
    def result(self) -> Result:
        key = self.study, self.scenario
        return _RESULTS.get(key) or _RESULTS.setdefault(key, evaluate(*key))

    def is_like(self, other: "Frame") -> bool:
        """Whether both would draw the same."""
        names = "study", "scenario", "view", "pointed_cost_eur_mwh", "files", "saved_views"
        return self.attached is other.attached and all(
            getattr(self, name) == getattr(other, name) for name in names
        )

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        """Its own, and the pinned one."""
        return (self.scenario, self.view.pinned) if self.view.pinned else (self.scenario,)

    @property
    def say(self) -> Wording:
        return Wording(self.view.language, self.view.currency, self.scenario.cny_per_eur)


class ExpectedStep(NamedTuple):
    slider: str
    position: float
    frame: Frame


class Store:
    def __init__(self, study: Study, opening: Scenario, view_type: type[View] = View) -> None:
        self.keeper = Keeper(Shelf.in_memory(study))
        self.loaded = Loaded(study)
        self.absent: tuple[NamedFile, ...] = ()
        self.drafts: dict[str, Any] = {}  # What forms need when the page is composed again.
        self.scenario = self._first_scenario = opening
        self.view = view_type()
        self.saved_views: tuple[SavedView, ...] = ()
        self._stored_views: tuple[StoredView, ...] = ()
        self.slide: int | None = None
        self.pointed_cost_eur_mwh: float | None = None
        self.notices: tuple[Message, ...] = ()
        self.watchers: list[Callable[[], None]] = []
        self._expected: tuple[Scenario, str, float, Callable[[], Scenario]] | None = None

    @property
    def study(self) -> Study:
        """With the project's files."""
        return self.loaded.study

    @property
    def files(self) -> FileList:
        return FileList.of(self.loaded, self.absent)

    def frame(self) -> Frame:
        pointed, attached = self.pointed_cost_eur_mwh, self.loaded.attached
        kept = self.files, self.saved_views
        return Frame(self.study, self.scenario, self.view, pointed, attached, *kept)

    def expect(self, slider: str, position: float, leads_to: Callable[[], Scenario]) -> None:
        """A slider has given this scenario, and says where it would go next."""
        self._expected = self.scenario, slider, position, leads_to

    def expected_step(self) -> ExpectedStep | None:
        if not self._expected or self.pointed_cost_eur_mwh is not None:
            return None
        after, slider, position, leads_to = self._expected
        if after is self.scenario:
            with suppress(InputError):
                scenario = canonical_scenario(self.study, leads_to())
                return ExpectedStep(slider, position, replace(self.frame(), scenario=scenario))
        return None

    def open(self, opened: Opened) -> None:
        self.loaded, self.absent = opened.loaded, opened.absent
        self.scenario, self.view = opened.scenario, opened.view
        if opened.project_id:
            self.keeper.enter(opened.project_id, Shown(self.scenario, self.view))
        self.notices = (*opened.problems, *self.take_views())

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

    def fresh_scenario(self) -> Scenario:
        """For a new project: the nearest preset, with nothing of the last project in it."""
        return canonical_scenario(
            self.keeper.shelf.loader.study, preset(nearest_preset(self.scenario))
        )

    def choose_preset(self, name: str) -> None:
        """In English, in its usual currency. The region and drawn zones stay."""
        now = self.scenario
        start = (
            self._first_scenario if preset_in_use(self._first_scenario) == name else preset(name)
        )
        scenario = start.replace(
            province=now.province, zones=now.zones, forced_open=now.forced_open
        )
        currency = self.view.currency if self.view.language == "zh" else usual_currency(scenario)
        self.show(scenario, self.view.replace(currency=currency))

    def reset(self) -> None:
        """Back to the nearest preset, or the server's own scenario if that was made from it.

        Drawn zones stay, as does the zoom on the same region.
        """
        name, first = nearest_preset(self.scenario), self._first_scenario
        has_left_it = preset_in_use(self.scenario) and not preset_in_use(first)
        start = first if nearest_preset(first) == name and not has_left_it else preset(name)
        same_region = self.scenario.province == start.province
        view = self.view if same_region else self.view.replace(extent_m=None)
        now = self.scenario
        self.show(start.replace(zones=now.zones, forced_open=now.forced_open), view)

    def show(self, scenario: Scenario, view: View) -> None:
        if scenario != self.scenario:
            scenario = canonical_scenario(self.study, scenario)
        if (scenario, view) != (self.scenario, self.view):
            has_drawn = any(
                set(getattr(scenario, x)) - set(getattr(self.scenario, x)) for x in DRAWN
            )
            self.scenario, self.view = scenario, view
            try:
                if has_drawn:
                    self.need_project()
            finally:
                self.announce()

    def restore(self, scenario: Scenario, view: View) -> list[Message]:
        """Show all of a stored view that suits this study, and list what does not."""
        problems = list[Message]()
        self.show(*self.suited(dict(scenario), view, problems))
        return problems

    def suited(
        self, settings: dict[str, Any], view: View, problems: list[Message]
    ) -> tuple[Scenario, View]:
        return (
            take_valid(Scenario(), settings, problems, partial(canonical_scenario, self.study)),
            take_valid(type(view)(), dict(view), problems, lambda view: view.checked(self.study)),
        )

    def need_project(self, name: str | None = None) -> Keeper:
        """Begin one with all that is on the page, if there is none yet."""
        if not self.keeper.entry:
            name = self.frame().say("Untitled project") if name is None else name
            self.keeper.begin(name, Shown(self.scenario, self.view), self.loaded.files)
        return self.keeper

    def whole_project(self) -> Project:
        """For a project file. Where the store has failed, the page's own work takes its place."""
        keeper = self.keeper
        with suppress(InputError):
            self.need_project().flush()
            assert keeper.project
            return keeper.project
        name = keeper.entry.name if keeper.entry else self.frame().say("Untitled project")
        project = keeper.project_of(name, Shown(self.scenario, self.view), self.loaded.files)
        return replace(project, views=self._stored_views)

    def keep_file(
        self,
        role: str,
        name: str,
        content: bytes,
        options: Mapping[str, Any] | None = None,
        replacing: KeptFile | None = None,
    ) -> KeptFile:
        """Read a small file, use it and save it. If it is refused, nothing changes.

        The server waits meanwhile, so an upload goes through `ReadingView.upload` instead.
        """
        file = kept_file(role, name, content, options)
        self.keeper.projects.put_content(file, content)
        self.use_file(file, replacing)
        return file

    def use_file(self, file: KeptFile, replacing: KeptFile | None = None) -> None:
        """For one whose content is kept. It is quick if it has been read."""
        if file == replacing and file in self.loaded.contents:
            return
        files = with_file(self.loaded.files, file, replacing)
        loaded = self.keeper.shelf.loader.load(files, new={file: None})
        with self.need_project().changing() as rows:
            if replacing and replacing != file:
                rows.replace_file(replacing, file)
            else:
                rows.add_files([file])
        self._use(loaded, loaded.contents[file].changes_to(self.scenario), (file,))

    def drop_file(self, *files: KeptFile) -> None:
        loaded = self.keeper.shelf.loader.load(x for x in self.loaded.files if x not in files)
        with self.need_project().changing() as rows:
            rows.remove_files(files)
        self._use(loaded, {}, ())

    def _use(self, loaded: Loaded, changes: Mapping[str, Any], added: tuple[KeptFile, ...]) -> None:
        """Settings for what has gone are dropped, and named."""
        self.loaded, problems = loaded, list[Message]()
        values = {**dict(self.scenario), **changes}
        self.scenario, self.view = self.suited(values, self.view, problems)
        notices = [Message("A setting was reset. {problem}", problem=p) for p in problems]
        self.notify(*notices, *self._no_longer_absent(added), *self.take_views())

    def _no_longer_absent(self, added: tuple[KeptFile, ...]) -> list[Message]:
        keys, names = {x.key for x in added}, {x.name for x in added}
        unlike = [x.name for x in self.absent if x.key not in keys and x.name in names]
        self.absent = tuple(x for x in self.absent if x.key not in keys and x.name not in names)
        return [
            Message(
                "{file} differs from the missing file of that name, in its content or its options.",
                file=name,
            )
            for name in unlike
        ]

    def remove_zone(self, name: str) -> None:
        scenario = self.scenario
        self.change(
            **{
                key: {k: v for k, v in getattr(scenario, key).items() if k != name}
                for key in ("zones", "buffers_km", "layers_on")
            }
        )

    def take_views(self) -> list[Message]:
        """List the project's saved views as last read. Returns what cannot be used of new ones."""
        stored = self.keeper.project.views if self.keeper.project else ()
        if stored == self._stored_views:
            return []
        known = dict(zip(map(repr, self._stored_views), self.saved_views, strict=True))
        new = [view for view in stored if repr(view) not in known]
        restored, problems = restored_views(new, type(self.view))
        known |= zip(map(repr, new), restored, strict=True)
        shown = self.saved_views[self.slide] if self.slide is not None else None
        self._stored_views, self.saved_views = stored, tuple(known[repr(x)] for x in stored)
        self.slide = self.saved_views.index(shown) if shown in self.saved_views else None
        return problems

    def point_at(self, cost_eur_mwh: float | None) -> None:
        if cost_eur_mwh != self.pointed_cost_eur_mwh:
            self.pointed_cost_eur_mwh = cost_eur_mwh
            self.announce()

    def notify(self, *notices: Message) -> None:
        """Put messages on screen, in place of the last ones."""
        self.notices = notices
        self.announce()

    def announce(self) -> None:
        self.keeper.follow(Shown(self.scenario, self.view))
        for watcher in tuple(self.watchers):
            watcher()

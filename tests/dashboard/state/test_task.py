"""Slow work stops with its page, and lets go of it."""

import gc
import weakref
from types import SimpleNamespace

import pytest
from bokeh.document import Document

from galeward.core import InputError
from galeward.dashboard.state.server_thread import once
from galeward.dashboard.state.task import Task


@pytest.fixture(autouse=True)
def no_server(monkeypatch):
    monkeypatch.setattr("galeward.dashboard.state.task.post", lambda document, action: action())


class Page:
    """Stands in for a document, and for all that it holds."""

    def __init__(self):
        self.session_context = SimpleNamespace(session=SimpleNamespace(connection_count=1))
        self.heard = []
        self.task = Task(self, self.heard.append, self.stopped)

    def stopped(self, failure):
        self.heard.append(f"stopped: {failure}")

    def on_session_destroyed(self, action):
        self.destroy = action


def test_work_stops_at_its_first_report_after_the_page_closes():
    page, steps = Page(), []

    def work(progress):
        for step in range(5):
            progress(0, None)
            steps.append(step)
            page.session_context.session.connection_count = int(step < 1)

    page.task.run(work)
    assert (steps, page.heard) == ([0, 1], ["stopped: None"])


def test_work_that_never_reports_does_not_keep_a_closed_page():
    pages = [Page()]
    page, kept = weakref.ref(pages[0]), []

    def work(progress):
        pages.pop().destroy(None)
        gc.collect()
        kept.append(page())

    task = pages[0].task
    task.run(work)
    assert kept == [None]


@pytest.mark.parametrize(
    ("error", "words"), [(InputError("Too few."), "Too few."), (KeyError(), "That failed.")]
)
def test_a_failure_is_put_into_words(error, words):
    def work(progress):
        raise error

    page = Page()
    page.task.run(work)
    assert page.heard[0].startswith(f"stopped: {words}")


def test_an_open_page_does_not_keep_its_finished_tasks():
    page = Page()
    page.task.run(lambda progress: 1)
    finished = weakref.ref(page.task)
    del page.task
    assert (page.heard, finished()) == ([1], None)


def test_a_spent_callback_lets_go_without_waiting_for_the_collector():
    frame = Page.__new__(Page)
    held = weakref.ref(frame)
    spent = Document().add_next_tick_callback(once(frame.__sizeof__))
    del frame
    assert held()
    spent.callback()
    assert held() is None

"""The way back to a page from a worker thread.

Only the server's own thread may touch Bokeh or Panel objects. Bokeh keeps the current document on
one stack for all threads, so a worker could take another visitor's page for its own. Even
`add_next_tick_callback` is unsafe: Panel can lose a callback that arrives while it sends changes.
"""

from collections.abc import Callable

from bokeh.document import Document


def is_open(document: Document) -> bool:
    return document.session_context is not None


def once(action: Callable[[], object]) -> Callable[[], None]:
    """For a callback that holds a frame, or anything else that is large.

    Bokeh leaves each spent callback in a cycle, with all that it holds, until Python's next full
    collection. That is gigabytes away in a busy office, so this lets go as soon as it has run.
    """
    waiting = [action]

    def run() -> None:
        waiting.pop()()

    return run


def post(document: Document, action: Callable[[], object]) -> None:
    """From any thread: run an action on the server's, unless the page has closed by then."""

    def enter() -> None:
        if is_open(document):
            document.add_next_tick_callback(once(action))

    if (session := document.session_context) is not None:
        session.server_context.application_context.io_loop.add_callback(enter)

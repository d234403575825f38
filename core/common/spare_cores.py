"""Steps of a few milliseconds, for which `map_on_cores` takes too long to start its threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from .compiled import Answer, Task, thread_count

_SPARE = ThreadPoolExecutor(max(thread_count() - 1, 1), "spare core")


def map_with_help(work: Callable[[Task], Answer], tasks: Sequence[Task]) -> list[Answer]:
    """This thread does every task that no spare core has begun, so it never waits in a queue."""
    if thread_count() == 1:
        return list(map(work, tasks))
    offered = {k: _SPARE.submit(work, tasks[k]) for k in range(len(tasks) - 1, 0, -1)}
    own = {k: work(task) for k, task in enumerate(tasks) if k == 0 or offered[k].cancel()}
    return [own[k] if k in own else offered[k].result() for k in range(len(tasks))]

"""Runs blocks on this machine's threads or on a Dask cluster, and yields them in order."""

import pickle
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable
from functools import partial
from itertools import islice
from typing import Any, cast

from ..compiled import map_on_cores, thread_count
from ..messages import InputError
from .years import Block, Drawn, Model, draw_block

PATIENCE_S = 10.0
_POLL_S = 0.2
_BLOCKS_PER_THREAD = 3


def on_threads(model: Model, blocks: Iterable[Block]) -> Generator[Drawn, None, None]:
    """A few blocks at a time, so that nothing is running when the caller decides to stop."""
    waiting = iter(blocks)
    while batch := list(islice(waiting, _BLOCKS_PER_THREAD * thread_count())):
        yield from map_on_cores(partial(draw_block, model), batch)


def connect(scheduler: str) -> Any:
    """A Dask client, for the caller to close."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'Running on a cluster needs Dask. Install it with: pip install "dask[distributed]"'
        ) from None
    try:
        return Client(scheduler, timeout=PATIENCE_S, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            "No Dask scheduler answers at {address!r:.100}. Check the address that "
            "`dask scheduler` printed, or leave the scheduler out to run on this computer.",
            address=scheduler,
        ) from None


def on_cluster(
    client: Any, model: Model, blocks: Iterable[Block], still_waiting: Callable[[], None]
) -> Generator[Drawn, None, None]:
    # Scattered data dies with its worker. A task's result is computed again.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        shared = client.submit(pickle.loads, pickle.dumps(model), pure=False)
    waiting, running = iter(blocks), deque[Any]()
    while True:
        room = _BLOCKS_PER_THREAD * max(sum(client.nthreads().values()), 1) - len(running)
        running.extend(
            client.submit(draw_block, shared, block, pure=False)
            for block in islice(waiting, max(room, 0))
        )
        if not running:
            return
        yield cast(Drawn, result_of(client, running.popleft(), still_waiting))


def result_of(client: Any, future: Any, still_waiting: Callable[[], None]) -> object:
    staffed_at = time.monotonic()
    while True:
        try:
            return future.result(timeout=_POLL_S)
        except TimeoutError:
            still_waiting()
            if client.nthreads():
                staffed_at = time.monotonic()
            elif time.monotonic() - staffed_at > PATIENCE_S:
                raise InputError(
                    "The Dask cluster has no workers. Start some with `dask worker`, and try again."
                ) from None


def cluster_failures() -> tuple[type[BaseException], ...]:
    """What Dask raises when the scheduler goes away, or a task keeps killing its workers."""
    from concurrent.futures import CancelledError

    from distributed import KilledWorker

    return OSError, CancelledError, KilledWorker

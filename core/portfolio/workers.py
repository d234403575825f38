"""Runs blocks on this machine's threads or on a Dask cluster, and yields them in order."""

import pickle
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import islice
from typing import Any, cast

from ..common.compiled import map_on_cores, thread_count
from ..common.messages import InputError
from .years import Block, Drawn, Model, draw_block

PATIENCE_S = 10.0
_POLL_S = 0.2
_BLOCKS_PER_THREAD = 3


def on_threads(model: Model, blocks: Iterable[Block]) -> Generator[Drawn, None, None]:
    """A few blocks at a time, so that nothing is running when the caller decides to stop."""
    waiting = iter(blocks)
    while batch := list(islice(waiting, _BLOCKS_PER_THREAD * thread_count())):
        yield from map_on_cores(partial(draw_block, model), batch)


@contextmanager
def cluster(scheduler: str) -> Iterator[Any]:
    """A Dask client. Losing the scheduler, or a task that kills its workers, is an InputError."""
    from concurrent.futures import CancelledError

    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            'Running on a cluster needs Dask. Install it with: pip install "dask[distributed]"'
        ) from None
    try:
        client = Client(scheduler, timeout=PATIENCE_S, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            "No Dask scheduler answers at {address!r:.100}. Check the address that "
            "`dask scheduler` printed, or leave the scheduler out to run on this computer.",
            address=scheduler,
        ) from None
    with closing(client):
        try:
            yield client
        except (OSError, CancelledError, KilledWorker) as error:
            raise InputError(
                "The Dask cluster failed during the run ({reason:.200}). "
                "Check the scheduler and its workers, and try again.",
                reason=str(error),
            ) from error


def share(client: Any, value: object) -> Any:
    """Sends a value as a task's result: scattered data would die with its worker."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        # Protocol 5 keeps arrays read-only, which is what the kernels were compiled for.
        return client.submit(pickle.loads, pickle.dumps(value, 5), pure=False)


def on_cluster(
    client: Any, model: Model, blocks: Iterable[Block], still_waiting: Callable[[], None]
) -> Generator[Drawn, None, None]:
    shared = share(client, model)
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

"""How kernels are compiled and spread over cores.

Kernels release the GIL and run on a plain thread pool. Numba's own parallel mode is not used:
its fallback threading layer aborts the process when two visitors compute at once.
"""

import hashlib
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])
Task = TypeVar("Task")
Answer = TypeVar("Answer")


@cache
def _machine_code_folder() -> str:
    """One folder per version of the kernels' source.

    Numba only watches the file that defines a function, so it would otherwise keep running an old
    equation that was inlined from another file.
    """
    core = Path(__file__).parent
    sources = (path.read_bytes() for path in sorted(core.rglob("*.py")))
    digest = hashlib.sha256(b"".join(text for text in sources if b"@compiled" in text))
    base = numba.config.CACHE_DIR or core / "__pycache__"
    return str(Path(base) / f"kernels-{digest.hexdigest()[:12]}")


def compiled(function: Function) -> Function:
    """Compile with Numba, cached on disk. Division follows NumPy's rules, so loops vectorise."""
    folder = _machine_code_folder()
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
    finally:
        numba.config.CACHE_DIR = users_folder


def thread_count() -> int:
    """The usable cores, or NUMBA_NUM_THREADS where that is set."""
    return int(os.environ.get("NUMBA_NUM_THREADS", numba.config.NUMBA_DEFAULT_NUM_THREADS))


def map_on_cores(work: Callable[[Task], Answer], tasks: Iterable[Task]) -> list[Answer]:
    """Answers in the order of the tasks, so that sums do not depend on the number of threads.

    Each call has its own threads: a long job never queues ahead of another visitor's slider.
    """
    with ThreadPoolExecutor(thread_count()) as pool:
        return list(pool.map(work, tasks))

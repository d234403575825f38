"""How kernels are compiled and spread over cores.

Kernels release the GIL and run on a plain thread pool. Numba's own parallel mode is not used:
its fallback threading layer aborts the process when two visitors compute at once.
"""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numba

from .kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])
Task = TypeVar("Task")
Answer = TypeVar("Answer")


def compiled(function: Function) -> Function:
    """Compile with Numba, cached on disk. Division follows NumPy's rules, so loops vectorise."""
    # Left to itself, LLVM keeps the inner loops' calls, and counts references at each.
    # No kernel is passed as a value, so none needs the time that a C wrapper takes to compile.
    options = {"nogil": True, "forceinline": True, "no_cfunc_wrapper": True}
    kernel = numba.njit(error_model="numpy", **options)(function)
    if function.__closure__ is None:  # The source does not tell what a closure holds.
        kernel._cache = KernelCache(function)
    return cast(Function, kernel)


def thread_count() -> int:
    """The usable cores, or NUMBA_NUM_THREADS where that is set."""
    return int(os.environ.get("NUMBA_NUM_THREADS", numba.config.NUMBA_DEFAULT_NUM_THREADS))


def map_on_cores(work: Callable[[Task], Answer], tasks: Iterable[Task]) -> list[Answer]:
    """Answers in the order of the tasks, so that sums do not depend on the number of threads.

    Each call has its own threads: a long job never queues ahead of another visitor's slider.
    """
    with ThreadPoolExecutor(thread_count()) as pool:
        return list(pool.map(work, tasks))

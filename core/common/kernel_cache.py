"""Kernels' machine code on disk. Whatever goes wrong with it costs only a compilation.

Numba's own cache raises on a full disk, on a damaged file and where no folder is writable. Its
index can name the wrong code after two processes compile at once, and it watches only the file
that defines a function, so it keeps an old equation that was inlined from another.
"""

import gzip
import hashlib
import os
import pickle
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
import platformdirs
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from .files import atomic_write
from .kernel_identity import ingredients

VERSIONS_KEPT = 3
_CORE = Path(__file__).parents[1]
_FOLDER_PATTERN = "kernels-" + "[0-9a-f]" * 12


class KernelCache:
    """What a Numba dispatcher asks of its cache. Each signature has a file of its own."""

    cache_path = None  # For the dispatcher's statistics.

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._folders = [base / f"kernels-{_version()}" for base in _bases()]

    def load_overload(self, signature: Any, context: Any) -> Any:
        """From the first folder with a sound copy. None makes Numba compile."""
        # Finished code needs only Numba's runtime. Its whole `refresh` takes half a second, most
        # of it to import what a compilation might need, and a compilation does that itself.
        rtsys.initialize(context)
        for folder in self._folders:
            # Absent or damaged. gzip's checksum keeps damaged code from being run.
            with suppress(Exception):
                content = (folder / self._file_name(signature, context)).read_bytes()
                return CompileResult._rebuild(context, *pickle.loads(gzip.decompress(content)))
        return None

    def save_overload(self, signature: Any, kernel: Any) -> None:
        """Into the first folder that can be written, if any."""
        if kernel.library.has_dynamic_globals:  # It holds addresses of this process.
            return
        content = gzip.compress(dumps(kernel._reduce()), compresslevel=1)
        for folder in self._folders:
            with suppress(OSError):
                if not folder.is_dir():
                    folder.mkdir(parents=True, exist_ok=True)
                    _remove_old(folder.parent, _FOLDER_PATTERN)
                path = folder / self._file_name(signature, kernel.target_context)
                with atomic_write(path) as temporary:
                    temporary.write_bytes(content)
                _remove_old(folder, path.name.rpartition("-")[0] + "-*")
                return

    def _file_name(self, signature: Any, context: Any) -> str:
        """Which kernel this is, and then which edition of it."""
        function, processor = self._function, context.codegen().magic_tuple()
        which = repr((function.__module__, signature, processor)).encode()
        fields = repr([_fields_of(kind) for kind in signature]).encode()
        edition = b"\0".join([*ingredients(function), fields])
        return f"{function.__name__}-{_digest(which)}-{_digest(edition)}.gz"


def _fields_of(kind: Any) -> object:
    """Numba's name for a named tuple leaves out its fields, whose order the code relies on."""
    return getattr(kind, "fields", None), [_fields_of(x) for x in getattr(kind, "types", ())]


def _bases() -> list[Path]:
    """Never GALEWARD_CACHE: colleagues may share that, and machine code must be one's own."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen)]
    return [_CORE / "__pycache__", platformdirs.user_cache_path("galeward", appauthor=False)]


@cache
def _version() -> str:
    """Changes with Python, Numba, NumPy and the way that kernels are compiled."""
    options = Path(__file__).with_name("compiled.py").read_bytes()
    return _digest(options + f"{numba.__version__} {np.__version__} {sys.version}".encode())


def _remove_old(folder: Path, pattern: str) -> None:
    """The newest few stay, as two installations may share the folder."""
    with suppress(OSError):  # Another process may be at it too.
        paths = sorted(folder.glob(pattern), key=lambda path: -path.stat().st_mtime_ns)
        for path in paths[VERSIONS_KEPT:]:
            shutil.rmtree(path) if path.is_dir() else path.unlink()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]

"""Kernels' machine code on disk. Whatever goes wrong with it costs only a compilation.

Numba's own cache raises on a full disk, on a damaged file and where no folder is writable. Its
index can name the wrong code after two processes compile at once, and it watches only the file
that defines a function, so it keeps an old equation that was inlined from another.
"""

import gzip
import hashlib
import inspect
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
import platformdirs
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from .files import atomic_write

VERSIONS_KEPT = 3
_CORE = Path(__file__).parents[1]
_FOLDER_PATTERN = "kernels-" + "[0-9a-f]" * 12


class KernelCache:
    """What a Numba dispatcher asks of its cache. Each signature has a file of its own."""

    cache_path = None  # For the dispatcher's statistics.

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = function.__name__
        source = Path(inspect.getfile(function))
        self._identity = function.__module__, function.__code__.co_firstlineno, _digest_of(source)
        self._folders = [base / f"kernels-{_version()}" for base in _bases()]

    def load_overload(self, signature: object, context: Any) -> Any:
        context.refresh()
        for folder in self._folders:
            # Absent or damaged. gzip's checksum keeps damaged code from being run.
            with suppress(Exception):
                content = (folder / self._file_name(signature, context)).read_bytes()
                return CompileResult._rebuild(context, *pickle.loads(gzip.decompress(content)))
        return None

    def save_overload(self, signature: object, kernel: Any) -> None:
        if kernel.library.has_dynamic_globals:  # It holds addresses of this process.
            return
        content = gzip.compress(dumps(kernel._reduce()), compresslevel=1)
        for folder in self._folders:
            with suppress(OSError):
                if not folder.is_dir():
                    _remove_old_versions(folder.parent)
                    folder.mkdir(parents=True, exist_ok=True)
                path = folder / self._file_name(signature, kernel.target_context)
                with atomic_write(path) as temporary:
                    temporary.write_bytes(content)
                return

    def _file_name(self, signature: object, context: Any) -> str:
        processor = context.codegen().magic_tuple()
        return f"{self._name}-{_digest(repr((self._identity, signature, processor)).encode())}.gz"


def _bases() -> list[Path]:
    """Never GALEWARD_CACHE: colleagues may share that, and machine code must be one's own."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen)]
    return [_CORE / "__pycache__", platformdirs.user_cache_path("galeward", appauthor=False)]


@cache
def _version() -> str:
    """Changes with any file that holds a kernel or sets how it is compiled, and with Numba."""
    sources = (path.read_bytes() for path in sorted(_CORE.rglob("*.py")))
    kernels = b"".join(text for text in sources if b"@compiled" in text or b"numba" in text)
    return _digest(kernels + f"{numba.__version__} {sys.version}".encode())


def _remove_old_versions(base: Path) -> None:
    """Make room for one more. A few stay, as two installations may share the folder."""
    with suppress(OSError):  # Another process may be at it too.
        folders = sorted(base.glob(_FOLDER_PATTERN), key=lambda folder: -folder.stat().st_mtime)
        for folder in folders[VERSIONS_KEPT - 1 :]:
            shutil.rmtree(folder, ignore_errors=True)


@cache
def _digest_of(source: Path) -> str:
    return _digest(source.read_bytes())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]

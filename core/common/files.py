"""Writing files so that nobody ever reads half of one."""

import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

TEMPORARY_PREFIX = ".galeward-partial-"
ABANDONED_AFTER_S = 600
_SPARE_BYTES = 2**16


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Yield an empty file beside `path`, with its suffix, that replaces it if the block succeeds.

    A full disk raises OSError, whatever the block made of it: GDAL carries on as if all were
    well, and netCDF and Matplotlib raise errors that hide the cause.
    """
    with _temporary_beside(path) as temporary:
        try:
            yield temporary
        except Exception:
            _require_room_after(temporary)
            raise
        _require_room_after(temporary)
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(path)


def absolute_path(path: Path, start: Path = Path()) -> Path:
    """`path` as seen from `start`. A leading ~ is a home folder only if there is such a user."""
    with suppress(RuntimeError):
        path = path.expanduser()
    return (start / path).absolute()


def require_writable(path: Path) -> None:
    """Raise now the OSError that a read-only or full folder would give after a long wait."""
    with _temporary_beside(path) as temporary:
        _require_room_after(temporary)


def remove_abandoned_temporaries(folder: Path) -> None:
    """Delete what killed writers left behind. A recent file may still have a live writer."""
    with suppress(OSError):  # The folder may be closed to us.
        for temporary in folder.glob(f"{TEMPORARY_PREFIX}*"):
            with suppress(OSError):
                if time.time() - temporary.stat().st_mtime > ABANDONED_AFTER_S:
                    temporary.unlink()


@contextmanager
def _temporary_beside(path: Path) -> Iterator[Path]:
    remove_abandoned_temporaries(path.parent)
    temporary = path.with_name(f"{TEMPORARY_PREFIX}{secrets.token_hex(8)}{path.suffix}")
    temporary.touch()
    try:
        yield temporary
    finally:
        with suppress(OSError):  # Already renamed, or the error that matters is on its way.
            temporary.unlink()


def _require_room_after(temporary: Path) -> None:
    """Writing is the only test that also meets quotas and limits on a file's size."""
    size = temporary.stat().st_size
    with temporary.open("ab") as file:
        file.write(os.urandom(_SPARE_BYTES))  # Zeros take no room on a disk that compresses.
    os.truncate(temporary, size)

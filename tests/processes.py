"""Real processes that are killed, run out of room, or may not write.

They are forked, so they start at once with all that the test has imported and compiled.
"""

import ctypes
import io
import multiprocessing
import os
import shlex
import signal
import sys
import traceback
from contextlib import suppress
from typing import NamedTuple

import pytest

if sys.platform != "linux":
    pytest.skip("these failures are staged with Linux's own means", allow_module_level=True)

import resource

FORK = multiprocessing.get_context("fork")
KILLED = -signal.SIGKILL
HUNG_AFTER_S = 600
_CAPABILITIES_VERSION = 0x20080522


class Ended(NamedTuple):
    status: int
    out: str = ""
    err: str = ""


def start(work, *conditions):
    """Calls each condition and then `work` in a child. Returns the function that waits for it."""
    receiver, sender = FORK.Pipe(duplex=False)

    def child():
        sys.stdout, sys.stderr = io.StringIO(), io.StringIO()
        sys.unraisablehook = sys.__unraisablehook__
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(HUNG_AFTER_S)
        try:
            for step in (*conditions, work):
                step()
        except Exception:
            traceback.print_exc()
            sys.exit(1)
        finally:
            sender.send((sys.stdout.getvalue(), sys.stderr.getvalue()))

    process = FORK.Process(target=child)
    process.start()
    sender.close()

    def wait():
        said = ()
        with receiver, suppress(EOFError):
            said = receiver.recv()
        process.join()
        return Ended(process.exitcode, *said)

    return wait


def run(work, *conditions):
    return start(work, *conditions)()


def command(line):
    from galeward.dashboard.cli import main

    def work():
        sys.argv = ["galeward", *shlex.split(line)]
        main()

    return work


def die(*_, **__):
    os.kill(os.getpid(), signal.SIGKILL)


def full_after(size):
    """The kernel lets no file grow beyond `size` bytes, whichever library writes it."""

    def condition():
        sys.dont_write_bytecode = True  # Python would keep a module's code cut off.
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return condition


def killed_after(size):
    """SIGKILL in the middle of a write, when a file has reached `size` bytes."""

    def condition():
        full_after(size)()
        signal.signal(signal.SIGXFSZ, die)

    return condition


def before(owner, name, action):
    """Do something just before each call of `owner.name`."""

    def condition():
        original = getattr(owner, name)

        def preceded(*arguments, **options):
            action()
            return original(*arguments, **options)

        setattr(owner, name, preceded)

    return condition


def unprivileged():
    """Give up all capabilities, so that a folder's mode binds root too."""
    header, none = (ctypes.c_uint32 * 2)(_CAPABILITIES_VERSION, 0), (ctypes.c_uint32 * 6)()
    assert ctypes.CDLL(None).capset(header, none) == 0


def age(folder):
    """As if all in the folder had been written long ago."""
    for path in folder.iterdir():
        os.utime(path, (0, 0))


def assert_refused(ended, *words):
    assert ended.status == 2 and "Traceback" not in ended.err, ended
    assert all(str(word) in ended.err.splitlines()[-1] for word in words), ended.err

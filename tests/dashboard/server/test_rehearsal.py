"""The rehearsal compiles what the first screen needs, and never outlives the start."""

import subprocess
import sys

import psutil

from galeward.dashboard.server import rehearsal

# In a process of its own, where no other test has called a kernel.
NEW_AFTER_THE_MINIATURE = """
import gc, numba
from galeward.core import load_study, preset
from galeward.core.build import miniature_study
from galeward.dashboard.server import rehearsal

def in_use():
    kernels = [x for x in gc.get_objects() if type(x) is numba.core.registry.CPUDispatcher]
    return {(x.__name__, kinds) for x in kernels for kinds in x.signatures}

rehearsal.rehearse(miniature_study(), "present_day")
rehearsed, rehearsal._TARGET_GW = in_use(), preset("present_day").national_target_gw
rehearsal.rehearse(load_study(), "present_day")
print(len(rehearsed) > 20, sorted(name for name, _ in in_use() - rehearsed))
"""


def test_the_real_first_screen_needs_no_kernel_that_the_miniature_did_not(study):
    command = [sys.executable, "-c", NEW_AFTER_THE_MINIATURE]
    assert subprocess.check_output(command, text=True).strip() == "True []"


def test_one_process_is_started_and_then_ended_and_none_on_one_core(monkeypatch):
    before, rehearsing = set(psutil.Process().children()), rehearsal.Rehearsal("published")

    def started():
        return set(psutil.Process().children()) - before

    monkeypatch.setenv("NUMBA_NUM_THREADS", "1")
    rehearsing.begin()
    assert not started()
    monkeypatch.setenv("NUMBA_NUM_THREADS", "2")
    rehearsing.begin()
    rehearsing.begin()
    assert len(started()) == 1
    rehearsing.close()
    assert not started()

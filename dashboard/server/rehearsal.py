"""Draws a miniature study's first screen in another process, while the real study is built.

Numba compiles on one core at a time, and the machine code is kept on disk, so the server finds it
there when it gets that far. If the rehearsal fails or lags, the server compiles for itself.
"""

import gc
import subprocess
import sys
from contextlib import suppress

from ...core import Study, preset
from ...core.common import thread_count
from ...core.supply import canonical_scenario
from ..figures.summaries import headlines
from ..page.tabs import TABS, WholeView
from ..state.store import Frame

_TARGET_GW = 0.5  # One that the miniature can meet, or its marginal cost would never be sought.


class Rehearsal:
    """Wanted only beside a build, since a kept study comes with kept kernels."""

    def __init__(self, preset_name: str) -> None:
        # -P keeps the working folder's files from being imported.
        self._command = [sys.executable, "-P", "-m", __name__, preset_name]
        self._process: subprocess.Popen[bytes] | None = None

    def begin(self) -> None:
        """Once, however often it is called."""
        if self._process is None and thread_count() > 1:
            quiet = subprocess.DEVNULL
            with suppress(OSError):
                self._process = subprocess.Popen(
                    self._command, stdin=quiet, stdout=quiet, stderr=quiet
                )

    def close(self) -> None:
        """Kernels are written whole or not at all, so it can be ended at any moment."""
        if self._process:
            self._process.kill()
            self._process.wait()


def rehearse(study: Study, preset_name: str) -> None:
    scenario = canonical_scenario(study, preset(preset_name).replace(national_target_gw=_TARGET_GW))
    frame = Frame(study, scenario, WholeView.landing(scenario, study))
    headlines(frame.result, frame.say)
    tab = TABS[frame.view.tab]
    figures = tab.figures()
    for name in filter(None, [tab.on_screen(frame.view), *tab.beside(frame.view)]):
        figures[name].build(frame)


if __name__ == "__main__":
    gc.disable()  # The process is brief, and compiling makes millions of objects.
    from ...core.build import miniature_study  # The server has no use for its libraries.

    rehearse(miniature_study(), sys.argv[1])

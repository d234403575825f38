"""Thirty visitors on `present_day`, who each move a slider every five seconds, beside one alone.

GALEWARD_ROOM_SECONDS sets the length. Only a run of half an hour or more judges whether memory
is flat, as the server's caches take minutes to fill.
"""

import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import psutil

from galeward.core import load_study

from .harness import Server, peak_memory_gb, server
from .report import Row, Table, timed_row
from .routes import Diary, wrong_answers
from .visitors import Room

CLIENTS, BROWSERS = 28, 2
PERIOD_S = 5
DURATION_S = float(os.environ.get("GALEWARD_ROOM_SECONDS", 120))
MOST_P90_MS = 1000
MOST_GB = 2.5
MOST_MB_AN_HOUR = 60
LEAST_FOR_A_SLOPE_S = 1800
WARM_UP_SHARE = 0.2
# The visitor alone has nobody to make room for, and so moves sooner.
_ALONE_S, _ALONE_PERIOD_S = 20, 1
_PROGRESS_EVERY_S = 30
_MOST_QUOTED = 20


class Watched(NamedTuple):
    diaries: list[Diary]
    seated_after_s: float
    memory_mb: list[tuple[float, float]]  # With the second of each sample.
    peak_gb: float
    cores: float
    complaints: list[str]


def run() -> Iterator[Table]:
    alone = _watch(0, 1, _ALONE_PERIOD_S, min(_ALONE_S, DURATION_S / 4))
    full = _watch(CLIENTS, BROWSERS, PERIOD_S, DURATION_S)
    yield Table(
        f"From a move to its frame, in a room on present_day for {DURATION_S:g} s",
        ["", "moves", "median ms", "p90 ms", "p99 ms", "longest ms"],
        [
            _waits("one browser alone", alone.diaries),
            _waits(f"{CLIENTS + BROWSERS} visitors", full.diaries, MOST_P90_MS),
            _waits(f"the {CLIENTS} protocol clients", full.diaries[BROWSERS:]),
            _waits(f"the {BROWSERS} browsers, painted", full.diaries[:BROWSERS], MOST_P90_MS),
        ],
    )
    rows = [
        timed_row("opening all the pages", full.seated_after_s),
        timed_row("processor time", full.cores, unit="cores"),
        timed_row("peak memory, one visitor", alone.peak_gb, unit="GB"),
        timed_row("peak memory, the room", full.peak_gb, MOST_GB, "GB"),
    ]
    yield Table("The room's server", ["", "measured"], rows + memory_rows(full.memory_mb))
    yield Table("What the visitors were shown", ["", "count"], _check(alone, full))


def _watch(clients: int, browsers: int, period_s: float, duration_s: float) -> Watched:
    with server(preset=None) as running:
        process, arrival_s = psutil.Process(running.pid), time.monotonic()
        peak_gb = cores = float("nan")
        with Room(running.url, clients, browsers, period_s) as room:
            seated_after_s = time.monotonic() - arrival_s
            memory_mb: list[tuple[float, float]] = []
            with suppress(psutil.Error):  # If the server has died, its log says why.
                process.cpu_percent()
                memory_mb += _samples(running, room.diaries, duration_s)
                cores = process.cpu_percent() / 100
        with suppress(psutil.Error, IndexError):
            peak_gb = peak_memory_gb(running.pid)
        complaints = running.complaints()
    return Watched(room.diaries, seated_after_s, memory_mb, peak_gb, cores, complaints)


def _samples(
    running: Server, diaries: Sequence[Diary], duration_s: float
) -> Iterator[tuple[float, float]]:
    """The resident memory once a second, with a line of progress now and then."""
    start_s, reported = time.monotonic(), [0] * len(diaries)
    for second in range(1, round(duration_s) + 1):
        time.sleep(max(0, start_s + second - time.monotonic()))
        if not (memory_mb := running.memory_mb()):
            return  # The server has died.
        yield second, memory_mb
        if second % _PROGRESS_EVERY_S == 0:
            new = [x.waits_ms[known:] for x, known in zip(diaries, reported, strict=True)]
            reported = [known + len(waits) for known, waits in zip(reported, new, strict=True)]
            median_ms, p90_ms = _percentiles([ms for waits in new for ms in waits], [50, 90])
            print(
                f"{second:5d} s: {sum(reported)} moves; lately median {median_ms:.0f} ms, "
                f"p90 {p90_ms:.0f} ms; {memory_mb:.0f} MB; "
                f"{sum(len(diary.failures) for diary in diaries)} failures",
                file=sys.stderr,
                flush=True,
            )


def _percentiles(waits_ms: Sequence[float], which: Sequence[int]) -> list[float]:
    return list(np.percentile(waits_ms or [np.nan], which))


def _waits(name: str, diaries: Sequence[Diary], most_p90_ms: int | None = None) -> Row:
    waits_ms = [ms for diary in diaries for ms in diary.waits_ms]
    spread = _percentiles(waits_ms, [50, 90, 99, 100])
    cells = [name, str(len(waits_ms)), *(f"{ms:.0f}" for ms in spread)]
    if most_p90_ms is None:
        return Row(cells)
    return Row(cells, f"p90 <= {most_p90_ms}", bool(spread[1] <= most_p90_ms))


def memory_rows(samples: Sequence[tuple[float, float]]) -> list[Row]:
    """The mean of each tenth of the run, and the slope of a line fitted after the warm-up."""
    if len(samples) < 10:
        return []
    seconds, memory_mb = np.transpose(samples)
    rows = [
        Row([f"mean memory, tenth {k}", f"{part.mean():.0f} MB"])
        for k, part in enumerate(np.array_split(memory_mb, 10), 1)
    ]
    if seconds[-1] < LEAST_FOR_A_SLOPE_S:
        return rows
    warm = seconds > WARM_UP_SHARE * seconds[-1]
    slope = float(np.polyfit(seconds[warm] / 3600, memory_mb[warm], 1)[0])
    return [*rows, timed_row("growth after the warm-up", slope, MOST_MB_AN_HOUR, "MB/h")]


def _check(*rooms: Watched) -> list[Row]:
    diaries = [diary for room in rooms for diary in room.diaries]
    scenarios = {scenario for diary in diaries for scenario, _ in diary.shown}
    print(f"Checking {len(scenarios)} scenarios against the model", file=sys.stderr, flush=True)
    faults = {
        "wrong answers": wrong_answers(load_study(), diaries),
        "failed pages": [line for diary in diaries for line in diary.failures],
        "lines in the server's log": [line for room in rooms for line in room.complaints],
    }
    for lines in faults.values():
        sys.stderr.writelines(f"{line}\n" for line in lines[:_MOST_QUOTED])
    return [
        Row(["different scenarios", str(len(scenarios))]),
        Row(["headlines checked", str(sum(diary.shown.total() for diary in diaries))]),
        Row(["exported maps checked", str(sum(len(diary.exports) for diary in diaries))]),
        *(Row([name, str(len(lines))], "none", not lines) for name, lines in faults.items()),
    ]

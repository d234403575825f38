"""Plain tables of measurements, and the machine that they were taken on."""

import platform
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import psutil

from galeward.core.common.compiled import thread_count


class Row(NamedTuple):
    """`met` is None for a measurement without a target."""

    cells: Sequence[str]
    target: str = ""
    met: bool | None = None


class Table(NamedTuple):
    title: str
    columns: Sequence[str]
    rows: Sequence[Row]


def timed_row(step: str, measured: float, most: float | None = None, unit: str = "s") -> Row:
    cells = [step, f"{measured:.2f} {unit}"]
    return Row(cells) if most is None else Row(cells, f"<= {most:g} {unit}", measured <= most)


def print_table(table: Table) -> None:
    verdicts = {True: "met", False: "MISSED", None: ""}
    lines = [[*table.columns, "target", ""]]
    lines += [[*row.cells, row.target, verdicts[row.met]] for row in table.rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print(f"\n{table.title}")
    for name, *figures in lines:
        padded = map(str.rjust, figures, widths[1:])
        print("  ".join([name.ljust(widths[0]), *padded]).rstrip(), flush=True)


def hardware() -> str:
    return (
        f"{_processor()}, {thread_count()} threads, {psutil.virtual_memory().total / 1e9:.0f} GB, "
        f"{platform.system()}, Python {platform.python_version()}, "
        f"load {psutil.getloadavg()[0]:.1f} at the start"
    )


def _processor() -> str:
    linux_list = Path("/proc/cpuinfo")
    for line in linux_list.read_text().splitlines() if linux_list.exists() else []:
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()

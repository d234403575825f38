"""Kernels give the right answer whatever has happened to their machine code on disk."""

import os

import numpy as np
import pytest
from processes import FORK, KILLED, age, before, full_after, killed_after, run, start, unprivileged

from galeward.core.common import kernel_cache
from galeward.core.common.compiled import compiled


def halved(value):
    return value / 2


def use(value=3):
    """A kernel that is new to this process. Says whether it had to be compiled."""
    kernel = compiled(halved)
    assert kernel(value) == value / 2
    print("compiled" if kernel.stats.cache_misses else "loaded", end="")


@pytest.fixture(scope="module", autouse=True)
def warm_compiler():
    compiled(halved)(1j)


@pytest.fixture(autouse=True)
def bases(tmp_path, monkeypatch):
    """The installation's folder and the user's."""
    folders = [tmp_path / "installed", tmp_path / "home"]
    for folder in folders:
        folder.mkdir()
    monkeypatch.setattr(kernel_cache, "_bases", lambda: folders)
    return folders


def files_in(base):
    return list(base.glob("*/*"))


@pytest.mark.parametrize(
    "damage",
    [lambda x: b"", lambda x: x[:-9], lambda x: x[:999] + bytes([x[999] ^ 1]) + x[1000:]],
    ids=["empty", "cut off", "one bit"],
)
def test_damaged_code_is_compiled_again_once(bases, damage):
    assert run(use).out == "compiled"
    [file] = files_in(bases[0])
    file.write_bytes(damage(file.read_bytes()))
    assert [run(use), run(use)] == [(0, "compiled", ""), (0, "loaded", "")]


def test_a_kill_while_saving_leaves_nothing_in_the_way(bases):
    assert run(use, killed_after(999)).status == KILLED
    [partial] = files_in(bases[0])
    age(partial.parent)
    assert [run(use).out, run(use).out, partial.exists()] == ["compiled", "loaded", False]


def test_a_full_disk_costs_only_the_compilation(bases):
    assert run(use, full_after(999)) == (0, "compiled", "")
    assert files_in(bases[0]) == files_in(bases[1]) == []


def test_a_read_only_installation_uses_the_users_folder_or_none(bases):
    for base in bases:
        base.chmod(0o555)
    assert [run(use, unprivileged) for _ in "ab"] == [(0, "compiled", "")] * 2
    bases[1].chmod(0o755)
    assert [run(use, unprivileged).out for _ in "ab"] == ["compiled", "loaded"]
    assert (len(files_in(bases[0])), len(files_in(bases[1]))) == (0, 1)


def test_processes_that_save_at_once_keep_their_signatures_apart():
    uses = [lambda value=value: use(value) for value in (3, 3, np.float32(0.5))]
    together = before(os, "fsync", FORK.Barrier(len(uses)).wait)
    assert [wait().out for wait in [start(each, together) for each in uses]] == ["compiled"] * 3
    assert [run(each).out for each in uses] == ["loaded"] * 3


def test_an_edit_to_any_kernel_starts_afresh_and_old_versions_go(bases, tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_cache, "_CORE", tmp_path)
    monkeypatch.setattr(kernel_cache, "_version", kernel_cache._version.__wrapped__)
    (unrelated := bases[0] / "kernels-of-another-program").mkdir()
    for edit in range(kernel_cache.VERSIONS_KEPT + 1):
        (tmp_path / "inlined.py").write_text(f"@compiled\ndef equation(): return {edit}")
        assert run(use).out == "compiled"
    assert len(files_in(bases[0])) == kernel_cache.VERSIONS_KEPT and unrelated.exists()


def test_closures_never_share_code():
    def times(factor):
        return compiled(lambda value: value * factor)

    assert [times(2)(1), times(3)(1)] == [2, 3]

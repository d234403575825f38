"""Maps are remembered within a budget, and keep nothing else alive."""

import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from galeward.core.common.map_memo import MapMemo
from galeward.core.common.spare_cores import map_with_help

MB = 1_000_000


def counted(memo, size_bytes=MB):
    made = []

    @memo
    def map_of(name):
        made.append(name)
        return np.empty(size_bytes, np.uint8)

    return map_of, made


def test_the_budget_holds_and_the_latest_maps_stay():
    memo = MapMemo(20 * MB)
    map_of, made = counted(memo)
    for step in range(200):
        map_of(step)
        map_of(max(step - 5, 0))
        assert memo.size_bytes <= 20 * MB
    assert made == list(range(200))


def test_a_map_of_long_use_outlasts_a_drag_that_fills_the_memo_twice():
    map_of, made = counted(MapMemo(20 * MB))
    for step in range(100):
        map_of(step)
        if step < 60:
            map_of("usual")
    map_of("usual")
    assert made.count("usual") == 1
    for step in range(100, 250):
        map_of(step)
    map_of("usual")
    assert made.count("usual") == 2


def test_maps_of_long_use_leave_room_for_a_calculation_under_way():
    map_of, made = counted(MapMemo(20 * MB))
    for step in range(100):
        for name in (step, *"abcdefghijklmnopq"):
            map_of(name)
    made.clear()
    for name in "uvwxyz" * 2:
        map_of(name)
    assert made == list("uvwxyz")


def test_a_finer_study_has_room_for_as_many_maps():
    map_of, made = counted(MapMemo(MB, fewest_maps=12), 2 * MB)
    for step in [*range(10)] * 2:
        map_of(step)
    assert made == list(range(10))


def test_an_answer_goes_with_the_array_that_it_was_made_from():
    memo = MapMemo(20 * MB)
    doubled, values = memo(lambda x: 2 * x), np.ones(10)
    answer, given = weakref.ref(doubled(values)), weakref.ref(values)
    assert doubled(values) is answer()
    assert doubled(values.copy()) is not answer()
    del values
    assert given() is answer() is None
    assert memo.size_bytes == 0


def test_a_failure_is_not_remembered():
    divisors = [1, 0]
    inverse = MapMemo(MB)(lambda: 1 / divisors.pop())
    with pytest.raises(ZeroDivisionError):
        inverse()
    assert inverse() == 1


def test_visitors_who_ask_at_once_share_one_working_out():
    map_of, made = counted(MapMemo(100 * MB))
    with ThreadPoolExecutor(4) as visitors:
        maps = list(visitors.map(map_of, ["same"] * 20))
    assert made == ["same"]
    assert len(set(map(id, maps))) == 1


def test_a_visitor_does_not_wait_for_spare_cores_that_are_busy():
    released = threading.Event()
    with ThreadPoolExecutor(1) as other:
        slow = other.submit(map_with_help, released.wait, [30] * 200)
        assert map_with_help(str, range(5)) == list("01234")
        assert not slow.done()
        released.set()

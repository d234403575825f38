import time
from collections import Counter

from benchmarks.room import memory_rows
from benchmarks.routes import Diary, wrong_answers
from benchmarks.visitors import Room


def test_visitors_who_slide_at_once_each_get_their_own(server, study):
    known_complaints = len(server.complaints())
    with Room(server.url, clients=2, browsers=1, period_s=1) as room:
        while not all(len(x.waits_ms) >= 2 or x.failures for x in room.diaries):
            time.sleep(0.05)
    in_browser, mine, theirs = room.diaries
    assert [diary.failures for diary in room.diaries] == [[], [], []]
    assert not server.complaints()[known_complaints:]
    assert in_browser.exports and all(len(diary.shown) >= 2 for diary in room.diaries)
    assert wrong_answers(study, room.diaries) == []

    # Both read English, so only the figures can give the swap away.
    (scenario, _), (_, figures) = next(iter(in_browser.shown)), next(iter(theirs.shown))
    swapped = Diary(
        theirs.language,
        shown=Counter([(scenario, figures)]),
        exports=[(next(iter(mine.shown))[0], in_browser.exports[0][1])],
    )
    assert in_browser.language == theirs.language
    assert len(wrong_answers(study, [swapped])) == 2


def test_a_leak_misses_the_target_and_caches_that_fill_at_first_do_not():
    hour = range(1, 3601)
    assert memory_rows([(s, 1500 + min(s, 600)) for s in hour])[-1].met is True
    assert memory_rows([(s, 1500 + s / 30) for s in hour])[-1].met is False

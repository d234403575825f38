from benchmarks import visitors


def test_visitors_who_slide_and_export_at_once_each_get_their_own(server, study, monkeypatch):
    monkeypatch.setattr(visitors, "MOVES_TO_AN_EXPORT", 3)
    monkeypatch.setattr(visitors, "THINKING_S", (0, 0.1))
    diaries = visitors.fill_room(server.url, visitor_count=2, duration_s=4)
    for diary in diaries:
        assert diary.costs and diary.exports and not diary.script_errors
        assert diary.wrong_answers(study) == 0

    mine, theirs = diaries
    mixed_up = visitors.Diary(
        costs=[(mine.costs[0][0], theirs.costs[0][1])],
        exports=[(mine.exports[0][0], theirs.exports[0][1])],
    )
    assert mixed_up.wrong_answers(study) == 2

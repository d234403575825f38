def test_closing_a_page_in_the_middle_of_a_change_leaves_the_console_clean(visit, server):
    known_complaints = len(server.complaints())
    leaver = visit()
    leaver.page.locator(".gw-language button").click()  # The server composes the whole page anew.
    leaver.page.close()

    assert "Return period" in visit().text("sidebar")
    assert server.complaints()[known_complaints:] == []

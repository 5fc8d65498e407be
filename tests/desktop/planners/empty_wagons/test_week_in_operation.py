from tests.support.empty_wagons import moves, week, with_now


def listed(user):
    return [(row["day"], row["origin"], row["wagons"], row["locked"]) for row in user.table("wagon_moves").rows()]


def test_pages_open_on_the_first_open_day_and_the_past_cannot_be_changed(opened):
    user = opened(with_now(week(), 1), moves("1,W,A,H,3,,no;2,W,H,B,3,,no"))
    board = user.go_to("Week board").board.grid
    assert (board.past_columns, board.columns[1]) == (1, "Day 2\nTue 5 Jan")
    page = user.go_to("Map")
    assert page.day.slider.value() == 1
    page.day.slider.setValue(0)
    user.click_cell(page.moves.view, 0, 0)
    for key in ("Del", "F2", "0"):
        with user.answering("OK") as said:
            user.keys(key)
        assert "began before now" in said[0]
    assert listed(user) == [(1, "A", 3, "no"), (2, "H", 3, "no")]


def test_a_move_is_forbidden_or_locked_with_all_its_rows_in_one_step(opened):
    user = opened(week(), moves("1,W,A,B,2,,no;1,W,A,B,1,,no"))
    user.click_cell(user.go_to("Map").moves.view, 0, 0)
    user.keys("0")
    assert listed(user) == [(1, "A", 0, "yes"), (1, "A", 0, "yes")]
    user.keys("Ctrl+Z")
    user.keys("L")
    assert listed(user) == [(1, "A", 2, "yes"), (1, "A", 1, "yes")]

"""What Compare lists for any planner."""

from hinterland.planners.differences import input_that_differs, rows_that_differ
from tests.support.depots import DEPOTS, moves, tiny


def lines(listing):
    return list(zip(*(series.to_list() for series in listing.series), strict=True))


def test_quantities_are_added_up_and_come_first_and_periods_sort_as_numbers():
    one = moves("10,A,B,2;2,A,B,1;2,A,B,3;3,A,B,5")["container_moves"]
    other = moves("2,A,B,6;3,A,B,5,yes;1,B,A,7")["container_moves"]
    assert lines(rows_that_differ(one, other)) == [
        (0, 7, 7, 1, "B", "A"),
        (4, 6, 2, 2, "A", "B"),
        (2, 0, -2, 10, "A", "B"),
    ]
    assert len(rows_that_differ(one, one)) == len(rows_that_differ(one.take([]), one.take([]))) == 0


def test_the_input_differs_by_setting_by_cell_and_by_row():
    other = tiny(
        depot_lanes="Venlo,Duisburg,60;Duisburg,Venlo,75,1;Venlo,Mannheim,90,1",
        settings="depot_wait_limit,3;depot_queue_limit,2.0",
    )
    found = [
        (row, a, b, difference) for _, row, _, a, b, difference in lines(input_that_differs(DEPOTS, tiny(), other))
    ]
    assert found[0][1:] == ("1", "3", 2)
    assert found[1:] == [
        ("Duisburg / Mannheim", "there", "missing", None),
        ("Venlo / Mannheim", "missing", "there", None),
        ("Duisburg / Venlo", "60", "75", 15),
    ]

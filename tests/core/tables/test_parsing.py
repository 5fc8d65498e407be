from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hinterland.tables.cells import canonical
from hinterland.tables.parsing import Broken, Notation, parse
from hinterland.tables.schema import Column, Kind


def read(kind, *cells, **usual):
    return parse(Column("c", "C", "", kind), cells, Notation(**usual)).to_list()


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1250", " 19.7 ", "1e3", ".5", "+3", "-0"], [1250, 19.7, 1000, 0.5, 3, 0]),
        (["19,7", "1.250"], [19.7, 1250]),
        (["19.7", "1,250"], [19.7, 1250]),
        (["1.250.000,5", "1 250", "1\u00a0250,5", "1'250"], [1250000.5, 1250, 1250.5, 1250]),
        (["€ 1,250.50", "198 EUR", "CHF 198", "198.-", "-$5"], [1250.5, 198, 198, 198, -5]),
        ([7.5, 3, "", None, float("nan")], [7.5, 3, None, None, None]),
    ],
)
def test_numbers_are_read_in_the_notation_that_their_column_shows(cells, expected):
    assert read(Kind.NUMBER, *cells) == expected


@pytest.mark.parametrize("text", ["1,2,3", "12,34.5", "1_000", "inf", "nan", "12 t", "--1", ".", "٣", "1 25"])
def test_what_is_no_number_is_kept_as_written(text):
    assert read(Kind.NUMBER, text) == [text]


def test_one_column_never_mixes_two_notations():
    assert read(Kind.NUMBER, "1.5", "2.5", "3,5") == [1.5, 2.5, "3,5"]


@pytest.mark.parametrize(
    "cell",
    [
        "2027-01-13T18:30",
        "2027-01-13 18:30:00",
        "2027/1/13 18:29:59.997",
        "13/01/2027 18:30",
        "1/13/2027 6:30 PM",
        "1/13/27 6:30:00 pm",
        "13.01.2027 18:30",
        "13-01-2027 18.30",
        "13 Jan 2027 18:30",
        "13-Jan-27 18:30",
        "13. Januar 2027, 18:30",
        "Wed, January 13, 2027 6:30 p.m.",
        "46400.7708333",
        46400.7708333,
        datetime(2027, 1, 13, 18, 29, 59, 997000),
    ],
)
def test_a_moment_in_every_spelling(cell):
    assert read(Kind.TIME, cell) == [datetime(2027, 1, 13, 18, 30)]


def test_a_date_alone_is_midnight_and_the_twelve_hour_clock_wraps():
    cells = [date(2027, 1, 13), "2027-01-13", "2027-01-13 12:00 AM", "2027-01-12T24:00"]
    assert set(read(Kind.TIME, *cells)) == {datetime(2027, 1, 13)}


def test_the_order_of_day_and_month_is_decided_by_the_whole_column():
    assert read(Kind.TIME, "03/04/2027", "03/14/2027")[0] == datetime(2027, 3, 4)
    assert read(Kind.TIME, "03/04/2027", "14/04/2027")[0] == datetime(2027, 4, 3)
    assert read(Kind.TIME, "03/04/2027", date_order="month-first") == [datetime(2027, 3, 4)]


@pytest.mark.parametrize("text", ["2027-01-13T18:30Z", "2027-01-13T18:30+01:00", "2027-01-13T25:00", "18:30", "12"])
def test_what_is_no_wall_clock_moment_is_kept_as_written(text):
    assert read(Kind.TIME, text) == [text]


def test_names_stay_text_and_ids_lose_excels_decimals():
    assert read(Kind.TEXT, "007", 318048500827.0, 1.5, " a b\u00a0") == ["007", "318048500827", "1.5", "a b"]


def test_yes_and_no_in_many_words():
    assert read(Kind.YES_NO, "TRUE", "x", "Ja", 1.0, "No", "0", "maybe") == [*["yes"] * 4, "no", "no", "maybe"]


def test_an_error_cell_is_never_empty_or_a_name():
    for kind in Kind:
        assert parse(Column("c", "C", "", kind), [Broken("#N/A")]).is_unread().all()


@given(st.floats(-1e12, 1e12))
def test_a_canonical_number_reads_back_exactly(number):
    assert read(Kind.NUMBER, canonical(number), decimal_mark=".") == [number]


@given(st.sampled_from(Kind), st.lists(st.text() | st.floats() | st.datetimes() | st.times() | st.timedeltas()))
def test_any_cell_is_read_or_kept(kind, cells):
    assert len(read(kind, *cells)) == len(cells)

"""Times that are typed without their day or year."""

from datetime import date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hinterland.planners.registry import SPECS
from hinterland.tables.parsing import Notation, parse
from hinterland.tables.short_times import completed, with_times_completed
from hinterland.tables.table import Table
from hinterland.tables.validation import complaint

JOBS = SPECS["jobs"]
EARLIEST = JOBS.column("earliest")
DAY = date(2026, 12, 21)

seeded = settings(derandomize=True, max_examples=60, deadline=None)
days = st.dates(date(2000, 1, 1), date(2100, 1, 1))


def typed(text, day=DAY, order="day-first", column=EARLIEST):
    return completed(column, parse(column, [text], Notation(".", order)), [day], order)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("12:30", "2026-12-21 12:30"),
        ("830", "2026-12-21 08:30"),
        ("8", "2026-12-21 08:00"),
        ("8.30", "2026-12-21 08:30"),
        ("8.05", "2026-12-21 08:05"),
        ("6:30 pm", "2026-12-21 18:30"),
        ("6:30+1", "2026-12-22 06:30"),
        ("22.12. 10:00", "2026-12-22 10:00"),
        ("22.12 1000", "2026-12-22 10:00"),
        ("28.12", "2026-12-28 00:00"),
        ("4/1 6:00", "2027-01-04 06:00"),
        ("Tue 22 Dec 10:00", "2026-12-22 10:00"),
        ("Dec 22", "2026-12-22 00:00"),
        ("22/12 2026", "2026-12-22 00:00"),
        ("Sat 20/02/2027 10:00", "2027-02-20 10:00"),
    ],
)
def test_what_is_left_out_comes_from_the_day_at_hand(text, meant):
    assert typed(text).at(0) == datetime.fromisoformat(meant)


@pytest.mark.parametrize("text", ["8:75", "31.02.", "soon", "22.12", "22.12. 25:00"])
def test_what_is_no_time_or_two_stays_as_it_was_typed(text):
    assert typed(text).at(0) == text


def test_the_complaint_offers_both_meanings():
    assert "may be the date 22.12. or the time 22:12" in complaint(EARLIEST, typed("22.12"), 0)


def test_a_deadline_without_a_time_ends_its_day():
    assert typed("22.12.", column=JOBS.column("latest")).at(0) == datetime(2026, 12, 22, 23, 59)


@seeded
@given(days, st.times(), st.sampled_from(["{h}:{m:02}", "{h:02}:{m:02}", "{h}{m:02}", "{h:02}{m:02}", "{h}h{m:02}"]))
def test_any_time_of_day_stays_on_its_day(day, clock, form):
    text = form.format(h=clock.hour, m=clock.minute)
    assert typed(text, day).at(0) == datetime(day.year, day.month, day.day, clock.hour, clock.minute)


@seeded
@given(
    days,
    st.integers(-150 * 24 * 60, 150 * 24 * 60),
    st.sampled_from(
        [
            ("%d.%m. %H:%M", "day-first"),
            ("%d.%m. %H:%M", "month-first"),
            ("%d/%m %H:%M", "day-first"),
            ("%m/%d %H:%M", "month-first"),
            ("%a %d %b %H:%M", "day-first"),
            ("%a %d/%m/%Y %H:%M", "day-first"),
            ("%Y-%m-%d %H:%M", "month-first"),
        ]
    ),
)
def test_any_moment_within_months_reads_back(day, minutes, writing):
    moment = datetime(day.year, day.month, day.day) + timedelta(minutes=minutes)
    form, order = writing
    assert typed(moment.strftime(form), day, order).at(0) == moment


@seeded
@given(days, st.text("0123456789:./-+ hdecpm", min_size=1, max_size=12).filter(str.strip))
def test_any_text_is_a_time_or_is_kept(day, text):
    value = typed(text, day).at(0)
    assert isinstance(value, datetime) or value == text.strip()


def test_the_day_is_the_cells_then_the_rows_then_the_tables():
    def on(day, hour=9):
        return datetime(2026, 12, day, hour)

    before = Table.of(JOBS, {"earliest": [on(1), on(2), None, on(3)], "latest": [on(5), None, None, on(3)]})
    edited = before.put([0, 1, 2], {"latest": parse(EARLIEST, ["10:00"])})
    assert with_times_completed(edited, before, [], "day-first")["latest"].tolist()[:3] == [
        on(5, 10),
        on(2, 10),
        on(3, 10),
    ]


def test_a_first_row_takes_another_tables_day_and_runs_overnight():
    depots = Table.of(SPECS["truck_depots"], {"opens": [datetime(2026, 12, 21, 6)]})
    edited = Table.of(JOBS, {"earliest": parse(EARLIEST, ["22:00"]), "latest": parse(EARLIEST, ["2:00"])})
    (row,) = with_times_completed(edited, Table.of(JOBS, {}), [depots], "day-first").rows()
    assert (row["earliest"], row["latest"]) == (datetime(2026, 12, 21, 22), datetime(2026, 12, 22, 2))

"""Steps that the layouts of several planners need to get from their rows to ours."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from hinterland.errors import quote
from hinterland.exchange.guessing.draft import Draft, has, with_column
from hinterland.exchange.guessing.trade_codes import running_days, weekdays
from hinterland.exchange.intake import Mode
from hinterland.tables.arrays import Array, Floats, Ints, texts
from hinterland.tables.cells import Cells
from hinterland.tables.schema import Kind
from hinterland.tables.table import Table

DAY = np.timedelta64(1, "D")
WEEK_DAYS = 7
_A_MONDAY = np.datetime64("1970-01-05")
_LONGEST_TIMETABLE_DAYS = 400
_ROUTE_SEPARATORS = (r"\s*(?:<?-+>|→|>)\s*", r"\s+[-–/]\s+", r"\s*–\s*", r"-", r"/")


def repeated(rows: Table, numbers: Ints) -> Table:
    """These rows, some of them several times. Each keeps the number of its row in the file."""
    return replace(rows, cells={name: cells.take(numbers) for name, cells in rows.cells.items()}, ids=rows.ids[numbers])


def named(rows: Table, draft: Draft) -> Table:
    """The rows with a name each. One that several rows share gets their container numbers, or a count, behind it."""
    key = rows.spec.key[0]
    units = rows["container_number"].tolist() if "container_number" in rows.cells else [""] * len(rows)
    if not has(rows, key) and all(units):
        rows = with_column(rows, key, units)
    elif not has(rows, key):
        rows = with_column(rows, key, [f"{_first_date(rows)}row {number}" for number in rows.ids.tolist()])
        draft.notes.append(f"{rows.source}: no column names its rows, so they get names such as {quote(rows[key][0])}.")
    names = rows[key].tolist()
    known = (
        set(draft.tables[rows.name][key].tolist()) if rows.name in draft.tables and draft.mode is Mode.UPDATE else set()
    )
    told_apart = _told_apart(names, units, rows.ids.tolist(), known)
    if told_apart == names:
        return rows
    example = next(new for new, old in zip(told_apart, names, strict=True) if new != old)
    draft.notes.append(f"{rows.source}: rows that share a name are told apart, as in {quote(example)}.")
    return with_column(rows, key, told_apart)


def _first_date(rows: Table) -> str:
    """To start names with, so that next week's rows are not taken for this week's."""
    dates = (rows[column.name] for column in rows.spec.columns if column.kind is Kind.TIME)
    firsts = [values[~np.isnat(values)].min() for values in dates if not np.isnat(values).all()]
    return f"{np.datetime_as_string(min(firsts), 'D')} " if firsts else ""


def _told_apart(names: list[str], units: list[str], numbers: list[int], known: set[str]) -> list[str]:
    """A row keeps the name that it got in an earlier import, whether its booking has gained units since or lost some.

    One container that stands twice under one name is a mistake, and keeps its name so that it is reported.
    """
    counts = Counter(names)
    seen = Counter[str]()
    per_row = Counter(numbers)
    found = []
    for name, unit, number in zip(names, units, numbers, strict=True):
        seen[name] += 1
        is_one_of_a_row = per_row[number] > 1
        longer = f"{name} {unit}" if unit and unit != name and not is_one_of_a_row else f"{name}-{seen[name]}"
        is_alone = counts[name] == 1 or (name in known and seen[name] == 1) or (unit == name and not is_one_of_a_row)
        found.append(name if not name or (is_alone and longer not in known) else longer)
    return found


def with_ends_from(rows: Table, column: str, known: Sequence[str]) -> Table:
    """Origin and destination from a new name such as "Rotterdam - Basel", unless the sheet has them."""
    if has(rows, "origin", "destination") or not has(rows, column):
        return rows
    ends = {name: _ends_in(name) for name in set(rows[column].tolist()) - set(known)}
    if not any(ends.values()):
        return rows
    pairs = [ends.get(name) or ("", "") for name in rows[column].tolist()]
    rows = with_column(rows, "origin", [origin for origin, _ in pairs])
    return with_column(rows, "destination", [destination for _, destination in pairs])


def _ends_in(name: str) -> tuple[str, str] | None:
    for separator in _ROUTE_SEPARATORS:
        origin, *others = re.split(separator, name)
        if len(others) == 1 and all(re.search(r"[^\W\d]{2}", end) for end in (origin, others[0])):
            return origin, others[0]
    return None


def with_arrivals(rows: Table) -> Table:
    """Arrivals from the running time where the sheet has none, and on the day that `arrival_day` says."""
    if not has(rows, "arrival") and has(rows, "travel_min"):
        minutes = rows.cells["travel_min"]
        return with_column(
            rows, "arrival", Cells(rows["departure"] + minutes.values.round().astype("timedelta64[m]"), minutes.unread)
        )
    if not has(rows, "arrival", "arrival_day"):
        return rows
    starts, ends = (rows[column].astype("datetime64[D]") for column in ("departure", "arrival"))
    named_days = weekdays(rows["arrival_day"])
    later = np.array(
        [_days_later(text, start, named_days) for text, start in zip(rows["arrival_day"], starts, strict=True)],
        dtype="timedelta64[D]",
    )
    arrivals = np.where(np.isnat(later), rows["arrival"], rows["arrival"] + (starts + later - ends))
    return with_column(rows, "arrival", Cells(arrivals, rows.cells["arrival"].unread))


def _days_later(text: str, start: np.datetime64, named_days: Mapping[str, int]) -> int | None:
    """From "+1", "J+1", a day of the week, or the railways' letters, in which day A is that of the departure."""
    if found := re.fullmatch(r"(?:[a-z]*\s*\+\s*)?([0-9])", text.lower()):
        return int(found[1])
    if re.fullmatch(r"[A-E]", text):
        return ord(text) - ord("A")
    day = named_days.get(text)
    return None if day is None or np.isnat(start) else (day - int(weekday_numbers(np.asarray(start)))) % WEEK_DAYS


def on_running_days(rows: Table, draft: Draft, demand: Array) -> Table:
    """A timetable with days of the week becomes dated runs: for a week, and on until the last time in `demand`."""
    departures = rows["departure"]
    if not has(rows, "running_days") or np.isnat(departures).all():
        return rows
    dates = departures.astype("datetime64[D]")
    first = dates[~np.isnat(dates)].min()
    last = max([first + (WEEK_DAYS - 1) * DAY, *demand.astype("datetime64[D]")])
    days = np.arange(first, min(last, first + _LONGEST_TIMETABLE_DAYS * DAY) + DAY)
    patterns = list(map(running_days(rows["running_days"]).get, rows["running_days"]))
    runs = [days[np.isin(weekday_numbers(days), pattern)] if pattern else days[:1] for pattern in patterns]
    for row in (row for row, pattern in enumerate(patterns) if not pattern):
        found = quote(rows["running_days"][row])
        draft.notes.append(
            f"{rows.source}, row {rows.ids[row]}: {found} names no days of the week, so it runs on {first} only."
        )
    shift = np.concatenate(runs) - first
    rows = repeated(rows, np.repeat(np.arange(len(rows)), [len(run) for run in runs]))
    for column in (column.name for column in rows.spec.columns if column.kind is Kind.TIME):
        rows = replace(rows, cells={**rows.cells, column: Cells(rows[column] + shift, rows.cells[column].unread)})
    draft.notes.append(f"{rows.source}: its weekly trains became dated runs from {days[0]} to {days[-1]}.")
    return rows


def named_by_date(rows: Table, draft: Draft, fallback: Array) -> Table:
    """A train's number that stands for several runs gets each run's date behind it.

    That holds too if the project knows the number from another day. Rows without a number are named after `fallback`.
    """
    key = rows.spec.key[0]
    if not has(rows, "departure"):
        return rows
    numbers = (rows[key] if has(rows, key) else fallback).tolist()
    stamps = np.datetime_as_string(rows["departure"]).tolist()
    old = draft.tables.get(rows.name) if draft.mode is not Mode.REPLACE else None
    old_days = dict(zip(old[key], np.datetime_as_string(old["departure"], "D"), strict=True)) if old else {}
    dated_before = {name.removesuffix(f" {day}") for name, day in old_days.items() if name.endswith(f" {day}")}
    days = [stamp.partition("T")[0] for stamp in stamps]
    runs = set(zip(numbers, stamps, strict=True))
    is_reused = len(runs) > len(set(numbers)) or not dated_before.isdisjoint(numbers)
    is_another_run = [old_days.get(number, day) != day for number, day in zip(numbers, days, strict=True)]
    if has(rows, key) and not is_reused and 2 * sum(is_another_run) <= len(rows):
        return rows
    runs_a_day = Counter((number, stamp.partition("T")[0]) for number, stamp in runs)
    names = []
    for number, day, stamp in zip(numbers, days, stamps, strict=True):
        if not number or stamp == "NaT" or old_days.get(number) == day:
            names.append(number)
        else:
            names.append(f"{number} {day if runs_a_day[number, day] == 1 else stamp.replace('T', ' ')}")
    draft.notes.append(f"{rows.source}: each run is named with its date, as in {quote(names[0])}.")
    return with_column(rows, key, names)


def weekday_numbers(dates: Array) -> Ints:
    """From 1 for Monday."""
    return np.asarray((dates.astype("datetime64[D]") - _A_MONDAY) // DAY % WEEK_DAYS + 1)


def monday_before(times: Array) -> np.datetime64:
    """Of the week of the earliest."""
    first = times.min().astype("datetime64[D]")
    return np.datetime64(first - (int(weekday_numbers(first)) - 1) * DAY)


def days_since(rows: Table, first: np.datetime64) -> Floats:
    """The `date` of each row as a number, from 1 for the first day."""
    return np.asarray((rows["date"].astype("datetime64[D]") - first) / DAY + 1)


def with_day_numbers(rows: Table, column: str, numbers: Floats, source: str) -> Table:
    """What could not be read in the source column stays a mistake."""
    cells = rows.cells[source]
    written = cells.values if cells.values.dtype == object else cells.unread_texts()
    unread = texts(text if np.isnan(number) else "" for text, number in zip(written, numbers, strict=True))
    return with_column(rows, column, Cells(numbers, unread if unread.any() else None))


def with_days_of_the_week(rows: Table, column: str) -> Table:
    numbers = weekdays(rows["weekday"])
    return with_day_numbers(
        rows, column, np.array([numbers.get(text, np.nan) for text in rows["weekday"]], dtype=float), "weekday"
    )


def counted(rows: Table, column: str, each: str, draft: Draft) -> Table:
    """Where the sheet lists things one by one, the first row of each key, with their number in this column.

    It does so if keys repeat, or if it has the column `each`, which names one such thing.
    """
    keys = rows.keys()
    if has(rows, column) or (len(set(keys)) == len(keys) and not has(rows, each)):
        return rows
    counts = Counter(keys)
    first_rows = {key: row for row, key in reversed(list(enumerate(keys)))}
    draft.notes.append(f"{rows.source}: its rows were counted by {rows.spec.column(rows.spec.key[0]).label.lower()}.")
    kept = rows.take(np.array(sorted(first_rows.values())))
    return with_column(kept, column, [float(counts[key]) for key in kept.keys()])  # noqa: SIM118

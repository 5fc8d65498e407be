"""Dated services from a weekly pattern such as "Mon, Wed, Fri 18:30, 26 h"."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import count
from typing import NamedTuple

import numpy as np

from hinterland import limits
from hinterland.errors import HinterlandError, quote
from hinterland.exchange.guessing.trade_codes import WEEKDAYS, running_days
from hinterland.planners.compositions.rotation import trainsets_needed
from hinterland.planners.compositions.tables import CONNECTIONS, FAMILIES, SERVICES
from hinterland.tables.assumptions import ASSUMED, Assumed, assumed_in, marked
from hinterland.tables.editing import fresh_name
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables, table_in

EXAMPLE = "Mon, Wed, Fri 18:30, 26 h"

_PATTERN = re.compile(r"(?P<days>[^0-9]+)(?P<hour>[0-9]{1,2})[:.](?P<minute>[0-9]{2})[\s,;]+(?P<duration>.+)")
_DURATION = re.compile(
    r"(?:(?P<h>[0-9]{1,4}(?:[.,][0-9]+)?)\s*(?:h|hrs?|hours?|:))?\s*(?:(?P<min>[0-9]{1,5})\s*(?:min|m|h)?)?"
)
_FIRST_NUMBER = 40001
_WEEK = timedelta(weeks=1)
_USUAL_WEEKS = 4
_AS_NEEDED = "as many as the timetable needs"


@dataclass(frozen=True)
class Pattern:
    weekdays: frozenset[int]
    clock: time
    duration: timedelta

    @classmethod
    def read(cls, text: str) -> "Pattern":
        match = _PATTERN.fullmatch(text.strip().lower())
        if not match or int(match["hour"]) > 23 or int(match["minute"]) > 59:
            raise HinterlandError(f"Write the days, the departure and the running time, as in {EXAMPLE}.")
        clock = time(int(match["hour"]), int(match["minute"]))
        return cls(_weekdays(match["days"]), clock, read_duration(match["duration"]))

    def departures(self, first: date, last: date) -> list[datetime]:
        if not 0 <= (last - first).days < limits.HORIZON_DAYS.most:
            raise HinterlandError("The last day must be after the first, and at most ten years later.")
        days = (first + timedelta(days=offset) for offset in range((last - first).days + 1))
        return [datetime.combine(day, self.clock) for day in days if day.weekday() in self.weekdays]


def read_duration(text: str) -> timedelta:
    match = _DURATION.fullmatch(text.strip().lower())
    if not match or not (match["h"] or (match["min"] and text.strip().lower().endswith(("m", "min")))):
        raise HinterlandError(f"{quote(text.strip())} is no running time. Write it as 26 h, 26 h 30 or 90 min.")
    return timedelta(minutes=round(60 * float((match["h"] or "0").replace(",", ".")) + int(match["min"] or 0)))


class LongLeg(NamedTuple):
    """The run of a Y-shuttle's through portion."""

    connection: str
    duration: timedelta
    train_number: str = ""


def season(services: Table, today: date) -> tuple[date, date]:
    """The Monday and the Sunday around the timetable so far, or else the four weeks from next Monday.

    Whole weeks give the way back as many runs as the way out, whichever days each has.
    """
    departures = services["departure"][~np.isnat(services["departure"])]
    if len(departures):
        first = _monday_of(departures.min().item().date())
        end = _monday_of(departures.max().item().date()) + _WEEK
    else:
        first = _monday_of(today) + _WEEK
        end = first + _USUAL_WEEKS * _WEEK
    return first, end - timedelta(days=1)


def _monday_of(day: date) -> date:
    return day - timedelta(days=day.weekday())


def add_services(
    tables: Tables,
    connection: str,
    pattern: Pattern,
    first: date,
    last: date,
    long_leg: LongLeg | None = None,
    train_number: str = "",
) -> Tables:
    """Departures that the connection has already are not made again.

    A run is named after its train number and its date, as an import names it. Without a number, each gets a new one.
    The long leg arrives with the short leg if the two end at the same terminal, and otherwise leaves with it.

    If the family's trainsets are still assumed, they become as many as its timetable now needs.
    """
    services = table_in(tables, SERVICES)
    connections = table_in(tables, CONNECTIONS)
    present = {(row["connection"], row["departure"]): row["service"] for row in services.rows()}
    taken = set(services["service"])
    coupled = set(services["coupled_to"])
    highest = max((int(name) for name in taken if name.isdecimal() and len(name) < 10), default=_FIRST_NUMBER - 1)
    names = (name for number in count(highest + 1) if (name := str(number)) not in taken)
    ends = dict(zip(connections["connection"], connections["destination"], strict=True))
    rows: list[dict[str, Value]] = []

    def add(on: str, departure: datetime, duration: timedelta, number: str, coupled_to: Value = None) -> Value:
        if (on, departure) not in present:
            name = fresh_name(f"{number} {departure.date()}", taken) if number else next(names)
            taken.add(name)
            present[on, departure] = name
            times: dict[str, Value] = {"departure": departure, "arrival": departure + duration}
            rows.append({"service": name, "connection": on, "coupled_to": coupled_to} | times)
        return present[on, departure]

    for departure in pattern.departures(first, last):
        short = add(connection, departure, pattern.duration, train_number)
        if long_leg and short not in coupled:
            joins = ends.get(long_leg.connection) == ends.get(connection)
            leaves = departure + pattern.duration - long_leg.duration if joins else departure
            add(long_leg.connection, leaves, long_leg.duration, long_leg.train_number, short)
    added = {SERVICES.name: services.appended(Table.from_rows(SERVICES, rows))}
    return {**added, **_with_needed_trainsets({**tables, **added}, connection)}


def _with_needed_trainsets(tables: Tables, connection: str) -> Tables:
    """The tables that change if the connection's family has assumed trainsets. The new number is assumed too."""
    families = table_in(tables, FAMILIES)
    connections = table_in(tables, CONNECTIONS)
    owners = connections["family"][connections.where(connection=connection)].tolist()
    for row, column, _ in assumed_in(tables, FAMILIES.name):
        family = families["family"][row]
        if column == "trainsets" and family in owners and (needed := trainsets_needed(tables)[family]):
            changed = {FAMILIES.name: families.put([row], {column: needed})}
            marks = marked({**tables, **changed}, FAMILIES.name, [Assumed(row, column, _AS_NEEDED)])
            return {**changed, ASSUMED.name: marks}
    return {}


def _weekdays(text: str) -> frozenset[int]:
    """From 0 for Monday. Typed text may also have "and" and "at", and English names that are cut off anywhere."""
    plain = re.sub(r"\b(and|at)\b", ",", text).strip(" ,;")
    plain = re.sub(r"\w{4,}", lambda word: _completed(word[0]), plain)
    days = running_days([plain]).get(plain)
    if not days:
        raise HinterlandError(
            f"{quote(text.strip())} names no days of the week. Write Mon, Tue, Wed, Thu, Fri, Sat, Sun or daily."
        )
    return frozenset(day - 1 for day in days)


def _completed(word: str) -> str:
    return next((day for day in WEEKDAYS if day.startswith(word)), word)

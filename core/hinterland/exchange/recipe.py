"""How somebody else's columns become ours."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime, time, timedelta
from difflib import SequenceMatcher
from typing import Any

from hinterland.errors import HinterlandError, quote, unknown
from hinterland.exchange.names import column_named, folded
from hinterland.tables.parsing import Broken, Raw, as_text, trimmed
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland.tables.times import from_serial

_TONNES = re.compile(r"(?:^|[\W_])(?:t|to|tons?|tonnes?|tonnen)[\W_]*$", re.IGNORECASE)
_CLOCK_WORDS = re.compile(r"time|hour|zeit|tijd|heure", re.IGNORECASE)
_FILLERS = {"date", "time", "no", "nr", "number", "id", "name", "code", "kg", "t", "m", "datum", "zeit", "of"}
_SIMILAR_ENOUGH = 0.72


@dataclass(frozen=True)
class Take:
    """Where one of our columns comes from."""

    heading: str = ""
    clock: str = ""
    """Their column with the time of day, if that is apart from the date."""
    constant: str = ""
    """For all rows, if there is no heading."""
    tonnes: bool = False


Recipe = Mapping[str, Take]
"""By our column's name."""


def exact_recipe(headings: Iterable[str], spec: TableSpec) -> dict[str, Take]:
    return {name: Take(heading) for heading in headings if (name := column_named(heading, spec))}


def guessed_recipe(headings: Sequence[str], spec: TableSpec) -> dict[str, Take]:
    """With likely matches too. It is for a person to confirm, never to be used unseen."""
    recipe = exact_recipe(headings, spec)
    free = [heading for heading in headings if not column_named(heading, spec)]
    pairs = [(_likeness(heading, column), heading, column) for column in spec.columns for heading in free]
    for likeness, heading, column in sorted(pairs, key=lambda pair: (-pair[0], bool(_CLOCK_WORDS.search(pair[1])))):
        if likeness < _SIMILAR_ENOUGH or heading not in free:
            continue
        if column.name not in recipe:
            recipe[column.name] = Take(heading, tonnes=is_in_tonnes(heading, column))
        elif column.kind is Kind.TIME and _CLOCK_WORDS.search(heading) and not recipe[column.name].clock:
            recipe[column.name] = replace(recipe[column.name], clock=heading)
        else:
            continue
        free.remove(heading)
    return recipe


def mapped_recipe(headings: Sequence[str], spec: TableSpec, maps: Mapping[str, str]) -> dict[str, Take]:
    """From their headings to our names; "Date+Time" joins two. Headings that are ours need no entry."""
    spelt = {folded(heading): heading for heading in headings}
    recipe = {}
    for theirs, ours in maps.items():
        parts = [theirs] if folded(theirs) in spelt else theirs.split("+", 1)
        column = column_in(spec, ours)
        for part in parts:
            if folded(part) not in spelt:
                raise unknown("heading", part.strip(), headings)
        if column.name in recipe or (len(parts) > 1 and column.kind is not Kind.TIME):
            raise HinterlandError(f"{quote(ours)} takes one column; only a date and a time can be joined, with +.")
        heading, *clock = (spelt[folded(part)] for part in parts)
        recipe[column.name] = Take(heading, "".join(clock), tonnes=is_in_tonnes(heading, column))
    return exact_recipe((heading for heading in headings if heading not in headings_of(recipe)), spec) | recipe


def column_in(spec: TableSpec, spelling: str) -> Column:
    if (name := column_named(spelling, spec)) is None:
        raise unknown(f"column in {spec.name} called", spelling, spec.by_name)
    return spec.column(name)


def headings_of(recipe: Recipe) -> set[str]:
    return {heading for take in recipe.values() for heading in (take.heading, take.clock) if heading}


def is_in_tonnes(heading: str, column: Column) -> bool:
    return column.unit == "kg" and bool(_TONNES.search(heading))


def to_json(recipe: Recipe) -> dict[str, Any]:
    return {name: asdict(take) for name, take in recipe.items()}


def from_json(stored: Mapping[str, Any]) -> dict[str, Take]:
    return {name: Take(**take) for name, take in stored.items()}


def joined(day: Raw, clock: Raw) -> Raw:
    """One cell from a date and a time of day, each as text or as Excel's own."""
    day, clock = trimmed(day), trimmed(clock)
    if day is None and clock is None:
        return None
    if isinstance(day, str) and day.isdecimal() and len(day) == 5:
        day = float(day)
    if isinstance(day, int | float):
        day = from_serial(day) or day
    if isinstance(clock, timedelta):
        clock = clock / timedelta(days=1)
    if isinstance(clock, int | float) and 0 <= clock <= 1:
        clock = "{:02}:{:02}".format(*divmod(round(clock * 1440), 60))
    elif isinstance(clock, datetime | time):
        clock = f"{clock:%H:%M:%S.%f}"
    date_text = re.sub(r"[T ]0?0:00(:00)?$", "", as_text(day))
    text = f"{date_text} {as_text(clock)}"
    return Broken(f"{text.strip()} (no {'date' if day is None else 'time'})") if None in (day, clock) else text


def _likeness(heading: str, column: Column) -> float:
    words = [word for word in re.findall(r"[^\W_]+", heading.casefold()) if word not in _FILLERS]
    theirs = "".join(words) or folded(heading)
    ours = [folded(name) for name in (column.name, column.label, *column.also_called)]
    return max(max(SequenceMatcher(None, theirs, name).ratio(), 0.75 * (name in words)) for name in ours)

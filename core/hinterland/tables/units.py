"""Units of measure: how people spell them in cells and headings, and how they convert."""

import re
import unicodedata
from dataclasses import dataclass

from hinterland.tables.schema import Column

PERCENT = "%"


@dataclass(frozen=True)
class _Unit:
    measures: str
    size: float
    """In kilograms, metres or seconds."""
    short: str
    """Spellings that may also be something else, and count only where a unit is expected."""
    long: str = ""
    """Spellings that name the unit wherever they stand in a heading."""


_UNITS = {
    "kg": _Unit("weight", 1, "", "kg kgs kgm kilo kilos kilogram kilograms kilogramm kilogrammes chili chilogrammi"),
    "t": _Unit("weight", 1000, "t to mt", "ton tons tonn tonne tonnes tonnen tonnage tonnellata tonnellate"),
    "lb": _Unit("weight", 0.45359237, "pound pounds livres", "lb lbs libbre"),
    "m": _Unit("length", 1, "m mtr metro", "meter meters metern metre metres mètre mètres metri"),
    "mm": _Unit("length", 0.001, "mm", "millimeter millimeters millimetre millimetres millimetri"),
    "km": _Unit("length", 1000, "", "km kms kilometer kilometers kilometre kilometres kilomètres chilometri"),
    "ft": _Unit("length", 0.3048, "' foot pied", "ft feet fuss voet pieds piedi"),
    "mi": _Unit("length", 1609.344, "mi mile", "miles meilen mijl mijlen milles miglia"),
    "min": _Unit("duration", 60, "min minute minuut minuto", "mins minutes minuten minuti"),
    "h": _Unit("duration", 3600, "h hr hour std stunde u uur heure ora", "hrs hours stunden uren heures ore"),
    "s": _Unit("duration", 1, "s sec sek second seconde", "secs seconds sekunden seconden secondes secondi"),
    "d": _Unit("duration", 86_400, "d day tag dag jour giorno gg", "days tage tagen dagen jours giorni"),
    PERCENT: _Unit("share", 1, "", "% pct percent prozent procent pourcent percento"),
}
_LONG = {spelling: symbol for symbol, unit in _UNITS.items() for spelling in unit.long.split()}
_SPELLINGS = _LONG | {spelling: symbol for symbol, unit in _UNITS.items() for spelling in unit.short.split()}
_ABBREVIATIONS = {"t", "mt", "m", "mm", "mtr", "mi", "min", "h", "hr", "std", "s", "sec", "sek", "d"}
"""The short spellings that are a unit at the end of a heading. "Valid to" and "Ready day" have none."""

_BRACKETED = re.compile(r"[(\[]\s*(?:in |en )?([^()\[\]]+?)\s*[)\]]")
_PLURAL = re.compile(r"(?<=[^\W\d])\(s\)")
_CLOCK_FORMAT = re.compile(r"h+[:.]?mm")
_RATE = re.compile(r"(?:/|\b(?:per|pro|je|par|al)\b)\s*\d*\s*([^\W\d]+)")
_WORD = re.compile(r"\d+ ?[^\W\d]+|[^\W\d]+|%")
"""A word that follows a number stays with it, since "Price 40 ft" is not in feet."""
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")


def unit_named(spelling: str) -> str | None:
    """The symbol of the unit that is spelt like this, as in the cell "24 Tonnen"."""
    return _SPELLINGS.get(spelling.casefold().rstrip("."))


def unit_in_heading(heading: str) -> str | None:
    """The symbol of the unit that a heading gives its numbers. A rate, such as "Cost per km", has none."""
    spaced = _CAMEL_HUMP.sub(" ", unicodedata.normalize("NFC", heading)).replace("_", " ")
    text = _CLOCK_FORMAT.sub("", _PLURAL.sub("", spaced).casefold())
    if any(map(unit_named, _RATE.findall(text))):
        return None
    for spelling in _BRACKETED.findall(text):
        if unit := unit_named(spelling):
            return unit
    words = _WORD.findall(text)
    named = [_LONG[word] for word in words if word in _LONG]
    if len(words) > 1 and words[-1] in _ABBREVIATIONS and not (named and words[-1] == "min"):  # It may mean minimum.
        return _SPELLINGS[words[-1]]
    return named[-1] if named else None


def factor(unit: str, target: str) -> float | None:
    """What a number in `unit` is multiplied by to be in `target`, or None if they measure different things."""
    given = _UNITS.get(unit_named(unit) or "")
    wanted = _UNITS.get(unit_named(target) or "")
    if given is None or wanted is None or given.measures != wanted.measures:
        return None
    return given.size / wanted.size


def units_like(target: str) -> tuple[str, ...]:
    """The symbols of all units that convert to `target`, its own first."""
    alike = [symbol for symbol in _UNITS if factor(symbol, target)]
    return tuple(sorted(alike, key=lambda symbol: symbol != unit_named(target)))


def factor_into(unit: str, column: Column) -> float | None:
    """What a number in `unit` is multiplied by to be a value of the column. Only a share or a factor takes percent."""
    if unit == PERCENT:
        return 0.01 if column.is_share or column.unit == "×" else None
    return factor(unit, column.unit)

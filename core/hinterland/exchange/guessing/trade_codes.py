"""The codes that the trade writes in cells: container numbers, size-type codes, wagon classes and days of the week."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from hinterland.exchange.guessing.vocabulary import bare, tokens, vocabulary

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


class UnitType(NamedTuple):
    about: str
    teu: float
    tare_kg: float
    """A usual one."""


UNIT_TYPES = {
    "C20": UnitType("20 ft box", 1.0, 2300),
    "T20": UnitType("20 ft tank", 1.0, 3800),
    "T26": UnitType("swap tank of up to 26 ft", 1.25, 4200),
    "C30": UnitType("30 ft box", 1.5, 3000),
    "B30": UnitType("30 ft bulk container", 1.5, 3000),
    "C40": UnitType("40 ft box", 2.0, 3800),
    "H40": UnitType("40 ft high cube", 2.0, 4000),
    "C45": UnitType("45 ft box", 2.25, 4700),
    "S715": UnitType("7.15 m swap body", 1.25, 2700),
    "S745": UnitType("7.45 m swap body", 1.25, 2900),
    "S782": UnitType("7.82 m swap body", 1.25, 3100),
    "S136": UnitType("13.6 m swap body", 2.25, 4700),
    "TRL": UnitType("semi-trailer", 2.25, 7000),
    "MEGA": UnitType("megatrailer", 2.25, 7200),
}
"""The shipment types of the wagon catalogue."""

_CONTAINER_NUMBER = re.compile(r"[a-z]{3}[ujzabdek][0-9]{6,7}")
_ISO_CODE = re.compile(
    r"(?P<length>[234a-fkl])(?P<height>[0245689cdeflmnp])(?P<group>[abghkprstuv])[0-9abcdeghlmprstuvw]"
)
_OLD_ISO_CODE = re.compile(r"(?P<size>2[025]|4[0235])(?P<build>10|32|51|70)")
"""The commonest of the codes from before 1995, which many systems still print."""
_ISO_LENGTHS = {"2": "C20", "3": "C30", "4": "C40", "l": "C45", "k": "S136"}
_ISO_LENGTHS |= {"a": "S715", "b": "S745", "c": "S745", "d": "S745", "e": "S782"}
_ISO_HIGH = "456defmnp"
"""The second characters of boxes that are higher than 8 ft 6 in."""
_ISO_GROUPS = {"t": "tank", "k": "tank", "b": "bulk"}
_HOUSE_CODE = re.compile(r"(?P<before>[a-z]*)(?P<size>[0-9]{2,4})(?P<after>[a-z]*)")
_FEET_WORD = re.compile(r"^(?:ft|feet|foot|fuss|voet|pieds|piedi)")
_BY_FEET = {"20": "C20", "30": "C30", "40": "C40", "45": "C45"}
_BY_CENTIMETRES = {"715": "S715", "745": "S745", "782": "S782", "136": "S136", "1360": "S136"}
_TANK_SWAP_FEET = ("23", "24", "25", "26")
_VARIANTS = {("C20", "tank"): "T20", ("C30", "bulk"): "B30", ("C40", "high-cube"): "H40"}
_BUILDS = ("high-cube", "tank", "bulk", "swap-body", "box")
_WAGON_CLASS = re.compile(r"(?:sd?gg?|lgg?)[jklmnrs]{1,6}|t3000e?|twin")
_DAY_RANGE = re.compile(r"\s*(?:-|–|\bt/m\b|\bto\b|\bbis\b|\bau\b)\s*")


def is_container_number(text: str) -> bool:
    """By its form alone: a wrong check digit does not make it something else."""
    return bool(_CONTAINER_NUMBER.fullmatch(bare(text)))


def is_wagon_class(text: str) -> bool:
    """Whether it has the UIC letters of an intermodal wagon, or the name of a well-known one."""
    return any(_WAGON_CLASS.fullmatch(word) for word in (*tokens(text), bare(text)))


def is_type_code(text: str) -> bool:
    return (not text.isdecimal() or bool(_OLD_ISO_CODE.fullmatch(text))) and unit_type(text) is not None


def unit_type(text: str) -> str | None:
    """The shipment type that an ISO 6346 size-type code, a house code or a word stands for."""
    code = bare(text)
    if code.upper() in UNIT_TYPES:
        return code.upper()
    for meaning, trailer in (("megatrailer", "MEGA"), ("trailer", "TRL")):
        if any(vocabulary().value_among(word, [meaning]) for word in (code, *tokens(text))):
            return trailer
    if old := _OLD_ISO_CODE.fullmatch(code):
        code = old["size"].replace("43", "42") + ("t0" if old["build"] == "70" else "g0")
    # House codes come first: 45HC is a 45 ft box, although ISO's 45G1 is a 40 ft high cube.
    return _by_house_code(code) or _by_iso_code(code)


def _by_house_code(code: str) -> str | None:
    if not (parts := _HOUSE_CODE.fullmatch(code)):
        return None
    size = parts["size"]
    letters = parts["before"] + _FEET_WORD.sub("", parts["after"])
    if size in _BY_CENTIMETRES:
        is_swap_body = letters in ("", "c", "m") or vocabulary().value_among(letters.removesuffix("m"), ["swap-body"])
        return _BY_CENTIMETRES[size] if is_swap_body else None
    build = vocabulary().value_among(letters, _BUILDS) if letters else "box"
    if size in _TANK_SWAP_FEET:
        return "T26" if build == "tank" else None
    if build is None or size not in _BY_FEET:
        return None
    return _VARIANTS.get((_BY_FEET[size], build), _BY_FEET[size])


def _by_iso_code(code: str) -> str | None:
    if not (parts := _ISO_CODE.fullmatch(code)) or parts["length"] not in _ISO_LENGTHS:
        return None
    by_length = _ISO_LENGTHS[parts["length"]]
    build = _ISO_GROUPS.get(parts["group"], "high-cube" if parts["height"] in _ISO_HIGH else "box")
    if build == "tank" and by_length in ("S715", "S745", "S782"):
        return "T26"
    return _VARIANTS.get((by_length, build), by_length)


def running_days(texts: Iterable[str]) -> dict[str, list[int]]:
    """The days of the week, from 1 for Monday, in each text such as "Mo, Mi, Fr", "Mon-Fri", "1.3.5" or "daily".

    All are read in the language that understands the most of them. A text that names no days is left out.
    """
    distinct = set(texts)
    readings = [
        {text: days for text in distinct if (days := _days_in(text, spellings))}
        for spellings in vocabulary().values_by_language(WEEKDAYS)
    ]
    return max(readings, key=len)


def weekdays(texts: Iterable[str]) -> dict[str, int]:
    """The same for texts that name one day each."""
    return {text: days[0] for text, days in running_days(texts).items() if len(days) == 1}


def names_days(text: str) -> bool:
    return bool(running_days([text]))


def _days_in(text: str, spellings: Mapping[str, str]) -> list[int]:
    numbers = {spelling: WEEKDAYS.index(day) + 1 for spelling, day in spellings.items()}
    numbers |= {str(day): day for day in range(1, len(WEEKDAYS) + 1)}
    if vocabulary().value_among(text, ["daily"]):
        return sorted(set(numbers.values()))
    is_pattern = len(text) == len(WEEKDAYS) and all(mark in (str(day), "-") for day, mark in enumerate(text, 1))
    days: list[int] = []
    for part in [text] if is_pattern else _DAY_RANGE.split(text.casefold()):
        words = [one for word in tokens(part) for one in (word if word.isdecimal() else [word])]
        if not words or not all(word in numbers for word in words):
            return []
        while days and days[-1] != numbers[words[0]]:  # This part ends a range.
            days.append(days[-1] % len(WEEKDAYS) + 1)
        days += [numbers[word] for word in words]
    return sorted(set(days))

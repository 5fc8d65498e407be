"""How much speaks for one of their columns being one of ours: its heading, and above all its values."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cache

from rapidfuzz import fuzz

from hinterland.exchange.guessing import clues, trade_codes
from hinterland.exchange.guessing.layout import Field, Layout, Sign
from hinterland.exchange.guessing.measures import is_typical
from hinterland.exchange.guessing.profile import MOST, Profile
from hinterland.exchange.guessing.towns import town_named
from hinterland.exchange.guessing.vocabulary import vocabulary
from hinterland.tables.folding import folded
from hinterland.tables.schema import Column, Kind
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.spellings import column_named
from hinterland.tables.units import factor, factor_into, unit_named

CONTAINER_NUMBERS = Sign("container numbers", trade_codes.is_container_number)
TYPE_CODES = Sign("size-type codes", trade_codes.is_type_code)
WAGON_CLASSES = Sign("wagon classes", trade_codes.is_wagon_class)
_TELLING_SIGNS = (CONTAINER_NUMBERS, TYPE_CODES, WAGON_CLASSES)

OUR_NAME = 1.5
"""Above any score from clues and values together."""
_NEARLY_OUR_NAME = 0.8
_NEARLY_THE_SAME = 88
_BY_SIGN = 0.9
_BY_KNOWN_NAMES = 0.72
_WORTH_A_QUESTION = 0.5
_BY_FIRST_COLUMN = 0.72
_ONLY_CONFIRMS = 0.1
"""For values that would suit many a column, and so count only beside a heading."""
_VALUES_AGREE = 0.2
"""Added to the score of a heading."""
_VALUES_DISAGREE = 0.5
"""What is left of it."""
_ALL_DIFFERENT = 0.02

_BESIDE_KIND = {
    Kind.TEXT: "id name",
    Kind.TIME: "date time day window",
    Kind.WHOLE: "count total id",
    Kind.NUMBER: "total",
}
_BESIDE_UNIT = {
    "kg": "weight",
    "m": "length",
    "km": "distance length",
    "min": "duration",
    "h": "duration",
    "TEU": "teu",
}
_BESIDE_PLACE = "place town terminal port yard depot hub"
_DIGIT = re.compile(r"[0-9]")
_ENTERED = {"booking", "order"}

KnownNames = Mapping[str, Collection[str]]
"""By table, or by a list column, the bare spellings of the names that the project or another sheet has for it."""


@dataclass(frozen=True)
class Evidence:
    score: float
    reason: str = ""


_NONE = Evidence(0.0)


def names_table(layout: Layout, column: Column) -> str | None:
    """The table whose names the column holds."""
    if layout.field_of(column.name).is_place:
        return LOCATIONS.name
    if column.refers_to:
        return column.refers_to.table
    return layout.spec.name if layout.spec.key[0] == column.name else None


def can_hold(column: Column, profile: Profile) -> bool:
    """Whether the values could be read as that column at all."""
    if not profile.sample:
        return False
    if column.kind is Kind.TIME:
        return profile.may_be_dates or profile.may_be_clocks
    if column.kind.is_numeric:
        return not profile.are_dates and profile.readable_share(column) >= MOST
    if column.kind is Kind.YES_NO:
        return max(profile.readable_share(column), profile.share(_choice_test(column.options))) >= MOST
    return column.kind is Kind.LIST or not (profile.are_dates or profile.are_clocks)


def is_date_of_entry(profile: Profile) -> bool:
    """A "booking date" is the day on which the booking was made, and none of our times."""
    return any(word.meanings and word.meanings <= _ENTERED for word in profile.words) and profile.says_only(
        {*_ENTERED, "date", "time", "day"}
    )


def evidence_for(layout: Layout, column: Column, profile: Profile, known: KnownNames) -> Evidence:
    field = layout.field_of(column.name)
    fits = can_hold(column, profile)
    is_ours = field.extra is None and column_named(profile.heading, layout.spec) == column.name
    if is_ours and (fits or profile.heading == column.name or not profile.sample):
        # Unreadable values under our very name are mistakes to report, unless another column takes them.
        return Evidence(OUR_NAME if fits else clues.SURE, "it has our name for it")
    if profile.counts_the_rows and profile.says_only(("id", "position")) and not is_ours:
        return _NONE
    if not fits and _may_be_mistyped(layout, column, profile):
        return Evidence(clues.DOUBTFUL, "its heading says so, but its values cannot be read")
    if not fits or (field.accepts and profile.share(field.accepts) < MOST):
        return _NONE
    by_heading = _by_heading(layout, column, field, profile)
    by_values = _by_values(layout, column, field, profile, known)
    if _values_disagree(layout, column, field, profile):
        return Evidence(by_heading.score * _VALUES_DISAGREE, by_heading.reason)
    if by_heading.score >= clues.DOUBTFUL and by_values.score:  # The heading still decides among equal values.
        both = max(by_heading.score, by_values.score) + _VALUES_AGREE * by_heading.score
        return Evidence(both, f"{by_heading.reason}, and {by_values.reason}")
    best = max(by_heading, by_values, key=lambda evidence: evidence.score)
    if best.score and _is_name_of_row(layout, column) and profile.is_unique:
        return Evidence(best.score + _ALL_DIFFERENT, f"{best.reason}, and it differs in every row")
    return best


def _may_be_mistyped(layout: Layout, column: Column, profile: Profile) -> bool:
    """Figures that cannot be read must not pass for a column that is absent, and be assumed."""
    if not (column.required and column.kind.is_numeric) or profile.are_dates or profile.share(_DIGIT.search) < MOST:
        return False
    return clues.score(profile.words, layout.field_of(column.name).clues, _beside(layout, column.name)) >= 1


def _by_heading(layout: Layout, column: Column, field: Field, profile: Profile) -> Evidence:
    if column.kind is Kind.TIME and is_date_of_entry(profile):
        return _NONE
    score = clues.score(profile.words, field.clues, _beside(layout, column.name))
    if score >= clues.SURE:
        return Evidence(score, "its heading says so")
    is_wholly_known = all(word.meanings and word.is_exact for word in profile.words)
    if not is_wholly_known and fuzz.ratio(folded(profile.heading), folded(column.name)) >= _NEARLY_THE_SAME:
        return Evidence(_NEARLY_OUR_NAME, "its heading is nearly our name for it")
    return Evidence(score, "its heading points to it")


def _by_values(layout: Layout, column: Column, field: Field, profile: Profile, known: KnownNames) -> Evidence:
    says_nothing_else = profile.says_only({*_beside(layout, column.name), *clues.meanings_in(field.clues)})
    if field.sign and profile.share(field.sign.shows_in) >= MOST:
        if field.sign.is_telling:
            score = _BY_SIGN
        elif says_nothing_else:
            score = _BY_KNOWN_NAMES
        else:
            score = _ONLY_CONFIRMS
        return Evidence(score, f"its values are {field.sign.words}")
    if field.typical and is_typical(column, field, profile):
        is_suggestive = says_nothing_else and profile.unit is not None
        return Evidence(_WORTH_A_QUESTION if is_suggestive else _ONLY_CONFIRMS, "its values fit")
    if column.choices and profile.share(_choice_test(column.choices)) >= MOST:
        return Evidence(_BY_SIGN, f"its values mean {column.expectation}")
    if column.required and column.kind is Kind.TIME and profile.are_dates and _is_unknown(profile):
        return Evidence(_WORTH_A_QUESTION, "its values are dates")
    if column.kind is not Kind.TEXT:
        return _NONE
    if column.suggests and profile.share_among(known.get(column.suggests.column, ())) >= MOST:
        return Evidence(_BY_KNOWN_NAMES, "another table knows its names")
    table = names_table(layout, column)
    if table and profile.bare_number_share < MOST and profile.share_among(known.get(table, ())) >= MOST:
        # Names cannot tell an origin from a destination.
        is_clear = says_nothing_else and sum(names_table(layout, other) == table for other in layout.wide.columns) == 1
        return Evidence(_BY_KNOWN_NAMES if is_clear else _WORTH_A_QUESTION, "another table knows its names")
    if table == LOCATIONS.name and profile.share(town_named) >= MOST:
        return Evidence(_WORTH_A_QUESTION, "its values are towns")
    if _is_name_of_row(layout, column) and profile.place == 0 and profile.says_only(["position"]) and profile.is_unique:
        return Evidence(_BY_FIRST_COLUMN, "it comes first")
    return _NONE


def _values_disagree(layout: Layout, column: Column, field: Field, profile: Profile) -> bool:
    if column.kind.is_numeric:
        if "count" in clues.meanings_in(field.clues) and profile.counts_the_rows and len(profile.cells) > 2:
            return True
        is_measure = profile.unit and any(factor(profile.unit, unit) for unit in ("kg", "m"))
        return bool(profile.unit and (is_measure or unit_named(column.unit))) and not factor_into(
            profile.unit or "", column
        )
    if column.kind is not Kind.TEXT:
        return False
    if names_table(layout, column) == LOCATIONS.name and profile.bare_number_share >= MOST:
        return True
    return any(sign is not field.sign and profile.share(sign.shows_in) >= MOST for sign in _TELLING_SIGNS)


def _is_unknown(profile: Profile) -> bool:
    """Whether the heading has a word that we lack, and none that tells which time it is."""
    return any(not word.meanings for word in profile.words) and profile.says_only(("date", "time", "day", "planned"))


def _is_name_of_row(layout: Layout, column: Column) -> bool:
    return layout.spec.is_named and layout.spec.key[0] == column.name


@cache
def _choice_test(choices: tuple[str, ...]) -> Callable[[str], object]:
    return lambda text: vocabulary().value_among(text, choices)


@cache
def _beside(layout: Layout, name: str) -> frozenset[str]:
    column = layout.wide.column(name)
    field = layout.field_of(name)
    usual = ["planned", _BESIDE_KIND.get(column.kind, ""), _BESIDE_UNIT.get(column.unit, "")]
    if names_table(layout, column) == LOCATIONS.name or field.is_place:
        usual.append(_BESIDE_PLACE)
    return frozenset(" ".join([layout.about, field.beside, *usual]).split())

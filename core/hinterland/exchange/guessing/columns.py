"""Matching a sheet's columns to one layout.

Every pair of their column and ours gets its evidence, and the strongest pairs are taken first. A time has two parts
to fill, its date and its clock time, since people often keep those apart.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hinterland.exchange.guessing.clues import DOUBTFUL, SURE
from hinterland.exchange.guessing.evidence import (
    OUR_NAME,
    Evidence,
    KnownNames,
    can_hold,
    evidence_for,
    is_date_of_entry,
)
from hinterland.exchange.guessing.layout import Layout
from hinterland.exchange.guessing.measures import is_typical
from hinterland.exchange.guessing.profile import Profile
from hinterland.exchange.recipe import ColumnMapping, headings_of
from hinterland.tables.schema import Kind

_TOO_CLOSE = 0.05
"""Two scores that differ by less leave the choice open."""
_TIME_WORDS = ("date", "time", "day")
_IN_ORDER = 0.9
"""The share of rows in which one time must be the later, to tell two times apart by."""


@dataclass(frozen=True)
class Match:
    mapping: ColumnMapping
    reason: str
    score: float = OUR_NAME
    is_by_hand: bool = False


@dataclass(frozen=True)
class Doubt:
    column: str
    mappings: Sequence[ColumnMapping]
    """What it could be, the likeliest first."""


@dataclass
class Matching:
    matches: dict[str, Match] = field(default_factory=dict)
    """By column. The likeliest mapping of each doubt is among them."""
    doubts: list[Doubt] = field(default_factory=list)
    """To be asked."""
    left_open: list[Doubt] = field(default_factory=list)
    """Columns that a plan can do without, and for which too little speaks to take them."""

    @property
    def recipe(self) -> dict[str, ColumnMapping]:
        return {column: match.mapping for column, match in self.matches.items()}


class _Part(NamedTuple):
    column: str
    is_clock: bool = False


def match_columns(
    layout: Layout, profiles: Sequence[Profile], known: KnownNames, given: Mapping[str, Match | None]
) -> Matching:
    """`given` is settled already: by column, its match, or None for one that the sheet does not have."""
    matching = _Matcher(layout, profiles, known, given).matching()
    has_dates = not any(mapping.clock and not mapping.heading for mapping in matching.recipe.values())
    if has_dates and (needless := [name for name in matching.matches if layout.field_of(name).replaces_dates]):
        return _Matcher(layout, profiles, known, {**given, **dict.fromkeys(needless)}).matching()
    return matching


def takes_that_fit(layout: Layout, column: str, profiles: Sequence[Profile], matching: Matching) -> list[ColumnMapping]:
    """The unused columns whose values could be this one."""
    used = headings_of(matching.recipe)
    declared = layout.wide.column(column)
    free = [profile for profile in profiles if profile.heading not in used and can_hold(declared, profile)]
    if declared.kind is Kind.TIME:
        return [ColumnMapping(profile.heading) for profile in free if profile.may_be_dates]
    return [ColumnMapping(profile.heading) for profile in free]


class _Matcher:
    def __init__(
        self, layout: Layout, profiles: Sequence[Profile], known: KnownNames, given: Mapping[str, Match | None]
    ) -> None:
        self._layout = layout
        self._profiles = profiles
        self._given = given
        self._settled = {column: match for column, match in given.items() if match}
        used = headings_of({column: match.mapping for column, match in self._settled.items()})
        self._free = [profile for profile in profiles if profile.heading not in used]
        self._evidence: dict[tuple[_Part, Profile], Evidence] = {}
        for column in layout.wide.columns:
            for profile in self._free if column.name not in given else ():
                evidence = evidence_for(layout, column, profile, known)
                if evidence.score >= DOUBTFUL:
                    is_clock = column.kind is Kind.TIME and profile.may_be_clocks
                    self._evidence[_Part(column.name, is_clock), profile] = evidence
        self._chosen: dict[_Part, Profile] = {}

    def matching(self) -> Matching:
        self._choose_from(SURE)
        self._tell_times_by_their_order()
        self._choose_from(DOUBTFUL)
        guessed = {column: self._match(column) for column in dict.fromkeys(part.column for part in self._chosen)}
        sure = {*self._settled, *(column for column, match in guessed.items() if match.score >= SURE)}
        result = Matching(dict(self._settled))
        for column, match in guessed.items():
            rivals = list(self._rivals(column, match.mapping))
            doubt = Doubt(column, [match.mapping, *rivals])
            if match.score < SURE and not self._is_wanted(column, sure):
                result.left_open.append(doubt)
                continue
            result.matches[column] = match
            if match.score < SURE or rivals:
                result.doubts.append(doubt)
        result.left_open += self._unexplained_numbers(result)
        return result

    def _unexplained_numbers(self, result: Matching) -> Iterator[Doubt]:
        """For a figure that would be assumed, the columns of numbers whose headings we do not understand."""
        unknown = [profile for profile in self._free if not any(word.meanings for word in profile.words)]
        settled = {*self._given, *result.matches, *(doubt.column for doubt in result.left_open)}
        for column in self._layout.spec.columns:
            is_assumed = column.required and column.name not in {*settled, *self._layout.needed}
            described = self._layout.field_of(column.name)
            if is_assumed and (fitting := [one for one in unknown if is_typical(column, described, one)]):
                yield Doubt(column.name, [ColumnMapping(profile.heading) for profile in fitting])

    def _choose_from(self, least: float) -> None:
        for part, profile in sorted(self._evidence, key=lambda pair: -self._evidence[pair].score):
            if self._evidence[part, profile].score >= least and part not in self._chosen and profile in self._free:
                self._choose(part, profile)

    def _choose(self, part: _Part, profile: Profile) -> None:
        self._chosen[part] = profile
        self._free.remove(profile)

    def _score(self, part: _Part, profile: Profile) -> float:
        evidence = self._evidence.get((part, profile))
        return evidence.score if evidence else 0.0

    def _is_wanted(self, column: str, sure: set[str]) -> bool:
        """Whether the table would lack something without it."""
        needs = [options for options in self._layout.alternatives if any(column in names for names in options)]
        if needs:
            return any(not any(sure.issuperset(names) for names in options) for options in needs)
        declared = self._layout.wide.column(column)
        return declared.required or (declared.kind is Kind.TIME and self._score_of_clock(column) >= SURE)

    def _score_of_clock(self, column: str) -> float:
        part = _Part(column, is_clock=True)
        return self._score(part, self._chosen[part]) if part in self._chosen else 0.0

    def _rivals(self, column: str, mapping: ColumnMapping) -> Iterator[ColumnMapping]:
        """Other columns that fit as well: unused ones, and those that could change places with this one."""
        if (
            self._layout.spec.is_named
            and column == self._layout.spec.key[0]
            and not self._layout.spec.column(column).refers_to
        ):
            return  # Any of several numbers will do as a row's name.
        for part, chosen in self._chosen.items():
            if part.column != column or self._score(part, chosen) == OUR_NAME:
                continue
            losses = {other: self._score(part, chosen) - self._score(part, other) for other in self._free}
            for other_part, other in self._chosen.items():
                if other is not chosen and self._score(part, other) and self._score(other_part, chosen):
                    kept = self._score(part, chosen) + self._score(other_part, other)
                    losses[other] = kept - self._score(part, other) - self._score(other_part, chosen)
            for other, loss in losses.items():
                if loss < _TOO_CLOSE and self._score(part, other) and other.texts != chosen.texts:
                    yield (
                        replace(mapping, clock=other.heading)
                        if part.is_clock
                        else replace(mapping, heading=other.heading)
                    )

    # Times

    def _tell_times_by_their_order(self) -> None:
        """Two columns of dates whose headings say nothing are the start and the end, if one is always the later."""
        dates = [profile for profile in self._free if profile.are_dates]
        for order in self._layout.wide.orders:
            columns = (order.earlier, order.later)
            is_open = not {*self._given, *(part.column for part in self._chosen)}.intersection(columns)
            if not is_open or len(dates) != len(columns) or not all(one.says_only(_TIME_WORDS) for one in dates):
                continue
            for earlier, later in (dates, dates[::-1]):
                if _is_before(earlier, later):
                    for column, profile, rank in zip(columns, (earlier, later), ("earlier", "later"), strict=True):
                        self._evidence[_Part(column), profile] = Evidence(SURE, f"it is the {rank} of the two dates")
                        self._choose(_Part(column), profile)
                    return

    def _match(self, column: str) -> Match:
        parts = {part: profile for part, profile in self._chosen.items() if part.column == column}
        main = parts.get(_Part(column))
        clock = parts.get(_Part(column, is_clock=True))
        evidence = max((self._evidence[pair] for pair in parts.items()), key=lambda one: one.score)
        if main and clock and self._score(_Part(column), main) < SURE:  # A sure clock time does not vouch for a date.
            evidence = self._evidence[_Part(column), main]
        if self._layout.wide.column(column).kind is Kind.TIME:
            if main is None:
                assert clock is not None
                main = self._date_for(clock)
                if main is None and (main := self._any_date()):
                    evidence = Evidence(DOUBTFUL, "it is the only date that is left")
            elif main.have_clock_times or (clock and self._score(_Part(column, is_clock=True), clock) < SURE):
                clock = None
            elif clock is None:
                clock = self._clock_after(main)
        mapping = ColumnMapping(main.heading if main else "", clock=clock.heading if clock else "")
        return Match(mapping, evidence.reason, evidence.score)

    def _clock_after(self, day: Profile) -> Profile | None:
        """A column such as "Time" right beside a date belongs to it."""
        for profile in self._free:
            if profile.place == day.place + 1 and profile.are_clocks and profile.says_only(_TIME_WORDS):
                return profile
        return None

    def _date_for(self, clock: Profile) -> Profile | None:
        """The nearest column of dates, on the left if there is one, that is a time of ours or just says "Date"."""
        used = {match.mapping.heading for match in self._settled.values()}
        sure = {part.column for part, profile in self._chosen.items() if self._score(part, profile) >= SURE}
        used |= {profile.heading for part, profile in self._chosen.items() if part.column in sure}
        dates = [
            profile
            for profile in self._profiles
            if (profile.may_be_dates and profile.heading in used and self._is_time(profile))
            or (profile.are_dates and profile.says_only((*_TIME_WORDS, *self._layout.about.split())))
        ]
        return min(dates, key=lambda one: (one.place > clock.place, abs(one.place - clock.place)), default=None)

    def _any_date(self) -> Profile | None:
        """An unused column of dates is likelier to be a clock time's date than the day of another sheet is."""
        dates = (profile for profile in self._free if profile.are_dates and not is_date_of_entry(profile))
        return next((one for one in dates if not any("unrelated" in word.meanings for word in one.words)), None)

    def _is_time(self, profile: Profile) -> bool:
        columns = [part.column for part, chosen in self._chosen.items() if chosen is profile]
        columns += [column for column, match in self._settled.items() if match.mapping.heading == profile.heading]
        return any(self._layout.wide.column(column).kind is Kind.TIME for column in columns)


def _is_before(one: Profile, other: Profile) -> bool:
    if len(one.moments) != len(other.moments):
        return False
    return bool(np.mean(one.moments <= other.moments) >= _IN_ORDER and (one.moments < other.moments).any())

"""Which table each sheet is.

Every layout is tried on every sheet. Files that come together are most likely for one planner, so the planner whose
layouts explain them best is found first, and its layouts are then preferred.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from hinterland.errors import quote
from hinterland.exchange.guessing import clues
from hinterland.exchange.guessing.answers import LEFT_OUT, Answers
from hinterland.exchange.guessing.columns import Match, Matching, match_columns
from hinterland.exchange.guessing.evidence import KnownNames, names_table
from hinterland.exchange.guessing.examination import Examined
from hinterland.exchange.guessing.layout import Layout
from hinterland.exchange.guessing.memory import Memory, RememberedSheet
from hinterland.exchange.guessing.vocabulary import bare, vocabulary
from hinterland.exchange.recipe import ColumnMapping, headings_of
from hinterland.tables.parsing import items_of
from hinterland.tables.schema import Column, Kind
from hinterland.tables.spellings import column_named
from hinterland.tables.table import Tables

# A sheet's merit as a table counts 1 for each column that is matched for sure, and these besides.
_FOR_ITS_NAME = 2.5
_FOR_ITS_TITLE = 1.5
_PER_LACKING_COLUMN = -1.5
_SEEN_BEFORE = 1.0
_SEEN_BY_THIS_NAME = 10.0
_OF_THE_LIKELIEST_PLANNER = 2.5
_CERTAIN = 100.0
_TOO_CLOSE = 0.25
_TELLING_COLUMNS = 3
"""So many sure columns make a sheet a table, whatever its name."""
_MOST_KNOWN_NAMES = 5000

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Candidate:
    layout: Layout
    matching: Matching
    merit: float
    reason: str
    lacking: Sequence[str] = ()
    is_convincing: bool = False
    """Even if the other sheets are for another planner."""
    remembered: RememberedSheet | None = None
    is_certain: bool = False


@dataclass(frozen=True)
class Choice:
    examined: Examined
    chosen: Candidate | None
    """None for a sheet that is passed over."""
    rivals: Sequence[Layout] = ()
    """Those that fit about as well."""
    why_not: str = ""
    """Why it is passed over."""


@dataclass(frozen=True)
class Chooser:
    layouts: Mapping[str, Sequence[Layout]]
    """By planner."""
    by_name_only: Sequence[Layout]
    """Those that are never guessed, such as a plan's tables."""
    head_starts: Mapping[str, float]
    """By planner, the merit that it has before any sheet is looked at."""
    present: Tables
    answers: Answers
    memory: Memory

    def choose(self, sheets: Sequence[Examined]) -> tuple[str, list[Choice]]:
        """The likeliest planner, and each sheet's table. The second round knows the names in the other sheets."""
        in_project = _names_in(self.present)
        _, first = self._round(sheets, [in_project] * len(sheets))
        brought = [dict(_names_brought(choice)) for choice in first]
        known = [_united([in_project, *brought[:own], *brought[own + 1 :]]) for own in range(len(sheets))]
        return self._round(sheets, known)

    def _round(self, sheets: Sequence[Examined], known: Sequence[KnownNames]) -> tuple[str, list[Choice]]:
        candidates = [list(self._candidates(sheet, names)) for sheet, names in zip(sheets, known, strict=True)]
        merits = {planner: self._merit_of(planner, candidates) for planner in self.layouts}
        likeliest, *others = sorted(merits, key=lambda planner: -merits[planner])
        close = [planner for planner in others if merits[likeliest] - merits[planner] < _TOO_CLOSE]
        choices = []
        for sheet, found in zip(sheets, candidates, strict=True):
            ranked = self._ranked(found, likeliest)
            if not ranked:
                table, reason = self._certain_table(sheet)
                why_not = "it is like none of our tables" if sheet.sheet else "it cannot be read"
                choices.append(Choice(sheet, None, why_not=reason if table == LEFT_OUT else why_not))
                continue
            best = ranked[0]
            rivals = [other for other in ranked if best.merit - other.merit < _TOO_CLOSE]
            rivals += [other for planner in close for other in self._ranked(found, planner)[:1]]
            by_table = {one.layout.spec: one.layout for one in rivals if one.layout.spec is not best.layout.spec}
            choices.append(Choice(sheet, best, list(by_table.values())))
        return likeliest, choices

    def _merit_of(self, planner: str, candidates: Sequence[Sequence[Candidate]]) -> float:
        own = self.layouts[planner]
        merits = (max((one.merit for one in found if one.layout in own), default=0) for found in candidates)
        head_start = _CERTAIN if planner == self.answers.planner else self.head_starts.get(planner, 0)
        return head_start + sum(max(0, merit) for merit in merits)

    def _ranked(self, found: Sequence[Candidate], planner: str) -> list[Candidate]:
        own = self.layouts[planner]
        ranked = [replace(one, merit=one.merit + _OF_THE_LIKELIEST_PLANNER) for one in found if one.layout in own]
        others = [one for one in found if one.layout not in own]
        ranked += [one for one in others if one.is_certain or (one.is_convincing and not self.answers.planner)]
        return sorted(ranked, key=lambda one: -one.merit)

    def _candidates(self, sheet: Examined, known: KnownNames) -> Iterator[Candidate]:
        table, reason = self._certain_table(sheet)
        guessable = dict.fromkeys(layout for layouts in self.layouts.values() for layout in layouts)
        if table is not None:
            for layout in (*guessable, *self.by_name_only):
                if layout.spec.name == table:
                    found = self._tried(sheet, layout, known)
                    yield replace(found, merit=found.merit + _CERTAIN, reason=reason, is_certain=True)
        elif sheet.sheet and len(sheet.sheet.numbers):
            tried = (self._tried(sheet, layout, known) for layout in guessable)
            yield from (candidate for candidate in tried if candidate.reason)

    def _certain_table(self, sheet: Examined) -> tuple[str | None, str]:
        if (said := self.answers.of(sheet.grid.source).table) is not None:
            return said, "you said so"
        earlier = self.memory.like(sheet.grid.name, sheet.headings)
        if earlier and earlier[0].table == LEFT_OUT and earlier[0].is_called(sheet.grid.name):
            return LEFT_OUT, "you left it out last time"
        if spec := sheet.named_after:
            ours = {column_named(heading, spec) for heading in sheet.headings} - {None}
            required = {column.name for column in spec.columns if column.required}
            is_never_guessed = any(layout.spec is spec for layout in self.by_name_only)
            is_complete = len(required) >= _TELLING_COLUMNS and required <= ours
            is_written_by_us = sheet.grid.name == spec.name and bool(required) and required <= set(sheet.headings)
            if len(ours) == len(sheet.headings) or is_complete or is_written_by_us:
                return spec.name, "it has our names"
            if is_never_guessed and sheet.grid.name == spec.name:
                return spec.name, "it has our name"
        return None, ""

    def _tried(self, sheet: Examined, layout: Layout, known: KnownNames) -> Candidate:
        """Its reason is empty if too little speaks for it."""
        earlier = (one for one in self.memory.like(sheet.grid.name, sheet.headings) if one.table == layout.spec.name)
        remembered = next(earlier, None)
        matching = self._matching(sheet, layout, known, remembered)
        is_enough = _has_all_by_our_names(layout, matching) or self._only_updates(sheet, layout, matching)
        lacking = [] if is_enough else layout.lacking(matching.matches)
        sure = [match for match in matching.matches.values() if match.score >= clues.SURE]
        by_name = _name_score(sheet.grid.name, layout) if sheet.named_after is not layout.spec else 1.0
        by_title = max((_name_score(title, layout) for title in sheet.titles), default=0)
        merit = sum(min(1.0, match.score) for match in matching.matches.values()) + _PER_LACKING_COLUMN * len(lacking)
        merit += max(_FOR_ITS_NAME * by_name, _FOR_ITS_TITLE * by_title)
        columns = f"{len(sure)} of its columns fit" if len(sure) > 1 else "a column fits"
        reason = ""
        if remembered:
            is_namesake = remembered.is_called(sheet.grid.name)
            merit += _SEEN_BY_THIS_NAME if is_namesake else _SEEN_BEFORE
            reason = "a sheet with these headings was that last time"
        elif by_name >= clues.DOUBTFUL and len(sure) > len(lacking) - 2 and sure:
            reason = f"the name {quote(sheet.grid.name)} says so, and {columns}"
        elif len(sure) - len(lacking) >= _TELLING_COLUMNS - 1 and (not lacking or len(sure) >= _TELLING_COLUMNS):
            reason = columns
        is_convincing = bool(remembered) or (not lacking and len(sure) > _TELLING_COLUMNS)
        return Candidate(layout, matching, merit, reason, lacking, is_convincing, remembered)

    def _matching(
        self, sheet: Examined, layout: Layout, known: KnownNames, remembered: RememberedSheet | None
    ) -> Matching:
        """What the user says comes first, then what the project remembers, and the rest is guessed."""
        said = self.answers.of(sheet.grid.source)
        given = {
            column: Match(_fitted(mapping, layout.wide.column(column), sheet), "you said so", is_by_hand=True)
            if mapping
            else None
            for column, mapping in for_layout(layout, said.mappings).items()
        }
        taken = {*said.own, *_headings_in(given)}
        by_hand = self.memory.answers_for(layout.spec.name, sheet.headings)
        for column, mapping in {**by_hand, **(remembered.recipe if remembered else {})}.items():
            if column in layout.wide.by_name and (mapping.clock or mapping.heading) not in taken:
                given.setdefault(column, Match(mapping, "as last time", is_by_hand=column in by_hand))
        own = set(said.own)
        if remembered:  # A column that was the user's own last time stays so.
            own |= remembered.headings - headings_of(remembered.recipe)
        own -= _headings_in(given)
        return match_columns(
            layout, [profile for profile in sheet.profiles if profile.heading not in own], known, given
        )

    def _only_updates(self, sheet: Examined, layout: Layout, matching: Matching) -> bool:
        """A sheet that names only rows which the project has needs no other column."""
        spec = layout.spec
        if not spec.is_named or spec.name not in self.present or spec.key[0] not in matching.matches:
            return False
        heading = matching.matches[spec.key[0]].mapping.heading
        names = sheet.profile(heading).texts if heading else []
        return bool(names) and set(self.present[spec.name][spec.key[0]].tolist()).issuperset(names)


def for_layout(layout: Layout, by_column: Mapping[str, Answer]) -> dict[str, Answer]:
    """The answers that concern this layout, by the bare name of the column."""
    found = {}
    for spelling, answer in by_column.items():
        table, _, column = spelling.rpartition(".")
        if table in ("", layout.spec.name) and (name := column_named(column, layout.wide)):
            found[name] = answer
    return found


def _headings_in(given: Mapping[str, Match | None]) -> set[str]:
    return {heading for match in given.values() if match for heading in match.mapping.headings}


def _has_all_by_our_names(layout: Layout, matching: Matching) -> bool:
    required = [column.name for column in layout.spec.columns if column.required]
    return bool(required) and all(
        name in matching.matches and matching.matches[name].mapping.heading == name for name in required
    )


def _fitted(mapping: ColumnMapping, column: Column, sheet: Examined) -> ColumnMapping:
    """An option names headings without saying which is the clock time."""
    if column.kind is not Kind.TIME or not mapping.heading:
        return mapping
    if mapping.joined:
        return ColumnMapping(mapping.heading, clock=mapping.joined[0])
    return (
        ColumnMapping(clock=mapping.heading)
        if not mapping.clock and sheet.profile(mapping.heading).may_be_clocks
        else mapping
    )


def _name_score(name: str, layout: Layout) -> float:
    """A name or a title has many words besides, so only those that we look for count."""
    words = vocabulary().words_in(name)
    wanted = clues.meanings_in(layout.called)
    return clues.score([word for word in words if word.meanings & wanted], layout.called, wanted)


def _names_in(tables: Tables) -> KnownNames:
    found = {}
    for table in tables.values():
        for column in table.spec.columns:
            if column.name == table.spec.key[0] and column.kind is Kind.TEXT:
                found[table.name] = set(map(bare, table[column.name][:_MOST_KNOWN_NAMES].tolist()))
            elif column.kind is Kind.LIST:
                found[column.name] = {
                    bare(item) for text in set(table[column.name].tolist()) for item in items_of(text)
                }
    return found


def _names_brought(choice: Choice) -> Iterator[tuple[str, set[str]]]:
    if choice.chosen is None:
        return
    layout = choice.chosen.layout
    found = defaultdict[str, set[str]](set)
    for name, match in choice.chosen.matching.matches.items():
        column = layout.wide.column(name)
        if column.kind is Kind.TEXT and match.mapping.heading and match.score >= clues.SURE:
            is_key = layout.spec.key[0] == name
            for table in filter(None, (names_table(layout, column), layout.spec.name if is_key else None)):
                found[table].update(choice.examined.profile(match.mapping.heading).spellings)
    yield from found.items()


def _united(parts: Sequence[KnownNames]) -> KnownNames:
    united = defaultdict[str, set[str]](set)
    for part in parts:
        for table, names in part.items():
            united[table].update(names)
    return united

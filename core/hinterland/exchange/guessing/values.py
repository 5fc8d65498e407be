"""Matching their values to ours: codes, the words of a choice, and other spellings of a name."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from hinterland.errors import quote
from hinterland.exchange.guessing import questions
from hinterland.exchange.guessing.answers import ANY_SUBJECT, Answers, Question
from hinterland.exchange.guessing.towns import town_in, town_named
from hinterland.exchange.guessing.vocabulary import vocabulary
from hinterland.tables.arrays import texts
from hinterland.tables.cells import Cells
from hinterland.tables.likeness import Spellings
from hinterland.tables.shared import LOCATIONS
from hinterland.tables.table import Table

_MOST_NAMES_TO_COMPARE = 3000


@dataclass(frozen=True)
class ValueMatch:
    subject: str
    """What the value is, such as "shipment_type", or the table that it names a row of."""
    label: str
    theirs: str
    ours: str
    """Empty if it is not understood, and stays as it is."""
    reason: str
    choices: Sequence[str] = ()
    """What else the user may make of it."""

    @property
    def is_name(self) -> bool:
        """Whether any text will do for ours."""
        return self.subject == LOCATIONS.name


class ValueMatcher:
    """It keeps every match that it makes, to be shown. What the user says, or once said, comes before any guess."""

    def __init__(self, answers: Answers, remembered: Mapping[tuple[str, str], str]) -> None:
        self._said = answers.values
        self._remembered = remembered
        self.matches: dict[tuple[str, str], ValueMatch] = {}
        self.questions: list[Question] = []
        self.to_remember: dict[tuple[str, str], str] = {}

    def settled(self, subject: str, theirs: str) -> tuple[str, str] | None:
        """Our value and the reason, if the user has given one."""
        if said := self._said.get((subject, theirs)) or self._said.get((ANY_SUBJECT, theirs)):
            self.to_remember[subject, theirs] = said
            return said, "you said so"
        return (self._remembered[subject, theirs], "as last time") if (subject, theirs) in self._remembered else None

    def record(self, match: ValueMatch) -> None:
        self.matches.setdefault((match.subject, match.theirs), match)

    def ask(self, source: str, text: str, subject: str, theirs: str, labels: dict[str, str]) -> None:
        if all(question.text != text for question in self.questions):
            self.questions.append(questions.which_value(source, text, subject, theirs, labels))

    def codes(
        self,
        rows: Table,
        column: str,
        meaning: Callable[[str], str | None],
        known: Collection[str],
        choices: Sequence[str],
    ) -> Table:
        """The rows with ours for each code that is not known as it stands."""
        label = rows.spec.column(column).label
        ours = {}
        for code in _distinct(rows, column):
            settled = self.settled(column, code)
            if settled or (code not in known and meaning(code) != code):
                value, reason = settled or (meaning(code) or "", "by its code" if meaning(code) else "not understood")
                self.record(ValueMatch(column, label, code, value, reason, choices))
                ours[code] = value or code
        return _replaced(rows, column, ours)

    def choices(self, rows: Table, column: str) -> Table:
        """The rows with our words in a column that has a fixed choice of them."""
        declared = rows.spec.column(column)
        cells = rows.cells[column]
        subject = f"{rows.name}.{column}"
        ours = {}
        for word in filter(None, dict.fromkeys(cells.unread_texts().tolist())):
            value, reason = self.settled(subject, word) or (
                vocabulary().value_among(word, declared.options),
                "by its meaning",
            )
            if value in declared.options:
                self.record(ValueMatch(subject, declared.label, word, value, reason, declared.options))
                ours[word] = value
            else:
                text = f"What does {quote(word)} mean as a {declared.label.lower()}?"
                self.ask(rows.source, text, subject, word, {option: option for option in declared.options})
        if not ours:
            return rows
        written = cells.unread_texts().tolist()
        values = texts(ours.get(word, value) for word, value in zip(written, cells.values.tolist(), strict=True))
        unread = texts("" if word in ours else word for word in written)
        return replace(rows, cells={**rows.cells, column: Cells(values, unread if unread.any() else None)})

    def names(
        self, rows: Table, columns: Sequence[str], table: str, known: Collection[str], *, loosely: bool = False
    ) -> Table:
        """The rows with each name of a row of `table` spelt as it is known.

        Another case or language is taken, and a near miss is asked. `loosely` also asks where two names share a town.
        """
        counts = Counter(name for column in columns for name in rows[column].tolist())
        unknown = [name for name, _ in counts.most_common() if name and name not in known]
        said = {name: self.settled(table, name) for name in counts if name}
        if not any(said.values()) and not 0 < len(unknown) <= _MOST_NAMES_TO_COMPARE:
            return rows
        finder = _NameFinder(known, is_place=table == LOCATIONS.name)
        label = "Place" if table == LOCATIONS.name else rows.spec.column(columns[0]).label
        ours = {}
        # Towns come first, so that a slip is compared with them although they are new too.
        for name in sorted(
            {*unknown, *(name for name in said if said[name])},
            key=lambda one: (not finder.is_town(one), -counts[one], one),
        ):
            if found := said[name] or finder.same_as(name):
                ours[name] = found[0]
                self.record(ValueMatch(table, label, name, *found, sorted(known)))
            elif near := finder.near(name, loosely=loosely):
                labels = {other: f"It is {quote(other)}" for other in near} | {name: "No: it is another one"}
                self.ask(
                    rows.source, f"Is {quote(name)} the same as {' or '.join(map(quote, near))}?", table, name, labels
                )
            else:
                finder.add(name)
                if table == LOCATIONS.name and not town_in(name):
                    self.record(ValueMatch(table, label, name, name, "a new name", sorted(known)))
        for column in columns:
            rows = _replaced(rows, column, ours)
        return rows


class _NameFinder:
    def __init__(self, known: Collection[str], *, is_place: bool) -> None:
        self._is_place = is_place
        self._known = list(known)[:_MOST_NAMES_TO_COMPARE]
        self._all = Spellings(known)
        self._trusted = Spellings(self._known)
        """Those that a new name may be a slip for. Two new customers may well have similar names."""
        self._by_town = {town_named(name): name for name in self._known if is_place}

    def is_town(self, name: str) -> bool:
        return self._is_place and town_named(name) is not None

    def add(self, name: str) -> None:
        self._all.add(name)
        if self.is_town(name):
            self._trusted.add(name)
            self._by_town.setdefault(town_named(name), name)

    def same_as(self, name: str) -> tuple[str, str] | None:
        if lookalike := self._all.lookalike(name):
            return lookalike, "another spelling"
        if self.is_town(name) and (other := self._by_town.get(town_named(name))):
            return other, "another name of the same town"
        return None

    def near(self, name: str, *, loosely: bool) -> list[str]:
        """Gent is no slip for Genk: both are towns."""
        if not self.is_town(name) and (nearest := self._trusted.nearest(name)):
            return [nearest]
        town = town_in(name) if loosely else None
        return [other for other in self._known if town_in(other) == town] if town else []


def _distinct(rows: Table, column: str) -> list[str]:
    return [value for value in dict.fromkeys(rows[column].tolist()) if value]


def _replaced(rows: Table, column: str, ours: Mapping[str, str]) -> Table:
    if not ours:
        return rows
    cells = rows.cells[column]
    values = texts(ours.get(value, value) for value in cells.values.tolist())
    return replace(rows, cells={**rows.cells, column: Cells(values, cells.unread)})

"""Finding rows by a name or a number that the user remembers, such as a container, a booking or a train."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum

from hinterland.tables.schema import Kind
from hinterland.tables.table import Table

_SEPARATORS = str.maketrans("", "", " -./")
"""People write MSKU 142391-5 and MSKU1423915 for the same container."""


class Match(IntEnum):
    """The best comes first."""

    WHOLE = 0
    BEGINNING = 1
    PART = 2


@dataclass(frozen=True)
class Hit:
    table: Table
    row: int
    column: str
    match: Match

    @property
    def text(self) -> str:
        return str(self.table[self.column][self.row])

    @property
    def is_name(self) -> bool:
        """Whether the text is the row's own name, and not something that is said of it."""
        return not self.is_mention and self.table.spec.key == (self.column,)

    @property
    def is_mention(self) -> bool:
        """Whether the text is the name of another thing, in a plan or in a row that has no name of its own."""
        spec = self.table.spec
        return (spec.in_plan or not spec.is_named) and self.column not in self.table.own_columns


def search(tables: Iterable[Table], text: str) -> list[Hit]:
    """A hit for each row that holds the text, whatever its case and separators. The best matches come first.

    A thing that is only mentioned, as a truck is in its routes, is found once, at its first mention.
    """
    wanted = _bare(text)
    if not wanted:
        return []
    hits = sorted((hit for table in tables for hit in _hits_in(table, wanted)), key=_rank)
    known = {hit.text for hit in hits if hit.is_name}
    best_of_row: dict[tuple[str, int], Hit] = {}
    for hit in hits:
        if hit.is_mention:
            if hit.text in known:
                continue
            known.add(hit.text)
        best_of_row.setdefault((hit.table.name, hit.row), hit)
    return list(best_of_row.values())


def _rank(hit: Hit) -> tuple[Match, bool]:
    return hit.match, not hit.is_name


def _hits_in(table: Table, wanted: str) -> Iterator[Hit]:
    for column in table.columns:
        if table.spec.column(column).kind is not Kind.TEXT:
            continue
        for row, cell in enumerate(table[column].tolist()):
            bare = _bare(cell)
            if bare == wanted:
                yield Hit(table, row, column, Match.WHOLE)
            elif wanted in bare:
                yield Hit(table, row, column, Match.BEGINNING if bare.startswith(wanted) else Match.PART)


def _bare(text: str) -> str:
    return text.casefold().translate(_SEPARATORS)

"""The rows under a header that are no data: totals, the header again, and footers.

A word alone proves nothing, since a customer may be called Total. The row's shape and figures must agree.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from hinterland.exchange.headers import is_value
from hinterland.tables.arrays import Array
from hinterland.tables.numbers import DECIMAL_MARKS, read_number, split_label
from hinterland.tables.raw import Broken, Quantity, Raw, as_text, trimmed

TOTAL = "only adds up the others"
HEADER = "repeats the header"
FOOTER = "is a footer"

_TOTAL_WORD = re.compile(
    r"\b(?:(?:grand|sub|sous|eind)?tota(?:l|ls|al|le|li|ux)|sum|som|somme|somma|insgesamt|gesamt"
    r"|(?:gesamt|zwischen|teil|end)?(?:summen?|ergebnis))\b",
    re.IGNORECASE,
)
_FOOTER = re.compile(
    r"\W*(?:(?:page|seite|pagina|pag\.|blatt|blad) \d+(?: ?(?:/|of|von|van|de|sur|di) ?\d+)?\W*$"
    r"|\d+ (?:rows?|records?|zeilen|datensätze|rijen|regels|lignes|righe)\b"
    r"|(?:source|quelle|bron|fonte|stand|notes?|hinweis|opmerking|remarque|nota|total|anzahl|aantal) ?:"
    r"|(?:printed|exported|generated|created|gedruckt|erstellt|exportiert|afgedrukt|aangemaakt|imprimé|exporté"
    r"|généré|édité|stampato|esportato|generato)(?::| (?:on|at|by|from|am|von|op|door|le|par|il|da)\b| \d)"
    r"|(?:end of|ende de[rs]|einde|fin d[ue]|fine del) (?:la |van )?(?:report|list|bericht|rapport|lijst))"
    r"|©|```|\*+ \w+ \w+",
    re.IGNORECASE,
)
_ID = re.compile(r"[\w-]*\d")
_WORDS_IN_A_SENTENCE = 5
_MOST_FOOTER_CELLS = 3
_SUM_TOLERANCE = 1e-3

Row = Sequence[Raw]


def asides(header: Sequence[Row], body: Sequence[Row], numbers: Sequence[int]) -> dict[int, str]:
    """For each such row, by its place in `body`, what it is. No row of the body is empty."""
    headings = [_filled(row) for row in header]
    starts = {as_text(_first(row)) for row in header}
    width = len(set().union(*headings))
    found: dict[int, str] = {}
    if width < 2:
        return found
    labels = _labels(body, starts)
    for place, label in labels.items():
        if _filled(body[place]) in headings:
            found[place] = HEADER
        elif _FOOTER.match(label) and _is_brief(body[place], width):
            found[place] = FOOTER
    found |= dict.fromkeys(_closing_remarks(body, numbers, found), FOOTER)
    labelled = {place for place, label in labels.items() if _TOTAL_WORD.search(label)}
    last = islice((place for place in reversed(range(len(body))) if place not in found), 1)
    totals = _Totals(body, set(found))
    for place in sorted({*labelled, *last} - found.keys()):
        if totals.holds_at(place, is_labelled=place in labelled):
            found[place] = TOTAL
    return found


def _labels(body: Sequence[Row], headings: set[str]) -> dict[int, str]:
    """By place, the first text of each row that may be no data. Most rows start with an id, and cost little."""
    return {
        place: first
        for place, first in enumerate(map(_first, body))
        if isinstance(first, str) and (first in headings or not _ID.fullmatch(first))
    }


def _first(row: Row) -> Raw:
    for cell in row:
        if (content := trimmed(cell)) is not None:
            return content
    return None


def _filled(row: Row) -> dict[int, Raw]:
    return {place: content for place, cell in enumerate(row) if (content := trimmed(cell)) is not None}


def _is_brief(row: Row, width: int) -> bool:
    return len(_filled(row)) <= min(_MOST_FOOTER_CELLS, max(1, width // 2))


def _closing_remarks(body: Sequence[Row], numbers: Sequence[int], found: dict[int, str]) -> list[int]:
    """Sentences that stand alone in the last rows, after a gap."""
    remarks = []
    for place in reversed(range(1, len(body))):
        cells = list(_filled(body[place]).values())
        text = as_text(cells[0])
        is_sentence = len(cells) == 1 and (": " in text or len(text.split()) >= _WORDS_IN_A_SENTENCE)
        if not (is_sentence or place in found):
            break
        remarks.append(place)
        if numbers[place] > numbers[place - 1] + 1 and len(_filled(body[place - 1])) > 1:
            return [remark for remark in remarks if remark not in found]
    return []


class _Totals:
    """It is asked about rows from the top down, and leaves the totals that it has found out of later sums."""

    def __init__(self, body: Sequence[Row], passed_over: set[int]) -> None:
        self._body = body
        self._is_data = np.ones(len(body), dtype=bool)
        self._is_data[list(passed_over)] = False
        self._group_start = 0
        self._figures: dict[tuple[int, str], Array] = {}

    def holds_at(self, place: int, *, is_labelled: bool) -> bool:
        """A row with the gaps of a total needs one sum; a row that is as full as the data needs all to be sums."""
        cells = _filled(self._body[place])
        figures = [column for column, cell in cells.items() if is_value(cell)]
        words = [cell for column, cell in cells.items() if column not in figures]
        if not figures or len(words) > int(is_labelled) + sum(map(_is_dash, words)):
            return False
        has_gaps = any(column not in cells or _is_dash(cells[column]) for column in self._usual_columns(place))
        if is_labelled and has_gaps:
            is_total = any(isinstance(cells[c], Broken) or self._adds_up(place, c, fewest=1) for c in figures)
        else:
            lacks_name = min(cells) > min(self._usual_columns(place), default=len(self._body[place]))
            is_total = (is_labelled or lacks_name) and all(self._adds_up(place, c, fewest=2) for c in figures)
        if is_total:
            self._is_data[place] = False
            self._group_start = place + 1
        return is_total

    @cached_property
    def _first_data_row(self) -> int:
        return int(np.argmax(self._is_data))

    def _usual_columns(self, place: int) -> set[int]:
        """Those that both the first row of data and the last before this place fill."""
        previous = next((row for row in reversed(range(place)) if self._is_data[row]), self._first_data_row)
        return _filled(self._body[self._first_data_row]).keys() & _filled(self._body[previous]).keys()

    def _adds_up(self, place: int, column: int, fewest: int) -> bool:
        """Whether the cell is the sum of its group, or of all rows above, and these are at least so many."""
        for mark in DECIMAL_MARKS:
            figures = self._figures_in(column, mark)
            for start in {self._group_start, 0}:
                parts = figures[start:place][self._is_data[start:place]]
                is_sum = np.isclose(np.nansum(parts), figures[place], rtol=_SUM_TOLERANCE)
                if is_sum and len(parts) >= fewest and np.nansum(np.abs(parts)) > 0:
                    return True
        return False

    def _figures_in(self, column: int, mark: str) -> Array:
        if (column, mark) not in self._figures:
            cells = [row[column] if column < len(row) else None for row in self._body]
            figures = {cell: _figure(trimmed(cell), mark) for cell in set(cells)}
            self._figures[column, mark] = np.array([figures[cell] for cell in cells], dtype=np.float64)
        return self._figures[column, mark]


def _is_dash(cell: Raw) -> bool:
    return isinstance(cell, str) and not cell.strip("-–—")


def _figure(cell: Raw, decimal_mark: str) -> float | None:
    if isinstance(cell, str):
        return read_number(split_label(cell)[0], decimal_mark)
    if isinstance(cell, Quantity):
        return cell.number
    return cell if isinstance(cell, int | float) else None

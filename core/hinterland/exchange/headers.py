"""Finding the header of a grid, which may lie under a title and take two rows."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from hinterland.exchange.grid import Grid
from hinterland.tables.folding import folded
from hinterland.tables.numbers import currency_named
from hinterland.tables.raw import Raw, as_text, trimmed
from hinterland.tables.schema import TableSpec
from hinterland.tables.spellings import column_named
from hinterland.tables.units import unit_in_heading, unit_named

_DEEPEST_HEADER = 30
_NEARLY_FULL = 0.6
_ROWS_TO_COMPARE = 5
_NO_UNIT = ("", "-", "–")
_OTHER_UNITS = (*_NO_UNIT, "°", "TEU")


@dataclass(frozen=True)
class Header:
    rows: range
    """From 0."""
    headings: list[str]


def header_of(grid: Grid, spec: TableSpec, expected: Sequence[str]) -> Header:
    """`expected` are foreign headings to look for beside ours. If none occurs, the layout decides."""
    if not grid.rows:
        return Header(range(1), [])
    found = _likeliest_row(grid, spec, {folded(heading) for heading in expected})
    for top in (found - 1, found):
        if 0 <= top < len(grid.rows) - 1 and _takes_two_rows(grid, spec, top):
            return Header(range(top, top + 2), _joined_headings(grid, spec, top))
    return Header(range(found, found + 1), _texts(grid.rows[found]))


def is_value(cell: Raw) -> bool:
    """Whether it is a number, a date or a time, as headings seldom are."""
    text = as_text(trimmed(cell))
    return 2 * sum(map(str.isdigit, text)) > len(text) or (bool(text) and not isinstance(cell, str))


def _texts(row: Sequence[Raw]) -> list[str]:
    return [unicodedata.normalize("NFC", as_text(trimmed(cell))) for cell in row]


def _likeliest_row(grid: Grid, spec: TableSpec, expected: set[str]) -> int:
    """The first row with the most known headings; if none has any, the first full one that holds words."""
    rows = [[cell for cell in row if trimmed(cell) is not None] for row in grid.rows[:_DEEPEST_HEADER]]
    fullest = max(map(len, rows))
    ours = expected | spec.by_name.keys()

    def likelihood(top: int) -> tuple[int, bool, bool]:
        row = rows[top]
        known = len({column_named(text, spec) or folded(text) for text in _texts(row)} & ours)
        is_full = len(row) > _NEARLY_FULL * fullest
        is_title = _is_caption(rows, top) or _lies_over_fuller_header(grid, rows, top)
        # A title can be one of our words, such as "Family", so one known word does not outweigh a full row.
        return known if known > 1 or is_full else 0, is_full and not is_title, is_full

    return max(range(len(rows)), key=likelihood)


def _is_caption(rows: Sequence[Sequence[Raw]], top: int) -> bool:
    """A line such as "Printed: | 3 May" can be nearly as full as a narrow table, but a gap follows it."""
    row = rows[top]
    has_label = any(as_text(cell).rstrip().endswith(":") for cell in row) or any(map(is_value, row))
    later = (below for above, below in zip(rows[top + 1 :], rows[top + 2 :], strict=False) if not above)
    return has_label and any(len(below) >= len(row) and not any(map(is_value, below)) for below in later)


def _lies_over_fuller_header(grid: Grid, rows: Sequence[Sequence[Raw]], top: int) -> bool:
    below = rows[top + 1] if top + 1 < len(rows) else ()
    return len(below) > len(rows[top]) and not any(map(is_value, below)) and _lies_over_values(grid, top + 1)


def _takes_two_rows(grid: Grid, spec: TableSpec, top: int) -> bool:
    upper, lower = _pair(grid, top)
    if len(set(filter(None, upper))) < 2 and not _is_group(grid, top, lower):
        return False
    if not any(lower) or any(map(is_value, [*grid.rows[top], *grid.rows[top + 1]])):
        return False
    if any(block.rows == range(top, top + 2) for block in grid.merged) or _is_group(grid, top, lower):
        return True
    if not _lies_over_values(grid, top + 1):
        return False
    if all(_is_unit(text) for text in lower if text):
        return True
    has_spread = any(below and not above for above, below in zip(upper, lower, strict=True))
    has_gap = any(above and not below for above, below in zip(upper, lower, strict=True))
    named = list(filter(None, lower))
    has_twins = len(set(named)) < len(named)
    ours_above = sum(bool(column_named(text, spec)) for text in upper)
    ours_below = sum(bool(column_named(text, spec)) for text in lower)
    return has_spread and (has_twins or (has_gap and ours_below < len(named)) or min(ours_above, ours_below) > 0)


def _is_group(grid: Grid, top: int, lower: Sequence[str]) -> bool:
    """Whether a cell is merged over some of the headings below. A title starts at the left and stands alone."""
    is_alone = sum(trimmed(cell) is not None for cell in grid.rows[top]) == 1
    first = next((place for place, text in enumerate(lower) if text), 0)
    for block in grid.merged:
        below = lower[block.columns.start : block.columns.stop]
        is_title = is_alone and block.columns.start <= first
        if block.rows == range(top, top + 1) and len(below) > 1 and all(below) and not is_title:
            return True
    return False


def _lies_over_values(grid: Grid, row: int) -> bool:
    """Whether one of its words has numbers or dates below it, so that the row is no data itself."""
    columns = zip_longest(*grid.rows[row : row + 1 + _ROWS_TO_COMPARE])
    return any(trimmed(word) is not None and any(map(is_value, cells)) for word, *cells in columns)


def _is_unit(text: str) -> bool:
    bare = text.strip("()[] ")
    parts = [part.strip() for part in bare.split("/")]  # A rate has two.
    return bare != text or all(unit_named(part) or currency_named(part) or part in _OTHER_UNITS for part in parts)


def _pair(grid: Grid, top: int) -> tuple[list[str], list[str]]:
    """The texts of this row and the next, equally many."""
    upper = _texts(grid.rows[top])
    lower = _texts(grid.rows[top + 1])
    width = max(len(upper), len(lower))
    return upper + [""] * (width - len(upper)), lower + [""] * (width - len(lower))


def _joined_headings(grid: Grid, spec: TableSpec, top: int) -> list[str]:
    upper, lower = _pair(grid, top)
    groups = [block.columns for block in grid.merged if top in block.rows]
    for place in range(1, len(upper)):
        is_merged = any(place in columns[1:] for columns in groups)
        if not upper[place] and lower[place] and (is_merged if groups else lower[place - 1]):
            upper[place] = upper[place - 1]
    return [_joined(above, below, spec, lower.count(below) == 1) for above, below in zip(upper, lower, strict=True)]


def _joined(above: str, below: str, spec: TableSpec, is_unique: bool) -> str:
    if not above or above == below or (is_unique and column_named(below, spec)):
        return below
    if below in _NO_UNIT or (column_named(above, spec) and _is_unit(below) and _adds_no_unit(above, below)):
        return above
    return f"{above} {below}"


def _adds_no_unit(heading: str, unit: str) -> bool:
    return unit_named(unit.strip("()[] ")) in (None, unit_in_heading(heading))

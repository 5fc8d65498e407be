"""A sheet in pages: the stamp, the title, the warning, the facts, the drawing and the tables."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, islice, zip_longest

from PySide6.QtCore import QSizeF

from hinterland.tables.printout import Vehicle
from hinterland.tables.stamp import Stamp
from hinterland_desktop import formats, weights
from hinterland_desktop.paper.page import (
    BLACK,
    MARGIN,
    WHITE,
    Block,
    Box,
    Face,
    Page,
    Strip,
    Text,
    height_of,
    paragraph,
    width_of,
    wrapped,
)
from hinterland_desktop.paper.table_layout import TableLayout
from hinterland_desktop.paper.wording import WrittenFact, WrittenSheet

_TEXT_SIZE = 9.0
_SQUEEZED_SIZES = (8.0, 7.0)
"""Tried in turn, if that may bring a sheet onto a single page."""
_MOST_OVERFLOW_SQUEEZED = 1.4
"""In pages."""
_SHRINKING = 0.97
_SMALLEST_SIZE = 1.0
_TITLE = Face(15, bold=True)
_SMALL = Face(7.5)
_TINY = Face(6)
_WARNING = Face(11, bold=True)
_RULES = Face(8.5)
_FACT = Face(10)
_ALARM = "#b00020"
_GREY = "#555555"
_GAP = 6.0
_FACT_GAP = 16.0
_MOST_RULES_LISTED = 5
_UNIT_HEIGHT = 8.0
_DECK_HEIGHT = 1.5
_BUFFER = 0.04
"""The share of a wagon's length that is left blank at either end."""
_MOST_POINTS_PER_METRE = 2.5
_UNIT_FILL = "#c8c8c8"


def rules_listed(rules: Sequence[str], subject: str = "") -> list[str]:
    """The first few of the broken rules, beginning with those that name the subject."""
    whole_name = re.compile(rf"(?<![\w,.]){re.escape(subject)}(?!\w|[,.]\d)")
    own = (rule for rule in rules if subject and subject in rule and whole_name.search(rule))
    listed = list(islice(own, _MOST_RULES_LISTED))
    listed += islice((rule for rule in rules if rule not in listed), _MOST_RULES_LISTED - len(listed))
    sentences = [formats.with_local_times(rule[:1].upper() + rule[1:]) for rule in listed]
    if others := len(rules) - len(listed):
        sentences.append(f"And {formats.number(others)} more, which the list of problems has.")
    return sentences


def pages_of(sheet: WrittenSheet, subject: str, stamp: Stamp, paper: QSizeF) -> list[Page]:
    """`paper` is upright, in points. It is turned if a table needs that. If it is still too narrow, text shrinks."""
    size = _TEXT_SIZE
    tables = [TableLayout(table, size) for table in sheet.tables]
    is_landscape = any(table.comfortable_width > paper.width() - 2 * MARGIN for table in tables)
    frame = _Frame(sheet.title, stamp, paper, is_landscape)
    while size > _SMALLEST_SIZE and (needed := max((t.least_width for t in tables), default=0)) > frame.width:
        size *= _SHRINKING * frame.width / needed
        tables = [TableLayout(table, size) for table in sheet.tables]
    listed = [weights.reworded(rule) for rule in rules_listed(stamp.broken_rules, subject)]
    rules = [strip for rule in listed for strip in paragraph(rule, _RULES, frame.width)]
    opening = Block([*rules, *_facts(sheet.facts, frame.width), *_drawing(sheet.drawing, frame.width)])

    def bodies_with(layouts: Iterable[TableLayout]) -> list[list[Strip]]:
        return _paginated(chain([opening], *(layout.blocks(frame.width) for layout in layouts)), frame.room)

    bodies = bodies_with(tables)
    if len(bodies) > 1 and sum(map(height_of, bodies)) < _MOST_OVERFLOW_SQUEEZED * frame.room:
        smaller = (each for each in _SQUEEZED_SIZES if each < size)
        squeezed = (bodies_with(TableLayout(table, each) for table in sheet.tables) for each in smaller)
        bodies = next((attempt for attempt in squeezed if len(attempt) == 1), bodies)
    return [frame.around(body, number, len(bodies)) for number, body in enumerate(bodies, start=1)]


class _Frame:
    """What is on every page of a sheet: its title and the warning above, the stamp and the page's number below."""

    def __init__(self, title: str, stamp: Stamp, paper: QSizeF, is_landscape: bool) -> None:
        turned = paper.transposed() if is_landscape else paper
        self._is_landscape = is_landscape
        self.width = turned.width() - 2 * MARGIN
        self._head = [*paragraph(title, _TITLE, self.width), *_banner(stamp.warning, self.width)]
        beside_number = self.width - width_of(_page_words(999, 999), _SMALL) - _GAP
        self._stamp = paragraph(stamp.line("Printed", formats.moment), _SMALL, beside_number)
        self.room = turned.height() - 2 * MARGIN - height_of(self._head) - height_of(self._stamp) - _GAP

    def around(self, body: Sequence[Strip], number: int, count: int) -> Page:
        words = _page_words(number, count)
        page_number = Strip(0, [Text(self.width - width_of(words, _SMALL), 0, words, _SMALL)])
        blank = Strip(self.room - height_of(body) + _GAP)
        return Page(self._is_landscape, [*self._head, *body, blank, page_number, *self._stamp])


def _page_words(number: int, count: int) -> str:
    return f"Page {number} of {count}"


def _paginated(blocks: Iterable[Block], room: float) -> list[list[Strip]]:
    """The strips of each page. A block that no page can hold runs on from where it begins."""
    pages: list[list[Strip]] = [[]]
    used = 0.0
    for block in blocks:
        fits_a_page = height_of(block.headings) + height_of(block.strips) <= room
        for piece in [block.strips] if fits_a_page else [[strip] for strip in block.strips]:
            if used and used + height_of(piece) > room:
                pages.append(list(block.headings))
                used = height_of(block.headings)
            pages[-1] += piece
            used += height_of(piece)
    return pages


def _banner(warning: str, width: float) -> list[Strip]:
    """White on a dark ground, which also stands out from a printer without colours."""
    if not warning:
        return []
    lines = wrapped(warning, _WARNING, width - 2 * _GAP)
    height = len(lines) * _WARNING.line_height + _GAP
    texts = [
        Text(_GAP, _GAP / 2 + depth * _WARNING.line_height, line, _WARNING, WHITE) for depth, line in enumerate(lines)
    ]
    return [Strip(_GAP / 2), Strip(height + _GAP / 2, [Box(0, 0, width, height, _ALARM), *texts])]


def _facts(facts: Sequence[WrittenFact], width: float) -> list[Strip]:
    """Side by side, each under its label, in as many rows as they need."""
    rows: list[list[list[Text]]] = []
    left = width
    for fact in facts:
        face = Face(_FACT.size, bold=fact.is_over_limit)
        colour = _ALARM if fact.is_over_limit else BLACK
        needed = max(width_of(fact.label, _SMALL), width_of(fact.words, face))
        if left + needed > width:
            rows.append([])
            left = 0.0
        lines = [Text(left, 0, line, face, colour) for line in wrapped(fact.words, face, width)]
        rows[-1].append([Text(left, 0, fact.label, _SMALL, _GREY), *lines])
        left += needed + _FACT_GAP
    strips = []
    for row in rows:
        strips.append(Strip(_GAP))
        for level in zip_longest(*row):
            texts = [text for text in level if text is not None]
            strips.append(Strip(texts[0].face.line_height, texts))
    return strips


def _drawing(vehicles: Sequence[Vehicle], width: float) -> list[Strip]:
    """The train from the side with its front on the left: a deck per wagon, and a box on it for each unit."""
    length_m = sum(vehicle.length_m for vehicle in vehicles)
    if not length_m:
        return []
    points_per_m = min(_MOST_POINTS_PER_METRE, width / length_m)
    marks: list[Text | Box] = []
    left = 0.0
    for vehicle in vehicles:
        room = vehicle.length_m * points_per_m
        fill = _ALARM if vehicle.breaks_rule else _UNIT_FILL
        for start_m, unit_m in vehicle.units:
            marks.append(Box(left + start_m * points_per_m, 0, unit_m * points_per_m, _UNIT_HEIGHT, fill, _GREY))
        marks.append(Box(left + _BUFFER * room, _UNIT_HEIGHT, (1 - 2 * _BUFFER) * room, _DECK_HEIGHT, BLACK))
        if (label_width := width_of(vehicle.label, _TINY)) <= room:
            marks.append(Text(left + (room - label_width) / 2, _UNIT_HEIGHT + _DECK_HEIGHT, vehicle.label, _TINY))
        left += room
    return [Strip(2 * _GAP), Strip(_UNIT_HEIGHT + _DECK_HEIGHT + _TINY.line_height, marks)]

"""A table in strips: how wide its columns are, and which of its lines stay together."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hinterland_desktop.paper.page import BLACK, Block, Box, Face, Strip, Text, paragraph, width_of, wrapped
from hinterland_desktop.paper.wording import Line, Role, WrittenTable

_GUTTER = 0.9
"""Between two columns, as a share of the size of the text. So are the next three."""
_PADDING = 0.15
_SPACE_ABOVE = 1.0
_COMFORTABLE_WIDTH = 14
"""A text that is wider may be wrapped without looking squeezed."""
_TITLE_SCALE = 1.15
_HEADING_FILL = "#dcdcdc"
_GROUP_FILL = "#f0f0f0"
_BROKEN_FILL = "#f6c9cf"
_RULE_COLOUR = "#b0b0b0"
_RULE = 0.4
_TOLERANCE = 0.01


class _Column(NamedTuple):
    left: float
    width: float
    is_number: bool


class TableLayout:
    """The measures of a table at one size of text."""

    def __init__(self, table: WrittenTable, size: float) -> None:
        self._table = table
        self._size = size
        self._plain = Face(size)
        self._bold = Face(size, bold=True)
        self._gutter = _GUTTER * size
        self._least: list[float] = []
        """Per column, the width of its widest word."""
        self._full: list[float] = []
        """Per column, the width at which no cell is wrapped."""
        rows = [line for line in table.lines if line.role is not Role.GROUP]
        for place, heading in enumerate(table.headings):
            cells = {(line.cells[place], self._face(line)) for line in rows}
            words = {(word, face) for text, face in (*cells, (heading, self._bold)) for word in text.split(" ")}
            self._least.append(max(width_of(*word) for word in words))
            self._full.append(max(width_of(*text) for text in cells | words))

    @property
    def least_width(self) -> float:
        """In any less, a word would have to be broken."""
        return self._with_gutters(self._least)

    @property
    def comfortable_width(self) -> float:
        return self._with_gutters(self._widths_up_to(_COMFORTABLE_WIDTH * self._size))

    def blocks(self, width: float) -> Iterator[Block]:
        """No heading ends a page, and no total begins one."""
        table = self._table
        if not table.lines:
            yield Block([*self._title(table.title, width), *paragraph(table.if_empty, self._plain, width)])
            return
        columns = self._columns(width)
        header = self._strips(table.headings, columns, self._bold, width, fill=_HEADING_FILL)
        continued = [*self._title(f"{table.title} (continued)" if table.title else "", width), *header]
        note = [*paragraph(table.note, self._plain, width), Strip(2 * _PADDING * self._size)] if table.note else []
        strips = [*self._title(table.title, width), *note, *header]
        headings: list[Strip] = []
        group: list[Strip] = []
        previous = Role.GROUP
        for line in table.lines:
            if line.role in (Role.ROW, Role.GROUP) and previous is not Role.GROUP:
                yield Block(strips, headings)
                strips = []
                headings = continued if line.role is Role.GROUP else [*continued, *group]
            if line.role is Role.GROUP:
                group = self._group(f"{line.cells[0]} (continued)", width)
                strips += self._group(line.cells[0], width)
            else:
                rule = {Role.ROW: _RULE_COLOUR, Role.TOTAL: BLACK}.get(line.role, "")
                fill = _BROKEN_FILL if line.is_broken else ""
                strips += self._strips(line.cells, columns, self._face(line), width, fill, rule)
            previous = line.role
        yield Block([*strips, Strip(_RULE, [Box(0, 0, width, _RULE, _RULE_COLOUR)])], headings)

    def _face(self, line: Line) -> Face:
        return self._bold if line.role is Role.TOTAL or line.is_broken else self._plain

    def _with_gutters(self, widths: Sequence[float]) -> float:
        return sum(widths) + self._gutter * len(widths)

    def _widths_up_to(self, most: float) -> list[float]:
        return [max(least, min(full, most)) for least, full in zip(self._least, self._full, strict=True)]

    def _columns(self, width: float) -> list[_Column]:
        """Room that is left over goes between the columns, so that no number runs into the text after it."""
        widths = self._widths(width)
        spare = max(0.0, width - self._with_gutters(widths)) / len(widths)
        columns = []
        left = self._gutter / 2
        for each, is_number in zip(widths, self._table.is_number, strict=True):
            columns.append(_Column(left, each, is_number))
            left += each + self._gutter + spare
        return columns

    def _widths(self, width: float) -> list[float]:
        """Headings are wrapped first, and then the widest columns."""
        headings = (width_of(heading, self._bold) for heading in self._table.headings)
        unwrapped = [max(pair) for pair in zip(self._full, headings, strict=True)]
        if self._with_gutters(unwrapped) <= width:
            return unwrapped
        fitting = 0.0
        too_wide = width
        while too_wide - fitting > _TOLERANCE:
            middle = (fitting + too_wide) / 2
            if self._with_gutters(self._widths_up_to(middle)) <= width:
                fitting = middle
            else:
                too_wide = middle
        return self._widths_up_to(fitting)

    def _title(self, words: str, width: float) -> list[Strip]:
        lines = paragraph(words, Face(_TITLE_SCALE * self._size, bold=True), width) if words else []
        return [Strip(_SPACE_ABOVE * self._size), *lines, Strip(2 * _PADDING * self._size)]

    def _group(self, words: str, width: float) -> list[Strip]:
        across = _Column(self._gutter / 2, width - self._gutter, is_number=False)
        return self._strips([words], [across], self._bold, width, _GROUP_FILL, _RULE_COLOUR)

    def _strips(
        self, cells: Sequence[str], columns: Sequence[_Column], face: Face, width: float, fill: str = "", rule: str = ""
    ) -> list[Strip]:
        """One row, as a strip per line of text. `rule` is the colour of a line above it."""
        padding = _PADDING * self._size
        lines: list[list[Text]] = [[]]
        for words, column in zip(cells, columns, strict=True):
            for depth, part in enumerate(wrapped(words, face, column.width) if words else ()):
                if depth == len(lines):
                    lines.append([])
                indent = column.width - width_of(part, face) if column.is_number else 0.0
                lines[depth].append(Text(column.left + indent, 0.0 if depth else padding, part, face))
        strips = []
        for depth, texts in enumerate(lines):
            above = padding if depth == 0 else 0.0
            below = padding if depth == len(lines) - 1 else 0.0
            height = above + face.line_height + below
            boxes = [Box(0, 0, width, height, fill)] if fill else []
            if rule and depth == 0:
                boxes.append(Box(0, 0, width, _RULE, rule))
            strips.append(Strip(height, [*boxes, *texts]))
        return strips

"""Pages as strips of text and boxes. All measures are in points, from the top left corner inside the margins."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

MARGIN = 34.0
BLACK = "#000000"
WHITE = "#ffffff"

_FINENESS = 10
"""Fonts have whole sizes, so text is measured and drawn this many times too large, and scaled down."""
_LEADING = 1.25
_OUTLINE = 0.6


class Face(NamedTuple):
    size: float
    bold: bool = False

    @property
    def line_height(self) -> float:
        return self.size * _LEADING


class Text(NamedTuple):
    left: float
    top: float
    words: str
    face: Face
    colour: str = BLACK


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float
    fill: str
    outline: str = ""


class Strip(NamedTuple):
    """A piece of a page, as wide as the page, that is never cut. Its marks are placed from its own top."""

    height: float
    marks: Sequence[Text | Box] = ()


@dataclass(frozen=True)
class Block:
    """Strips that stay on one page if any page can hold them."""

    strips: Sequence[Strip]
    headings: Sequence[Strip] = ()
    """What must stand above them if they begin a page."""


@dataclass(frozen=True)
class Page:
    is_landscape: bool
    strips: Sequence[Strip]

    @property
    def lines(self) -> list[list[str]]:
        """The texts of each strip that has any."""
        texts = ([mark.words for mark in strip.marks if isinstance(mark, Text)] for strip in self.strips)
        return [line for line in texts if line]

    def paint(self, painter: QPainter, dots_per_point: float) -> None:
        """The painter's origin is the corner of the paper."""
        painter.save()
        painter.scale(dots_per_point / _FINENESS, dots_per_point / _FINENESS)
        painter.translate(MARGIN * _FINENESS, MARGIN * _FINENESS)
        pen = _Pen(painter)
        top = 0.0
        for strip in self.strips:
            for mark in strip.marks:
                if isinstance(mark, Text):
                    pen.write(mark, top)
                else:
                    pen.draw(mark, top)
            top += strip.height
        painter.restore()


class _Pen:
    """Changes the painter's font and colour only when it must, which is most of the cost of a page."""

    def __init__(self, painter: QPainter) -> None:
        self._painter = painter
        self._look: tuple[Face, str] | None = None

    def write(self, text: Text, top: float) -> None:
        if self._look != (text.face, text.colour):
            self._look = text.face, text.colour
            self._painter.setFont(_font(text.face))
            self._painter.setPen(QColor(text.colour))
        baseline = top + text.top + text.face.size
        self._painter.drawText(QPointF(text.left * _FINENESS, baseline * _FINENESS), text.words)

    def draw(self, box: Box, top: float) -> None:
        area = QRectF(*(_FINENESS * measure for measure in (box.left, top + box.top, box.width, box.height)))
        self._painter.fillRect(area, QColor(box.fill))
        if box.outline:
            self._look = None
            self._painter.setPen(QPen(QColor(box.outline), _OUTLINE * _FINENESS, j=Qt.PenJoinStyle.MiterJoin))
            self._painter.drawRect(area)


def height_of(strips: Sequence[Strip]) -> float:
    return sum(strip.height for strip in strips)


@lru_cache(maxsize=20_000)
def width_of(words: str, face: Face) -> float:
    return QFontMetricsF(_font(face)).horizontalAdvance(words) / _FINENESS


def wrapped(words: str, face: Face, width: float) -> list[str]:
    """The lines of a text. They break at spaces only, so a word that is too wide has a line of its own."""
    if width_of(words, face) <= width:
        return [words]
    lines: list[str] = []
    for word in words.split(" "):
        if lines and width_of(f"{lines[-1]} {word}", face) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def paragraph(words: str, face: Face, width: float) -> list[Strip]:
    return [Strip(face.line_height, [Text(0, 0, line, face)]) for line in wrapped(words, face, width)]


def _font(face: Face) -> QFont:
    font = QFont()
    font.setPixelSize(max(1, round(face.size * _FINENESS)))
    font.setBold(face.bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font

"""A look at a workbook's sheets before calamine reads them, for what it does not tell.

It reads error cells and formulas without a value as empty, says nothing of number formats and hidden rows,
and takes memory for every cell from A1 to the last, however few are used.
"""

import posixpath
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

from hinterland import limits
from hinterland.exchange.grid import Block
from hinterland.exchange.surveys.looks import Look

NO_VALUE = "a formula without a value"
LONG_TEXT = 200
"""Shorter texts cannot add up to much within the limit on cells."""


@dataclass
class Survey:
    source: str
    rows: int = 0
    columns: int = 0
    characters: int = 0
    broken: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column, from 0."""
    looks: dict[tuple[int, int], Look] = field(default_factory=dict)
    """By row and column, for each cell whose number format has a meaning."""
    merged: list[Block] = field(default_factory=list)
    hidden: list[range] = field(default_factory=list)
    """Runs of hidden rows."""
    is_hidden: bool = False
    serial_offset: int = 0

    def reach(self, rows: int, columns: int) -> None:
        """Note that this many rows and columns are in use."""
        self.rows = max(self.rows, rows)
        self.columns = max(self.columns, columns)
        limits.CELLS.check(self.rows * self.columns, self.source)

    def count_text(self, length: int, times: int = 1) -> None:
        self.characters += length * times
        limits.CELL_LENGTH.check(length, self.source)
        limits.SHEET_TEXT.check(self.characters, self.source)


def xml_parser() -> expat.XMLParserType:
    """One that refuses document types, whose entities could swell without end."""

    def refuse(*_: object) -> None:
        raise ValueError("it declares a document type")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    parser.buffer_text = True
    return parser


def elements(archive: ZipFile, member: str, take: Callable[[str, dict[str, Any]], object]) -> None:
    """Pass on each element's name and attributes, both without their prefixes."""
    parser = xml_parser()
    parser.StartElementHandler = lambda tag, given: take(
        bare(tag), {bare(name): value for name, value in given.items()}
    )
    with archive.open(member) as file:
        parser.ParseFile(file)


def bare(name: str) -> str:
    return name.rpartition(":")[2]


def related_parts(archive: ZipFile, member: str) -> dict[str, str]:
    """The members that a part of an Office file refers to, by the ids it uses."""
    folder, name = posixpath.split(member)
    by_lower_case = {each.lower(): each for each in archive.namelist()}
    found = {}

    def take(tag: str, given: dict[str, str]) -> None:
        path = posixpath.normpath(posixpath.join(folder, given.get("Target", ""))).lstrip("/").lower()
        if tag == "Relationship" and path in by_lower_case:
            found[given["Id"]] = by_lower_case[path]

    elements(archive, posixpath.join(folder, "_rels", f"{name}.rels"), take)
    return found

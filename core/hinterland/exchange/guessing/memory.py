"""What a project remembers of earlier imports, so that next week's file needs no work."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from hinterland.exchange import recipe as recipes
from hinterland.exchange.guessing.vocabulary import tokens
from hinterland.exchange.recipe import Recipe, headings_of
from hinterland.tables.parsing import Notation

_MOST_SHEETS = 200
_SAME_HEADINGS = 0.7
"""The share of headings that a sheet must have in common with an earlier one. A column may come or go."""


@dataclass(frozen=True)
class RememberedSheet:
    name: str
    headings: frozenset[str]
    table: str
    recipe: Recipe
    notation: Notation = field(default_factory=Notation)
    answered: frozenset[str] = frozenset()
    """The columns that the user matched by hand."""

    def is_like(self, headings: Collection[str]) -> bool:
        in_common = len(self.headings.intersection(headings)) / max(1, len(self.headings.union(headings)))
        return in_common >= _SAME_HEADINGS and headings_of(self.recipe).issubset(headings)

    def is_called(self, name: str) -> bool:
        """Dates and numbers in a name do not count."""
        return _letters(name) == _letters(self.name)


@dataclass(frozen=True)
class Memory:
    sheets: tuple[RememberedSheet, ...] = ()
    """The latest first."""
    values: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """Our value, by the subject and their value."""

    def like(self, name: str, headings: Collection[str]) -> list[RememberedSheet]:
        """Those with this name come first."""
        found = [sheet for sheet in self.sheets if sheet.is_like(headings)]
        return sorted(found, key=lambda sheet: not sheet.is_called(name))

    def answers_for(self, table: str, headings: Collection[str]) -> Recipe:
        """What the user once matched by hand holds for every sheet of that table that has those headings."""
        return {
            column: mapping
            for sheet in reversed(self.sheets)
            for column, mapping in sheet.recipe.items()
            if sheet.table == table
            and column in sheet.answered
            and mapping.headings
            and set(mapping.headings) <= set(headings)
        }

    def extended(self, sheets: Collection[RememberedSheet], values: Mapping[tuple[str, str], str]) -> "Memory":
        kept = [
            old
            for old in self.sheets
            if not any(old.is_called(new.name) and old.is_like(new.headings) for new in sheets)
        ]
        return Memory((*sheets, *kept)[:_MOST_SHEETS], {**self.values, **values})

    def to_json(self) -> dict[str, Any]:
        sheets = [
            {
                "name": sheet.name,
                "headings": sorted(sheet.headings),
                "table": sheet.table,
                "recipe": recipes.to_json(sheet.recipe),
                "answered": sorted(sheet.answered),
                "notation": [sheet.notation.decimal_mark, sheet.notation.date_order],
            }
            for sheet in self.sheets
        ]
        return {"sheets": sheets, "values": [[*key, ours] for key, ours in self.values.items()]}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Memory":
        sheets = tuple(
            RememberedSheet(
                sheet["name"],
                frozenset(sheet["headings"]),
                sheet["table"],
                recipes.from_json(sheet["recipe"]),
                Notation(*sheet["notation"]),
                frozenset(sheet["answered"]),
            )
            for sheet in stored.get("sheets", ())
        )
        return cls(sheets, {(subject, theirs): ours for subject, theirs, ours in stored.get("values", ())})


def _letters(name: str) -> list[str]:
    return [word for word in tokens(name) if not word.isdecimal()]

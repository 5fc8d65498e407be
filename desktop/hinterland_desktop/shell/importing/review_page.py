"""All that a review says, from what needs an answer down to what is only for the record."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLayout, QWidget

from hinterland.api.guessing import Review
from hinterland.errors import quote
from hinterland.exchange.guessing.answers import Answers
from hinterland.exchange.guessing.trade_codes import UNIT_TYPES
from hinterland.exchange.guessing.values import ValueMatch
from hinterland.planners.registry import SPECS
from hinterland.tables.table import Tables
from hinterland_desktop import formats, weights, widgets
from hinterland_desktop.shell.importing.parts import Answer, card, lines, picker, plainly
from hinterland_desktop.shell.importing.question_row import QuestionRow
from hinterland_desktop.shell.importing.sheet_card import SheetCard

_MOST_QUESTIONS = 20
_MOST_VALUES = 40
_MOST_NAMES = 8


class ReviewPage(QWidget):
    def __init__(self, review: Review, answers: Answers, present: Tables, answer: Answer, opened: set[str]) -> None:
        super().__init__()
        self._review = review
        self._answer = answer
        names = {sheet.source: sheet.examined.grid.name for sheet in review.sheets}
        self.questions = [QuestionRow(one, names[one.source], answer) for one in review.questions[:_MOST_QUESTIONS]]
        self.sheets = [SheetCard(sheet, answers, present, answer, opened) for sheet in review.sheets]
        self.values: dict[str, QComboBox] = {}
        """The drop-down of each value, by their spelling."""
        parts: list[QWidget] = []
        if self.questions:
            parts.append(card(widgets.label("Questions", "warning", bold=True), *self.questions))
        else:  # While a sheet waits for an answer, these would only be about its absence.
            parts += self._texts(
                "To mend before solving",
                [f"{SPECS[one.table].label}: {one.message}." for one in review.faults],
                "error",
            )
            parts += self._texts(
                "Warnings", [f"{SPECS[one.table].label}: {one.message}" for one in review.warnings], "warning"
            )
        parts += self._value_card(
            "Values that are not understood", [one for one in review.values if not one.ours], "warning"
        )
        parts += self.sheets
        parts += self._value_card("Values", [one for one in review.values if one.ours not in ("", one.theirs)])
        parts += self._texts(
            "Created", [f"{one.spec.label}: {_some(one.names)} ({one.reason})" for one in review.created]
        )
        assumed = [
            f"{SPECS[one.table].label}: {one.worded(partial(weights.with_unit, SPECS[one.table].column(one.column)))}"
            for one in review.assumed
        ]
        parts += self._texts("Assumed, and marked until you confirm or change it", assumed)
        parts += self._texts("Notes", review.notes)
        parts += self._value_card(
            "Kept as they are; choose or type another if you wish",
            [one for one in review.values if one.ours == one.theirs],
        )
        layout = widgets.column(*parts, None)
        layout.setSpacing(8)
        self.setLayout(layout)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends the typing in a field, and must not also press Import."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _texts(self, title: str, texts: Sequence[str], tone: str = "") -> list[QWidget]:
        plain = [plainly(text, self._review.sheets) for text in texts]
        return [card(widgets.label(title, tone, bold=True), lines(plain))] if texts else []

    def _value_card(self, title: str, matches: Sequence[ValueMatch], tone: str = "") -> list[QWidget]:
        return [card(widgets.label(title, tone, bold=True), self._value_grid(matches))] if matches else []

    def _value_grid(self, matches: Sequence[ValueMatch]) -> QLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(2, 1)
        for row, match in enumerate(matches[:_MOST_VALUES]):
            choices = dict.fromkeys([match.ours or match.theirs, *match.choices])
            box = self.values[match.theirs] = picker(
                f"value {match.subject} {match.theirs}",
                [(_explained(choice), choice) for choice in choices],
                match.ours or match.theirs,
                lambda ours, match=match: self._answer(
                    lambda answers: answers.with_value(match.subject, match.theirs, ours)
                ),
                letters=28,
                can_type=match.is_name,
            )
            grid.addWidget(widgets.label(f"{match.label} {quote(match.theirs)} is"), row, 0)
            grid.addWidget(box, row, 1)
            reason = match.reason if match.ours else f"{match.reason}: choose what it is, and the project remembers it"
            grid.addWidget(widgets.label(reason, "muted" if match.ours else "warning"), row, 2)
        if (more := len(matches) - _MOST_VALUES) > 0:
            grid.addWidget(widgets.label(f"and {formats.number(more)} more", "muted"), _MOST_VALUES, 0)
        return grid


def _explained(value: str) -> str:
    return f"{value}: {UNIT_TYPES[value].about}" if value in UNIT_TYPES else value


def _some(names: Sequence[str]) -> str:
    more = f" and {formats.number(len(names) - _MOST_NAMES)} more" if len(names) > _MOST_NAMES else ""
    return "; ".join(names[:_MOST_NAMES]) + more

"""One question, with its answers to choose from."""

from dataclasses import replace
from datetime import datetime

from PySide6.QtWidgets import QLineEdit, QWidget

from hinterland.exchange.guessing.answers import Option, Question
from hinterland.exchange.recipe import ColumnMapping
from hinterland.tables.parsing import parse
from hinterland.tables.schema import Column, Kind
from hinterland_desktop import formats, widgets
from hinterland_desktop.shell.importing.parts import Answer, constant_in, picker

_DAY = Column("day", "Day", "", Kind.TIME)


class QuestionRow(QWidget):
    def __init__(self, question: Question, sheet_name: str, answer: Answer, *, tone: str = "") -> None:
        super().__init__()
        self.question = question
        self._answer = answer
        options = [(option.label, option) for option in question.options]
        self.choice = picker(f"question {question.text}", [("Choose…", None), *options], None, self._pick, letters=34)
        today = formats.moment(datetime.now(), formats.date_pattern())
        self.typed = QLineEdit(placeholderText="Type the value" if question.column else f"Type it, as in {today}")
        self.typed.setMinimumWidth(self.fontMetrics().horizontalAdvance(self.typed.placeholderText() + "    "))
        self.typed.editingFinished.connect(self._take_typed)
        text = widgets.label(f"{sheet_name}: {question.text}" if sheet_name else question.text, tone, wrap=True)
        layout = widgets.row(text, self.choice, self.typed)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        is_only_typed = all(option.given is None for option in question.options)
        self.choice.setHidden(is_only_typed)
        self.typed.setVisible(is_only_typed)

    def _pick(self, option: Option) -> None:
        if option.given:
            self._answer(option.given)
        else:
            self.typed.show()
            self.typed.setFocus()

    def _take_typed(self) -> None:
        text = self.typed.text().strip()
        source = self.question.source
        column = self.question.column
        if text and column:
            self._answer(
                lambda answers: answers.with_mapping(
                    source, column.name, ColumnMapping(constant=constant_in(text, column))
                )
            )
        elif isinstance(day := parse(_DAY, [text], formats.notation()).at(0), datetime):
            self._answer(lambda answers: replace(answers, day=day.date()))
        elif text:
            widgets.set_tone(self.typed, "error")

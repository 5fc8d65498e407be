"""The review of an import. Each answer is added to the others, and the whole import is worked out again."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QFrame, QScrollArea, QWidget

from hinterland.api.guessing import Importer, Review, read_sources
from hinterland.api.importing import has_no_good_row
from hinterland.errors import HinterlandError
from hinterland.exchange.encodings import CODE_PAGES
from hinterland.exchange.guessing.answers import Answers
from hinterland.planners.registry import PLANNERS
from hinterland.project.backups import Occasion
from hinterland.tables.parsing import Notation
from hinterland_desktop import formats, widgets
from hinterland_desktop.dialogs import Dialog
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.jobs import Latest, wait_for
from hinterland_desktop.shell.importing.review_page import ReviewPage
from hinterland_desktop.shell.importing.rows import AccountDialog

_DATE_ORDERS = {
    "Dates: as the file shows": None,
    "03/04 is 3 April": "day-first",
    "03/04 is March 4": "month-first",
    "27/03/04 is 4 March 2027": "year-first",
}
_DECIMAL_MARKS = {"Numbers: as the file shows": None, "1,250 is over a thousand": ".", "1.250 is over a thousand": ","}
_ENCODINGS = {"Letters: best guess": None} | {f"Letters: {words}": name for name, words in CODE_PAGES.items()}
_WIDTH = 1180
_HEIGHT = 860
_SHARE_OF_SCREEN = 0.9
_OPTION_LETTERS = 21


def import_into(document: Document, sources: Sequence[Path]) -> bool:
    """Whether anything was imported. All of it is one step to undo."""
    dialog = ReviewDialog(document, sources)
    is_confirmed = dialog.confirmed()
    dialog.background.catch_up()
    if not is_confirmed:
        return False
    review = dialog.review
    if any(account.loses_rows for account in review.accounts):
        document.back_up(Occasion.IMPORT)
    with document.as_one_step(dialog.windowTitle()):
        document.edit("Import", review.changes)
        if review.accounts and PLANNERS[review.planner].has_data_in(review.changes):
            document.turn_to(review.planner)
        for planner in PLANNERS.values():
            if any(spec.name in review.plan for spec in planner.outputs):
                document.turn_to(planner.name)
                document.add_plan(sources[-1].stem, planner.plan_tables(review.plan))
    dialog.importer.remember(review)
    counts = "; ".join(f"{account.table.spec.label}: {account}" for account in review.accounts)
    document.said.emit(f"Imported. {counts}")
    if any(account.counts()["rejected"] for account in review.accounts):
        AccountDialog(review.accounts).confirmed()
    return True


class ReviewDialog(Dialog):
    def __init__(self, document: Document, sources: Sequence[Path]) -> None:
        self._document = document
        self._sources = sources
        self._title = sources[0].name if len(sources) == 1 else formats.counted(len(sources), "file")
        self.answers = Answers()
        self.importer = self._read(encoding=None)
        self.review = wait_for(f"Looking at {self._title}", lambda _: self._work()())
        super().__init__(f"Import {self._title}", "Import")
        self.background = Latest(self, self._take)
        self._opened = {sheet.source for sheet in self.review.sheets if not sheet.has_only_our_names}
        """The sheets whose columns are on show."""

        self.headline = widgets.label(bold=True, scale=1.15, wrap=True)
        self.removal = widgets.label(tone="error", bold=True, wrap=True)
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.date_order = _choice_of(_DATE_ORDERS, self._set_notation)
        self.decimal_mark = _choice_of(_DECIMAL_MARKS, self._set_notation)
        self.encoding = _choice_of(_ENCODINGS, self._read_again)
        self.keep_faulty = QCheckBox("Also import rows with mistakes, to mend them here")
        self.keep_faulty.clicked.connect(lambda on: self.answer(lambda answers: replace(answers, keep_faulty=on)))
        options = widgets.row(self.date_order, self.decimal_mark, self.encoding, self.keep_faulty, None)
        self.fill(self.headline, self.removal, self._scroller, options)
        self.encoding.setVisible(any(sheet.grid.guessed_encoding for sheet in self.importer.sheets))
        room = self.screen().availableSize() * _SHARE_OF_SCREEN
        self.resize(min(_WIDTH, room.width()), min(_HEIGHT, room.height()))
        self._take(self.review)
        self.confirm.setFocus()

    def answer(self, change: Callable[[Answers], Answers]) -> None:
        self.answers = change(self.answers)
        self.confirm.setEnabled(False)
        self.background.start(self._work())

    def _work(self) -> Callable[[], Review]:
        """For another thread, so it holds all that it needs."""
        importer = self.importer
        answers = self.answers
        inputs = self._document.inputs
        on_screen = self._document.planner.name
        return lambda: importer.review(inputs, answers, on_screen)

    def _read(self, encoding: str | None) -> Importer:
        project = self._document.project
        importer = wait_for(
            f"Reading {self._title}", lambda _: Importer(read_sources(self._sources, encoding), project)
        )
        if not importer.sheets:
            raise HinterlandError(f"There is nothing to import in {self._title}.")
        return importer

    def _read_again(self) -> None:
        self.importer = self._read(self.encoding.currentData())
        self.answer(lambda answers: answers)

    def _set_notation(self) -> None:
        notation = Notation(self.decimal_mark.currentData(), self.date_order.currentData())
        self.answer(lambda answers: replace(answers, notation=notation))

    def _take(self, review: Review) -> None:
        self.review = review
        removed = sum(account.removed for account in review.accounts)
        self.headline.setText(_headline(review))
        widgets.set_tone(self.headline, "" if review.is_ready else "warning")
        self.removal.setText(_removal(review))
        self.removal.setVisible(removed > 0)
        self.confirm.setText(f"Import, and remove {formats.counted(removed, 'row')}" if removed else "Import")
        self.confirm.setEnabled(review.is_ready)
        self.keep_faulty.setVisible(any(account.faults for account in review.accounts))
        notation = self.answers.notation
        for box, chosen in ((self.date_order, notation.date_order), (self.decimal_mark, notation.decimal_mark)):
            box.setCurrentIndex(max(0, box.findData(chosen)))
        self._show(ReviewPage(review, self.answers, self._document.inputs, self.answer, self._opened))

    def _show(self, page: ReviewPage) -> None:
        """In place of the last page, at the same height and with the focus on the same field."""
        bar = self._scroller.verticalScrollBar()
        focused = self.focusWidget()
        height = bar.value()
        name = focused.objectName() if focused else ""
        if old := self._scroller.takeWidget():
            old.deleteLater()
        self.page = page
        self._scroller.setWidget(page)
        if name and (successor := page.findChild(QWidget, name)):
            successor.setFocus()
        QTimer.singleShot(0, page, lambda: bar.setValue(height))


def _choice_of(items: dict[str, str | None], chosen: Callable[[], None]) -> QComboBox:
    box = widgets.combo(letters=_OPTION_LETTERS)
    widgets.refill(box, items.items())
    box.activated.connect(widgets.reported(chosen))
    return box


def _headline(review: Review) -> str:
    if review.questions:
        return f"Please answer {formats.counted(len(review.questions), 'question')} first."
    if any(sheet.error for sheet in review.sheets):
        return "A sheet cannot be read. Mend it in your file, or leave it out below."
    if has_no_good_row(review.accounts):
        return "Every row has a mistake, so there is nothing to import. Mend your file, or tick the box below."
    if not review.is_ready:
        return "No sheet looks like one of our tables. Choose below what each one is."
    rejected = sum(account.counts()["rejected"] for account in review.accounts)
    brought = ", ".join(
        f"{account.table.spec.label} ({formats.number(len(account.fates))})" for account in review.accounts
    )
    advice = (
        f"{formats.counted(rejected, 'row')} with mistakes would be left out."
        if rejected
        else "Look it over, then press Import."
    )
    return f"{PLANNERS[review.planner].label}: {brought or 'a plan'}. {advice}"


def _removal(review: Review) -> str:
    losses = [
        f"{formats.counted(one.removed, 'row')} of {one.table.spec.label}" for one in review.accounts if one.removed
    ]
    return f'This import removes {" and ".join(losses)}. To keep them, choose "Add and update" beside that sheet.'

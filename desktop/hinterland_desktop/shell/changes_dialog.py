"""What an update has changed, for those who must be told. It can be printed, exported or taken back."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialogButtonBox

from hinterland.api.exporting import export_reports
from hinterland.planners.changes import Change, change_listing, change_printout, counts_in_words, counts_of
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.paper.print_dialog import ask_and_print
from hinterland_desktop.session.jobs import wait_for
from hinterland_desktop.session.session import Session

_SIZE = 980, 520


class ChangesDialog(dialogs.Dialog):
    def __init__(self, session: Session, changes: Sequence[Change], news: str, *, can_take_back: bool) -> None:
        """`news` says what the changes have gained."""
        super().__init__("What has changed", "Keep" if can_take_back else "Close", can_cancel=False)
        self._session = session
        self._changes = changes
        self._subject = session.document.planner.subject_of_changes
        self.is_taken_back = False
        self.headline = widgets.label(counts_in_words(counts_of(changes)).capitalize(), bold=True, scale=1.15)
        self.list = ListingView(searchable=True)
        self.list.show_listing(change_listing([_in_local_words(change) for change in changes], self._subject))
        self.list.view.horizontalHeader().setStretchLastSection(True)
        buttons = {"Print…": self._print, "Export…": self._export}
        if can_take_back:
            buttons["Take it back"] = self._take_back
        for text, work in buttons.items():
            self._buttons.addButton(widgets.button(text, work), QDialogButtonBox.ButtonRole.ActionRole)
        self.fill(self.headline, widgets.label(news, wrap=True), self.list)
        self.resize(*_SIZE)

    def _print(self) -> None:
        printout = change_printout([_in_local_words(change) for change in self._changes], self._subject)
        if said := ask_and_print(self._session, [printout]):
            self._session.document.said.emit(said)

    def _export(self) -> None:
        if path := dialogs.file_to_save(
            "Export the changes", f"Changes - {self._session.stamp().plan}", dialogs.WORKBOOK
        ):
            sheet = change_listing(self._changes, self._subject)
            with dialogs.remarks() as remark:
                wait_for(f"Writing {path.name}", lambda _: export_reports(path, [sheet], remark))
            self._session.document.said.emit(f"Exported to {path}.")

    def _take_back(self) -> None:
        self.is_taken_back = True
        self.accept()


def _in_local_words(change: Change) -> Change:
    before, after = map(formats.with_local_times, (change.before, change.after))
    return change._replace(before=before, after=after)

"""The File menu's work: projects in, out and elsewhere."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QListWidget

from hinterland import api
from hinterland.api.exporting import export
from hinterland.api.storage import read, save_template
from hinterland.errors import BadInput, HinterlandError
from hinterland.exchange.reading import Reading
from hinterland.exchange.workbook_reading import WORKBOOK_SUFFIXES
from hinterland.files import exists
from hinterland.planners.registry import MAIN_PLANNER, PLANNERS, SPECS
from hinterland.planners.result import Result
from hinterland.project import backups
from hinterland.project.store import SUFFIX, Project, is_project
from hinterland.tables.stamp import Stamp
from hinterland.tables.table import Table, Tables
from hinterland_desktop import dialogs, widgets
from hinterland_desktop.session.document import Document
from hinterland_desktop.session.jobs import wait_for
from hinterland_desktop.shell import places
from hinterland_desktop.shell.desk import Desk
from hinterland_desktop.shell.importing.review_dialog import import_into
from hinterland_desktop.shell.restore_dialog import RestoreDialog

_SPREADSHEETS = " ".join(f"*{suffix}" for suffix in (*WORKBOOK_SUFFIXES, ".csv", ".tsv", ".txt"))
_ONLY_WHAT_WAS_ON_SCREEN = (
    "{old} is out of reach, so the new project has only the scenario and the plan that were on screen. "
    "The others are in the old file, and in its backups under File > Restore."
)


class Files:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    def ask_new(self) -> None:
        dialog = dialogs.Dialog("New project", "Create")
        choice = QListWidget()
        choice.setSpacing(2)
        choice.addItems([f"{planner.label}\n{planner.question}" for planner in PLANNERS.values()])
        choice.setCurrentRow(list(PLANNERS).index(MAIN_PLANNER))
        choice.setMinimumHeight((choice.sizeHintForRow(0) + 3 * choice.spacing()) * choice.count())
        choice.itemDoubleClicked.connect(dialog.accept)
        dialog.fill(widgets.label("What do you want to plan first? One project can hold all of these."), choice)
        if dialog.confirmed():
            self.new(list(PLANNERS)[choice.currentRow()])

    def new(self, planner: str = MAIN_PLANNER) -> None:
        self._draft("Untitled", dict)
        self._desk.document.turn_to(planner)
        self._desk.bench.go_to(next(iter(self._desk.bench.entries)))

    def open_example(self, planner: str, size: str) -> None:
        self._draft(f"{PLANNERS[planner].label}, {size} example", lambda: api.example(planner, size=size))

    def open_all_examples(self) -> None:
        self._draft("All planners", *(partial(api.example, planner) for planner in PLANNERS))

    def ask_open(self) -> None:
        kinds = (f"Projects and workbooks (*{SUFFIX} {_SPREADSHEETS})", "All files (*)")
        if path := dialogs.file_to_open("Open", kinds):
            self.open(path)

    def ask_open_folder(self) -> None:
        if path := dialogs.folder("Open a folder of CSV files"):
            self.open(path)

    def open(self, source: Path, scenario: str | None = None) -> None:
        """A workbook or folder is copied into a draft project, and itself never changed."""
        if is_project(source):
            project = wait_for(f"Opening {source.name}", lambda _: Project(source.absolute(), SPECS))
            self._desk.show_project(Document(project, scenario))
            self._back_up_on_opening(project.path)
            return
        remarks: list[str] = []
        try:
            tables = wait_for(f"Reading {source.name}", lambda _: read(source, Reading(remark=remarks.append)))
        except BadInput:
            tables = {}
        # Whatever was guessed, doubtful or unknown is for the user to see and settle.
        is_plain = bool(tables) and not remarks and not any(map(_lacks_columns, tables.values()))
        self._draft(_name_of(source), lambda: tables if is_plain else {})
        if not is_plain:
            self._import([source], is_new=True)

    def _back_up_on_opening(self, path: Path) -> None:
        """A new draft needs none: what it was made from is still there."""
        if path in self._desk.new_drafts:
            return
        said: list[str] = []
        wait_for("Making a backup", lambda _: backups.try_to_back_up(path, backups.Occasion.OPENING, said.append))
        if said:
            self._desk.say(" ".join(said))

    def restore(self) -> None:
        dialog = RestoreDialog(self._desk.document.project.path if self._desk.has_project else None)
        if not dialog.confirmed():
            return
        path = dialog.project
        backup = dialog.backup
        self._desk.close_project(keep=path)  # A running solve stores its plan first.
        said = [f"Restored the backup of {backup.made.astimezone():%d %b %Y, %H:%M}."]
        wait_for("Restoring", lambda _: backups.restore(path, backup, said.append))
        self.open(path)
        self._desk.say(" ".join(said))

    def _draft(self, name: str, *parts: Callable[[], Tables]) -> None:
        path = places.new_draft(name)
        wait_for(f"Opening {name}", lambda _: [api.save(path, tables(), name="Imported") for tables in parts])
        self._desk.new_drafts.add(path)
        self.open(path)

    def save(self) -> None:
        path = self._desk.document.project.path
        if places.is_draft(path) or not exists(path):
            self.save_as()
        else:
            self._desk.say("Every change is saved as you make it.")

    def save_as(self) -> None:
        project = self._desk.document.project
        path = dialogs.file_to_save("Save the project as", project.path.stem, {SUFFIX: "Hinterland project"})
        old = project.path
        is_gone = not exists(old)
        if path is None or (path.resolve() == old.resolve() and not is_gone):
            return
        with dialogs.remarks() as remark:
            if is_gone:
                self._desk.document.save_what_is_on_screen(path.absolute(), remark)
                remark(_ONLY_WHAT_WAS_ON_SCREEN.format(old=old))
            else:
                wait_for("Saving", lambda _: project.move_on_to(path.absolute(), remark))
            if places.is_draft(old) and not is_gone:
                backups.hand_over(old, path)
                places.remove_draft(old)
            self._desk.note_project_path()
            self._desk.say(f"Saved as {path}.")

    def ask_import(self) -> None:
        self.take(*dialogs.files_to_open("Import", (f"Workbooks and CSV files ({_SPREADSHEETS})", "All files (*)")))

    def ask_import_folder(self) -> None:
        if path := dialogs.folder("Import a folder of CSV files"):
            self.take(path)

    def take(self, *sources: Path) -> None:
        """Open a project; import all other files together, into the open project or into a new one."""
        for project in filter(is_project, sources):
            self.open(project)
        if not (files := [source for source in sources if not is_project(source)]):
            return
        is_new = not self._desk.has_project
        if is_new:
            self._draft(_name_of(files[0] if len(files) == 1 else files[0].parent), dict)
        self._import(files, is_new=is_new)

    def _import(self, files: Sequence[Path], *, is_new: bool) -> None:
        """A project that was made for these files goes again if they are not imported."""
        is_imported = False
        try:
            is_imported = import_into(self._desk.document, files)
        finally:
            if is_new and not is_imported:
                self._desk.close_project()
        if is_new and is_imported:
            self._desk.bench.go_to(self._desk.bench.screen_of_planner.home)

    def save_template(self) -> None:
        planner = self._desk.document.planner if self._desk.has_project else PLANNERS[MAIN_PLANNER]
        if path := dialogs.file_to_save("Save a template", f"{planner.label} template", dialogs.WORKBOOK):
            with dialogs.remarks() as remark:
                wait_for(f"Writing {path.name}", lambda _: save_template(planner.name, path, remark))
            self._desk.say(f"Fill in {path}, then import it.")

    def export_workbook(self, result: Result | None = None) -> Path | None:
        document = self._desk.document
        stem = " - ".join(filter(None, (document.project.path.stem, document.plan.name if document.plan else "")))
        if path := dialogs.file_to_save("Export the plan", stem, dialogs.WORKBOOK):
            unstored = Stamp(document.project.path.stem) if result else None
            self._export(path, {}, result or self._result(), stamp=unstored)
        return path

    def export_everything(self) -> None:
        document = self._desk.document
        if path := dialogs.file_to_save("Export all tables", document.project.path.stem, dialogs.WORKBOOK):
            self._export(path, *self._everything())

    def export_folder(self) -> None:
        kinds = "Commas and decimal points", "For a European Excel"
        question = "Which kind of CSV? A European Excel expects semicolons and decimal commas."
        if (kind := dialogs.choose(question, *kinds)) and (
            path := dialogs.folder("Export all tables as CSV files into")
        ):
            self._export(path, *self._everything(), european=kind == kinds[1])

    def _everything(self) -> tuple[Tables, Result | None]:
        """A plan for input with faults has no report, but its tables are still the user's work."""
        document = self._desk.document
        result = self._desk.bench.session.current_assessment().result
        return {**document.planner.own_tables(document.inputs), **document.tables}, result

    def _result(self) -> Result:
        if (result := self._desk.bench.session.current_assessment().result) is None:
            raise HinterlandError("There is no plan to export. Mend any problems in the input, and press Solve.")
        return result

    def _export(
        self, path: Path, tables: Tables, result: Result | None, european: bool = False, stamp: Stamp | None = None
    ) -> None:
        """Without a `stamp`, the result is that of the plan on screen."""
        stamp = stamp or self._desk.bench.session.stamp()
        with dialogs.remarks() as remark:
            wait_for(
                f"Writing {path.name}",
                lambda job: export(
                    path, tables, result, stamp=stamp, european=european, advance=job.advance, remark=remark
                ),
                can_stop=True,
            )
        self._desk.say(f"Exported to {path}.")


def _name_of(source: Path) -> str:
    return source.resolve().name if source.is_dir() else source.stem


def _lacks_columns(table: Table) -> bool:
    return any(table.spec.column(name).required for name in table.absent)

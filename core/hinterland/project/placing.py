"""Giving a finished project file its name.

After a crash SQLite leaves a journal, which it plays into whichever file has that name next. So a journal is
either played into its own file first, or goes where that file goes.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from hinterland import files
from hinterland.files import FileProblem
from hinterland.overwriting import Remark, name_for_kept, tell_of_kept
from hinterland.project import database
from hinterland.project.database import ProjectBusy

_JOURNAL_ENDINGS = ("-journal", "-wal", "-shm")


class NameTaken(FileProblem):
    """Another program has made a project of this name in the meantime."""


def place_new(draft: Path, path: Path) -> None:
    """Move a draft to a name that was free. If it no longer is, `NameTaken` is raised."""
    files.flush(draft)
    journals = _journals_of(path)
    if not path.exists():
        for journal in journals:
            journal.unlink(missing_ok=True)
    try:
        files.claim_name(draft, path.resolve())
    except FileExistsError as error:
        raise NameTaken(f"Another program has just made {path}. Try again.") from error
    files.flush_folder(path.parent)


def place_over(draft: Path, path: Path, remark: Remark) -> None:
    """Move a draft to a name, and keep the file that has it beside the new one."""
    if not path.exists():
        place_new(draft, path)
        return
    shutil.copymode(path, draft)
    kept = name_for_kept(path)
    with _without_writers(path):
        files.rename(path, kept)
        for journal in _journals_of(path):
            files.rename(journal, kept.with_name(kept.name + journal.name.removeprefix(path.name)))
    try:
        place_new(draft, path)
    except OSError:
        files.rename(kept, path)
        raise
    tell_of_kept(path, kept, remark)


def _journals_of(path: Path) -> list[Path]:
    journals = (path.with_name(path.name + ending) for ending in _JOURNAL_ENDINGS)
    return [journal for journal in journals if journal.exists()]


@contextmanager
def _without_writers(path: Path) -> Iterator[None]:
    """Wait for another program's action to end, and let SQLite finish one that a crash cut short."""
    with ExitStack() as lock:
        try:
            if path.stat().st_size:  # SQLite would make a database of an empty file.
                lock.enter_context(database.transaction(path, writing=True))
        except ProjectBusy:
            raise
        except FileProblem:
            pass  # It is damaged or no database, so nobody is writing to it.
        if os.name == "nt":
            lock.close()  # Windows renames no file that is open, which keeps writers off just as well.
        yield

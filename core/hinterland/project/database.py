"""Opening the SQLite file safely: recognise it, upgrade it, and put its errors in plain words."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path

from sqlite_utils import Database

from hinterland.files import FileProblem, explained, replacing
from hinterland.project.migrations import APPLICATION_ID, migrations

_WAIT_FOR_OTHERS_S = 20
_DAMAGED = "is damaged. It was left as it is; open a copy or a backup"
_REASONS = {
    sqlite3.SQLITE_FULL: "cannot be saved: the disk is full. Free some space, or save it elsewhere",
    sqlite3.SQLITE_IOERR: "cannot be read or saved: the disk is full or has failed. It is as it was before",
    sqlite3.SQLITE_READONLY: "cannot be saved: the file or its folder is read-only. Save it elsewhere",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened: it has been moved or deleted, or its folder is read-only",
    sqlite3.SQLITE_BUSY: "is being written by another program. Try again in a moment",
    sqlite3.SQLITE_NOTADB: "is not a Hinterland project",
}


@contextmanager
def connected(path: Path) -> Iterator[Database]:
    """A connection for one action. None outlives its action, so any thread may use a project."""
    try:
        address = f"{path.absolute().as_uri()}?mode=rw"
        with closing(sqlite3.connect(address, timeout=_WAIT_FOR_OTHERS_S, uri=True)) as connection:
            connection.execute("PRAGMA trusted_schema = OFF")
            yield Database(connection, strict=True, execute_plugins=False)
    except sqlite3.ProgrammingError:
        raise
    except sqlite3.DatabaseError as error:
        reason = _REASONS.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, f"{_DAMAGED} ({error})")
        raise FileProblem(f"{path} {reason}.") from error


@contextmanager
def transaction(path: Path, *, writing: bool) -> Iterator[Database]:
    """All of it happens or none of it, and no other program's change shows halfway."""
    with connected(path) as db:
        db.execute("PRAGMA foreign_keys = ON")
        # A writer takes its lock first: two that both began by reading could only fail, not wait.
        db.conn.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
        yield db
        db.conn.commit()


def upgrade(path: Path) -> None:
    with connected(path) as db:
        migrations.apply(db)
        db.execute(f"PRAGMA user_version = {len(migrations.applied(db))}")


def admit(path: Path) -> None:
    """Refuse, untouched, what is not a sound project of a known format; upgrade an old one after a backup."""
    with explained("read", path):
        path.open("rb").close()
    with connected(path) as db:
        if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise FileProblem(f"{path} is not a Hinterland project.")
        if db.execute("SELECT 1 FROM sqlite_master WHERE type IN ('trigger', 'view')").fetchone():
            raise FileProblem(f"{path} holds triggers or views that Hinterland did not make and will not run.")
        applied, pending = migrations.applied(db), migrations.pending(db)
        version = max(len(applied), db.execute("PRAGMA user_version").fetchone()[0])
        with Database(memory=True) as blank:
            known = [step.name for step in migrations.pending(blank)]
        if version > len(known) or any(step.name not in known for step in applied):
            raise FileProblem(f"{path} was saved by a newer version of Hinterland. Update to open it.")
        if not applied or db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise FileProblem(f"{path} {_DAMAGED}.")
    if pending:
        names = (f"{path.name}.format-{version}{f'-{n}' if n > 1 else ''}.backup" for n in count(1))
        backup = next(candidate for name in names if not (candidate := path.with_name(name)).exists())
        with replacing([backup]) as (draft,):
            shutil.copyfile(path, draft)
        upgrade(path)

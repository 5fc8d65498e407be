"""Connections to the SQLite file, with its errors in plain words."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath

from sqlite_utils import Database

from hinterland import log
from hinterland.files import FileProblem

DAMAGED = "is damaged. It was left as it is. If it has backups on this computer, File > Restore in the window has them"

_WAIT_FOR_OTHERS_S = 20
_OLDEST_SQLITE = (3, 37)
"""The first that has STRICT tables."""
_PRIMARY_CODE = 0xFF
_REASONS = {
    sqlite3.SQLITE_FULL: "cannot be saved: the disk is full. Free some space, or save it elsewhere",
    sqlite3.SQLITE_IOERR: "cannot be read or saved: the disk is full or has failed. It is as it was before",
    sqlite3.SQLITE_READONLY: "cannot be saved: the file or its folder is read-only. Save it elsewhere",
    sqlite3.SQLITE_CANTOPEN: (
        "cannot be opened: it has been moved or deleted, or its folder is read-only. Nothing was changed. "
        "Put it back, or if it is on screen, use File > Save as"
    ),
    sqlite3.SQLITE_NOTADB: "is not a Hinterland project",
}


class ProjectBusy(FileProblem):
    """Another program is writing to the project. Nothing was changed."""


@contextmanager
def connected(path: Path, *, waiting: bool = True) -> Iterator[Database]:
    """A connection for one action. None outlives its action, so any thread may use a project.

    Without `waiting`, another program's lock raises `ProjectBusy` at once.
    """
    _require_recent_sqlite()
    patience_s = _WAIT_FOR_OTHERS_S if waiting else 0
    try:
        with closing(sqlite3.connect(address_of(path.absolute()), timeout=patience_s, uri=True)) as connection:
            connection.execute("PRAGMA trusted_schema = OFF")
            connection.execute("PRAGMA fullfsync = ON")
            yield Database(connection, strict=True, execute_plugins=False)
    except sqlite3.ProgrammingError:
        raise
    except sqlite3.DatabaseError as error:
        raise _problem(path, error) from error


@contextmanager
def transaction(path: Path, *, writing: bool, waiting: bool = True) -> Iterator[Database]:
    """All of it happens or none of it, and no other program's change shows halfway."""
    with connected(path, waiting=waiting) as db:
        db.execute("PRAGMA foreign_keys = ON")
        # A writer takes its lock first: two that both began by reading could only fail, not wait.
        db.conn.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
        yield db
        db.conn.commit()


def copy(source: Path, target: Path) -> None:
    """Write a project, as its last finished action left it, to a new file."""
    with transaction(source, writing=False) as original:
        # Reading takes the lock, for which a copy would wait forever.
        original.execute("SELECT count(*) FROM sqlite_master")
        target.touch(exist_ok=False)
        with connected(target) as duplicate:
            original.conn.backup(duplicate.conn)


def address_of(path: PurePath) -> str:
    """The URI of a file that must exist. SQLite takes no host, so a Windows share's server is part of the path."""
    location = path.as_uri().removeprefix("file://")
    is_share = not location.startswith("/")
    return f"file:////{location}?mode=rw" if is_share else f"file://{location}?mode=rw"


def _require_recent_sqlite() -> None:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        raise FileProblem(
            f"Projects need SQLite {'.'.join(map(str, _OLDEST_SQLITE))} or newer, and this Python has "
            f"{sqlite3.sqlite_version}. Install a newer Python. Workbooks and CSV files work all the same."
        )


def _problem(path: Path, error: sqlite3.DatabaseError) -> FileProblem:
    code = getattr(error, "sqlite_errorcode", 0) & _PRIMARY_CODE
    if code == sqlite3.SQLITE_BUSY:
        return ProjectBusy(f"{path} is being written by another program. Try again in a moment.")
    if code == sqlite3.SQLITE_CORRUPT or str(error).startswith(("no such table", "no such column")):
        log.record(f"{path} is damaged: {error}")
        return FileProblem(f"{path} {DAMAGED}.")
    reason = _REASONS.get(code, f"cannot be used, and was left as it is ({error})")
    return FileProblem(f"{path} {reason}.")

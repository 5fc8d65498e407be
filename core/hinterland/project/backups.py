"""Dated copies of projects, in the user's data folder.

Each project has a folder there, which is named after its path. A copy's name holds all that is known about it.
"""

import os
import shutil
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import Enum
from hashlib import sha256
from pathlib import Path

from hinterland import files, log
from hinterland.files import FileProblem, explained
from hinterland.folders import data_folder
from hinterland.overwriting import Remark, name_for_kept, tell_of_kept
from hinterland.project import database
from hinterland.project.placing import place_new, place_over

MOST_PER_PROJECT = 10
MOST_BYTES = 500_000_000
"""Of the backups of all projects together."""

_PATH_FILE = "project.txt"
_TIME_FORMAT = "%Y%m%dT%H%M%S%f"
_DIGEST_LENGTH = 16


class Occasion(Enum):
    OPENING = "On opening"
    UPGRADE = "Before an upgrade"
    IMPORT = "Before an import"
    DELETION = "Before a deletion"
    RESTORE = "Before a restore"


@dataclass(frozen=True)
class Backup:
    file: Path
    made: datetime
    occasion: Occasion
    state: str
    """It is the same for two copies only if the project did not change between them."""
    size_bytes: int


def back_up(project: Path, occasion: Occasion) -> Path:
    """Copy the project as its last finished action left it, and return the copy.

    If the newest backup is just that, it serves again. It is then named after this occasion, by which the user will
    look for it, unless this is a mere opening.
    """
    folder = _folder_of(project)
    with explained("write", folder):
        state = _state_of(project)
        earlier = backups_of(project)
        file = folder / f"{datetime.now(UTC):{_TIME_FORMAT}} {occasion.name.lower()} {state}.hinterland"
        if earlier and earlier[0].state == state:
            with suppress(FileNotFoundError):  # Another process has just renamed it.
                return earlier[0].file if occasion is Occasion.OPENING else earlier[0].file.replace(file)
        with files.drafts_for([file]) as (draft,):
            (folder / _PATH_FILE).write_bytes(os.fsencode(project.resolve()))
            database.copy(project, draft)
            draft.chmod(stat.S_IRUSR | stat.S_IWUSR)  # The project's own folder may keep others out.
            place_new(draft, file)
        _prune(project, newest=file)
    return file


def try_to_back_up(project: Path, occasion: Occasion, remark: Remark = lambda text: None) -> None:
    """For occasions on which nothing is lost without the backup, so that the work may go on."""
    try:
        back_up(project, occasion)
    except FileProblem as problem:
        log.record(f"No backup of {project}: {problem}")
        remark(f"No backup could be made. {problem}")


def back_up_or_keep(project: Path, occasion: Occasion, remark: Remark) -> None:
    """For occasions that lose rows. If the folder of backups cannot take the copy, it goes beside the project."""
    try:
        back_up(project, occasion)
    except FileProblem:
        tell_of_kept(project, _copy_beside(project), remark)


@contextmanager
def keeping_beside(project: Path, remark: Remark) -> Iterator[None]:
    """Make a copy that stays until the user deletes it, unless the change in the block comes to nothing."""
    kept = _copy_beside(project)
    try:
        yield
    except Exception:
        files.discard(kept)
        raise
    tell_of_kept(project, kept, remark)


def _copy_beside(project: Path) -> Path:
    with files.drafts_for([project]) as (draft,):
        database.copy(project, draft)
        shutil.copymode(project, draft)
        kept = name_for_kept(project)
        place_new(draft, kept)
    return kept


def restore(project: Path, backup: Backup, remark: Remark) -> None:
    """Put a backup in the project's place. What was there, sound or not, is kept beside it."""
    with files.drafts_for([project]) as (draft,):
        database.copy(backup.file, draft)
        with database.transaction(draft, writing=True) as db:
            # Another window must see that all has changed, so the revisions leap beyond any that it can know.
            db.execute("UPDATE project_datasets SET revision = revision + ?", [int(time.time())])
        if project.exists():
            try_to_back_up(project, Occasion.RESTORE)
        place_over(draft, project, remark)


def backups_of(project: Path) -> list[Backup]:
    """The newest comes first."""
    return _newest_first(_folder_of(project).glob("*.hinterland"))


def is_same_as_project(backup: Backup, project: Path) -> bool:
    """Whether restoring it would change nothing."""
    try:
        return backup.state == _state_of(project)
    except (FileProblem, OSError):
        return False


def projects_with_backups() -> list[Path]:
    """The one with the newest backup comes first. A project may since have been damaged or deleted."""
    projects = []
    for folder in dict.fromkeys(backup.file.parent for backup in _all_backups()):
        with suppress(OSError):
            projects.append(Path(os.fsdecode((folder / _PATH_FILE).read_bytes())))
    return projects


def hand_over(old: Path, new: Path) -> None:
    """Let the backups follow a project that has moved."""
    with suppress(OSError):
        for backup in backups_of(old):
            _folder_of(new).mkdir(exist_ok=True)
            (_folder_of(new) / _PATH_FILE).write_bytes(os.fsencode(new.resolve()))
            backup.file.replace(_folder_of(new) / backup.file.name)
        forget(old)


def forget(project: Path) -> None:
    shutil.rmtree(_folder_of(project), ignore_errors=True)


def _root() -> Path:
    return data_folder() / "backups"


def _folder_of(project: Path) -> Path:
    return _root() / _digest(os.path.normcase(project.resolve()))


def _digest(text: str) -> str:
    return sha256(os.fsencode(text)).hexdigest()[:_DIGEST_LENGTH]


def _state_of(project: Path) -> str:
    """The revisions count too, since some drives give the time of a change only to two seconds."""
    with database.transaction(project, writing=False) as db:
        revisions = db.execute("SELECT id, revision FROM project_datasets").fetchall()
        status = project.stat()
    return _digest(f"{status.st_size} {status.st_mtime_ns} {revisions}")


def _all_backups() -> list[Backup]:
    return _newest_first(_root().glob("*/*.hinterland"))


def _newest_first(paths: Iterator[Path]) -> list[Backup]:
    found = []
    for path in paths:
        with suppress(OSError, ValueError, KeyError):  # It is not ours, or another process has just pruned it.
            stamp, occasion, state = path.stem.split()
            made = datetime.strptime(stamp, _TIME_FORMAT).replace(tzinfo=UTC)
            found.append(Backup(path, made, Occasion[occasion.upper()], state, path.stat().st_size))
    return sorted(found, key=lambda backup: backup.made, reverse=True)


def _prune(project: Path, newest: Path) -> None:
    """Delete the oldest copies beyond the limits. Each project's last copy goes only when no others are left."""
    for backup in backups_of(project)[MOST_PER_PROJECT:]:
        if backup.file != newest:
            files.discard(backup.file)
    remaining = _all_backups()
    total_bytes = sum(backup.size_bytes for backup in remaining)
    last_copies = {backup.file.parent: backup for backup in reversed(remaining)}
    for backup in sorted(remaining, key=lambda one: (one is last_copies[one.file.parent], one.made)):
        if total_bytes > MOST_BYTES and backup.file != newest:
            files.discard(backup.file)
            total_bytes -= backup.size_bytes

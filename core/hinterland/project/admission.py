"""What is checked before a file is used as a project, and the upgrade of an older one."""

import os
import shutil
from itertools import count
from pathlib import Path

from sqlite_utils import Database

from hinterland import files
from hinterland.files import FileProblem, explained
from hinterland.project import backups
from hinterland.project.database import DAMAGED, connected, transaction
from hinterland.project.migrations import APPLICATION_ID, migrations


def admit(path: Path) -> None:
    """Refuse, untouched, what is not a sound project of a known format; upgrade an old one after a backup."""
    with explained("read", path):
        files.require_access(path, os.R_OK)
        if path.is_dir():
            raise FileProblem(f"{path} is a folder, not a Hinterland project.")
    with transaction(path, writing=False) as db:
        if _pragma(db, "application_id") != APPLICATION_ID:
            raise FileProblem(f"{path} is not a Hinterland project.")
        if db.execute("SELECT 1 FROM sqlite_master WHERE type IN ('trigger', 'view')").fetchone():
            raise FileProblem(f"{path} holds triggers or views that Hinterland did not make and will not run.")
        if _is_cut_short(path, db):
            raise FileProblem(f"{path} {DAMAGED}. Its end is missing.")
    with connected(path) as db:
        applied = migrations.applied(db)
        version = max(len(applied), _pragma(db, "user_version"))
        with Database(memory=True) as blank:
            known = [step.name for step in migrations.pending(blank)]
        if version > len(known) or any(step.name not in known for step in applied):
            raise FileProblem(f"{path} was saved by a newer version of Hinterland. Update to open it.")
        if not applied or db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise FileProblem(f"{path} {DAMAGED}.")
    if len(applied) < len(known):
        _keep_for_older_version(path, version)
        backups.try_to_back_up(path, backups.Occasion.UPGRADE)
        upgrade(path)


def upgrade(path: Path) -> None:
    with connected(path) as db:
        migrations.apply(db)
        db.execute(f"PRAGMA user_version = {len(migrations.applied(db))}")


def _pragma(db: Database, name: str) -> int:
    return int(db.execute(f"PRAGMA {name}").fetchone()[0])


def _is_cut_short(path: Path, db: Database) -> bool:
    """SQLite itself reads the missing end of the last page as zeros."""
    with explained("read", path):
        return path.stat().st_size < _pragma(db, "page_count") * _pragma(db, "page_size")


def _keep_for_older_version(path: Path, version: int) -> None:
    """This copy stays for good, unlike the dated backups."""
    names = (f"{path.name}.format-{version}{f'-{n}' if n > 1 else ''}.backup" for n in count(1))
    copy = next(candidate for candidate in map(path.with_name, names) if not candidate.exists())
    with files.drafts_for([copy]) as (draft,), transaction(path, writing=True):
        shutil.copyfile(path, draft)
        files.flush(draft)
        files.rename(draft, copy)

"""Where projects are: the recent ones, and drafts that have not been given a place yet."""

import os
from pathlib import Path

from hinterland.files import discard, explained
from hinterland.folders import data_folder
from hinterland.project import backups
from hinterland.project.store import SUFFIX
from hinterland.tables.editing import fresh_name
from hinterland_desktop.dialogs import preferences

_RECENT = "files/recent"
_MOST_RECENT = 8


def recent_projects() -> list[Path]:
    stored = preferences().value(_RECENT, [], list)
    assert isinstance(stored, list)
    # Unlike Path.is_file, this takes a closed folder or a lost network drive for a plain no.
    return [Path(name) for name in stored if os.path.isfile(name)]  # noqa: PTH113


def remember(project: Path) -> None:
    paths = dict.fromkeys([project.absolute(), *recent_projects()])
    preferences().setValue(_RECENT, [str(path) for path in paths][:_MOST_RECENT])


def drafts_folder() -> Path:
    return data_folder() / "drafts"


def is_draft(project: Path) -> bool:
    return project.parent == drafts_folder()


def new_draft(name: str) -> Path:
    """Every change is saved at once, so even a project that the user has not named yet needs a file."""
    with explained("read", drafts_folder()):
        taken = [path.stem for path in drafts_folder().glob(f"*{SUFFIX}")]
    return drafts_folder() / f"{fresh_name(name, taken)}{SUFFIX}"


def remove_draft(draft: Path) -> None:
    """Its backups go too, or the next draft of this name would inherit them."""
    discard(draft)
    backups.forget(draft)

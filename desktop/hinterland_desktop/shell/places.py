"""Where projects are: the recent ones, and drafts that have not been given a place yet."""

from pathlib import Path

import platformdirs

from hinterland.project.store import SUFFIX
from hinterland.tables.editing import fresh_name
from hinterland_desktop.dialogs import preferences

_RECENT, _MOST_RECENT = "files/recent", 8


def recent_projects() -> list[Path]:
    stored = preferences().value(_RECENT, [], list)
    assert isinstance(stored, list)
    return [path for name in stored if (path := Path(name)).is_file()]


def remember(project: Path) -> None:
    paths = dict.fromkeys([project.absolute(), *recent_projects()])
    preferences().setValue(_RECENT, [str(path) for path in paths][:_MOST_RECENT])


def drafts_folder() -> Path:
    return platformdirs.user_data_path("hinterland", appauthor=False) / "drafts"


def is_draft(project: Path) -> bool:
    return project.parent == drafts_folder()


def new_draft(name: str) -> Path:
    """Every change is saved at once, so even a project that the user has not named yet needs a file."""
    return drafts_folder() / f"{fresh_name(name, (path.stem for path in drafts_folder().glob(f'*{SUFFIX}')))}{SUFFIX}"

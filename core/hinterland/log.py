"""The log file, and what a user is told of an error that nobody expected."""

import platform
import traceback
from contextlib import suppress
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from hinterland.folders import log_folder

_MOST_BYTES = 1_000_000


def log_file() -> Path:
    return log_folder() / "hinterland.log"


def record(text: str) -> bool:
    """Add an entry, and tell whether that worked. The file is open only meanwhile, since processes share it."""
    path = log_file()
    with suppress(OSError):
        if path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_name(f"{path.name}.1"))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {text.rstrip()}\n")
    except OSError:
        return False
    return True


def report_unexpected(error: BaseException, doing: str) -> str:
    """Log an error with its traceback, and return the message for the user. `doing` follows the word "while"."""
    versions = f"Hinterland {version('hinterland')}, Python {platform.python_version()}, {platform.platform()}"
    if record(f"Unexpected error while {doing} ({versions})\n{details_of(error)}"):
        where = f"The details are in the log, {log_file()}. Please send it along if you report this."
    else:
        where = f"The details could not be written to the log, {log_file()}."
    if isinstance(error, MemoryError):
        what = f"The computer ran out of memory while {doing}."
    else:
        what = f"Something unexpected went wrong while {doing} ({_in_brief(error)})."
    return f"{what}\n\nYour project is safe: each change is saved whole or not at all.\n\n{where}"


def details_of(error: BaseException) -> str:
    return "".join(traceback.format_exception(error))


def _in_brief(error: BaseException) -> str:
    first_line, _, _ = str(error).partition("\n")
    return f"{type(error).__name__}: {first_line}" if first_line else type(error).__name__

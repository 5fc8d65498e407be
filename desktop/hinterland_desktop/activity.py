"""What the window was doing when an error arose. It travels with the error as a note, which the log shows too."""

from collections.abc import Iterator
from contextlib import contextmanager

_LEAD = "It happened while "
_UNKNOWN = "updating the window"


@contextmanager
def doing(words: str) -> Iterator[None]:
    """`words` follow "while", such as "saving". Without any, nothing is noted."""
    try:
        yield
    except Exception as error:
        if words:
            error.add_note(_LEAD + words)
        raise


def carrying_out(command: str) -> str:
    """The words for a menu item or button with this text."""
    name = command.removesuffix("…")
    return f'carrying out "{name}"'


def during(error: BaseException) -> str:
    """The outermost activity, which is the one that the user asked for."""
    notes = [note.removeprefix(_LEAD) for note in getattr(error, "__notes__", ()) if note.startswith(_LEAD)]
    return notes[-1] if notes else _UNKNOWN

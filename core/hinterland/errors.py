"""The errors that a person can act on. Anything else that is raised is a bug."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

_MOST_FAULTS_IN_A_MESSAGE = 200
_LONGEST_QUOTE = 60


class HinterlandError(Exception):
    """Something is wrong with the input, a file or the request; the message says what to do."""


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong with the input, and where it is."""

    table: str
    message: str
    source: str = ""
    """The file and sheet that the table came from."""
    row: int | None = None
    """The row as a spreadsheet numbers it: the header is row 1."""
    column: str | None = None

    def __str__(self) -> str:
        place = [self.source or f"table {self.table}"]
        if self.row is not None:
            place.append(f"row {self.row}")
        if self.column is not None:
            place.append(f"column {self.column}")
        return f"{', '.join(place)}: {self.message}"


class BadInput(HinterlandError):
    """The tables cannot be planned with. `faults` holds every problem, not only the first."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        lines = [str(fault) for fault in self.faults[:_MOST_FAULTS_IN_A_MESSAGE]]
        if len(self.faults) > len(lines):
            lines.append(f"... and {len(self.faults) - len(lines):,} more")
        if len(lines) > 1:
            lines.insert(0, f"The input has {len(self.faults):,} problems:")
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type["BadInput"], tuple[object]]:
        return BadInput, (self.faults,)


class Stopped(HinterlandError):
    """The work was stopped on request before it had a result, and changed nothing."""


def quote(value: object) -> str:
    """A person's text inside a message: in quotes, on one line, and cut if it is long."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[: _LONGEST_QUOTE + 1])
    return f'"{text[:_LONGEST_QUOTE]}..."' if len(text) > _LONGEST_QUOTE else f'"{text}"'


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A suggestion to append to a message, or nothing if no known name is close."""
    by_folded = {other.casefold(): other for other in known}
    close = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.7)
    return f" (did you mean {quote(by_folded[close[0]])}?)" if close else ""


def unknown(what: str, name: str, known: Iterable[str]) -> HinterlandError:
    """The error for a name that is not among a short list of choices."""
    names = list(known)
    choices = f"choose from {', '.join(names)}" if names else "there is none"
    return HinterlandError(f"There is no {what} {quote(name)}{did_you_mean(name, names)}; {choices}.")

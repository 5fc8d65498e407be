"""How a command ends that cannot go on: with a message and an exit code, never with a traceback."""

import json
import sys
from contextlib import suppress
from typing import Any

import click

from hinterland import log
from hinterland.cli.terminal import plain
from hinterland.errors import BadInput
from hinterland.files import as_problem

BAD_INPUT = 2
UNEXPECTED = 3

_WINDOWS_ERROR_ICON = 0x10


def report(error: Exception, command: str, *, as_json: bool) -> int:
    """Tell the user what went wrong, and return the exit code."""
    problem = as_problem(error)
    if problem is None:
        message = log.report_unexpected(error, f'running "hinterland {command}"')
        about: dict[str, Any] = {"faults": [], "log": str(log.log_file())}
    else:
        message = str(problem)
        faults = problem.faults if isinstance(problem, BadInput) else ()
        about = {"faults": [vars(fault) for fault in faults]}
    with suppress(OSError):  # The output may itself go to the disk that is full.
        _show(message)
        if as_json:
            click.echo(json.dumps({"error": message, **about}))
    return UNEXPECTED if problem is None else BAD_INPUT


def _show(message: str) -> None:
    """A program that was started from its icon has no terminal to print to."""
    if sys.stderr is not None:
        click.echo(plain(message), err=True)
        return
    log.record(message)
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, "Hinterland", _WINDOWS_ERROR_ICON)

"""The expansion of arguments that a shell does elsewhere, and that Windows leaves to each program."""

# Path would tidy arguments that are no paths, such as dates with slashes.
# ruff: noqa: PTH111, PTH207

import glob
import os
from collections.abc import Iterable


def expanded(arguments: Iterable[str]) -> list[str]:
    """Only * and ? are wildcards. Brackets are part of a name, as in "Plan [2].hinterland"."""
    result = []
    for argument in arguments:
        name = argument if os.path.lexists(argument) else os.path.expandvars(os.path.expanduser(argument))
        is_pattern = "*" in name or "?" in name
        matches = sorted(glob.glob(name.replace("[", "[[]"), recursive=True)) if is_pattern else []
        result += matches or [name]
    return result

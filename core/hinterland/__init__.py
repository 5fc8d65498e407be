"""Hinterland: planning for intermodal freight.

The names in `__all__` are the whole public interface; every submodule is private and may change.
They are imported on first use, which keeps `hinterland --help` quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from hinterland.errors import BadInput, HinterlandError

if TYPE_CHECKING:
    from hinterland.api import Progress, Result, Table, check, example, load, save, solve, table

__all__ = [
    "BadInput",
    "HinterlandError",
    "Progress",
    "Result",
    "Table",
    "check",
    "example",
    "load",
    "save",
    "solve",
    "table",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'hinterland' has no attribute {name!r}")
    return getattr(import_module("hinterland.api"), name)

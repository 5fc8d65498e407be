"""What a planner tells the import about the files that people keep."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module

from hinterland.exchange.guessing.draft import Draft
from hinterland.exchange.guessing.layout import Layout
from hinterland.planners.planner import AnyPlanner


def _nothing_more(draft: Draft) -> None:
    """Each layout has created all that its rows imply."""


@dataclass(frozen=True)
class OwnFiles:
    layouts: Sequence[Layout]
    """In the order in which their sheets go in: each after those that it refers to. The shared ones come first."""
    complete: Callable[[Draft], None] = _nothing_more
    """Creates what the sheets imply together, once all are in."""


def own_files_of(planner: AnyPlanner) -> OwnFiles:
    """From the planner's module `own_files`, which is imported only now since only guessing needs it."""
    package = type(planner).__module__.rpartition(".")[0]
    found: OwnFiles = import_module(f"{package}.own_files").OWN_FILES
    return found

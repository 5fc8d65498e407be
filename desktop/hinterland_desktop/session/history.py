"""Undo and redo.

A step writes to the project file, which can fail. So, unlike in a QUndoStack, the history moves only
after the step has succeeded.
"""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Step:
    label: str
    redo: Callable[[], object]
    undo: Callable[[], object]


class History:
    def __init__(self) -> None:
        self.done: list[Step] = []
        self.undone: list[Step] = []

    def perform(self, step: Step) -> None:
        step.redo()
        self.record(step)

    def record(self, step: Step) -> None:
        """For a step that has been done already."""
        self.done.append(step)
        self.undone.clear()

    def merge(self, count: int, label: str) -> None:
        """Make the last steps one."""
        steps = self.done[len(self.done) - count :]
        if steps:
            self.done[-count:] = [
                Step(label, lambda: [s.redo() for s in steps], lambda: [s.undo() for s in reversed(steps)])
            ]

    def undo(self) -> None:
        if self.done:
            self.done[-1].undo()
            self.undone.append(self.done.pop())

    def redo(self) -> None:
        if self.undone:
            self.undone[-1].redo()
            self.done.append(self.undone.pop())

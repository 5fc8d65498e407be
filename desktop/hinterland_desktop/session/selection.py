"""What is selected, shared by all views."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QObject, Signal


class Selection(QObject):
    """Things by table and name.

    The user selects one or more things of one table, which is then in `focus`. Things of other tables stay selected
    beside them, so that a view can show a shipment on its service, but commands act only on those in focus.
    """

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._names: dict[str, tuple[str, ...]] = {}
        self.focus: tuple[str, str] | None = None
        """The table and name that were chosen last."""

    def __getitem__(self, table: str) -> str:
        """The thing of this table that was selected last, or an empty name."""
        names = self.all_of(table)
        return names[-1] if names else ""

    def all_of(self, table: str) -> tuple[str, ...]:
        """What views highlight, in the order in which it was selected."""
        return self._names.get(table, ())

    def chosen(self, table: str) -> tuple[str, ...]:
        """What commands act on: the same, but nothing if the user has since selected a thing of another table."""
        return self.all_of(table) if self.focus and self.focus[0] == table else ()

    def keep(self, topic: str, value: str) -> None:
        """Share a choice between views, such as the day, without turning the focus to it."""
        if self[topic] != value:
            self._names[topic] = _as_names(value)
            self.changed.emit()

    def choose(self, table: str, name: str, **along: str) -> None:
        """Select a thing, and with it things of other tables. An empty name selects none."""
        self.choose_all(table, _as_names(name), **along)

    def choose_all(self, table: str, names: Sequence[str], **along: str) -> None:
        """The same for several things, of which the last is the one that views turn to."""
        selected = {**self._names, **{other: _as_names(name) for other, name in along.items()}, table: tuple(names)}
        focus = (table, names[-1]) if names else None
        if (selected, focus) != (self._names, self.focus):
            self._names = selected
            self.focus = focus
            self.changed.emit()

    def forget(self, tables: Collection[str]) -> None:
        """Select nothing of these tables any more."""
        if any(map(self.all_of, tables)):
            self._names = {table: names for table, names in self._names.items() if table not in tables}
            if self.focus and self.focus[0] in tables:
                self.focus = None
            self.changed.emit()


def _as_names(name: str) -> tuple[str, ...]:
    return (name,) if name else ()

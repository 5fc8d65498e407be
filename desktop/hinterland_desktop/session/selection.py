"""What is selected, shared by all views."""

from PySide6.QtCore import QObject, Signal


class Selection(QObject):
    """At most one thing per table, by name: a shipment and a service can be selected together."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._names: dict[str, str] = {}
        self.focus: tuple[str, str] | None = None
        """The table and name that were chosen last."""

    def __getitem__(self, table: str) -> str:
        return self._names.get(table, "")

    def keep(self, topic: str, value: str) -> None:
        """Share a choice between views, such as the day, without turning the inspector to it."""
        if self[topic] != value:
            self._names[topic] = value
            self.changed.emit()

    def choose(self, table: str, name: str, **along: str) -> None:
        """Select a thing, and with it things of other tables. An empty name selects none."""
        names = {**self._names, **along, table: name}
        focus = (table, name) if name else None
        if (names, focus) != (self._names, self.focus):
            self._names = names
            self.focus = focus
            self.changed.emit()

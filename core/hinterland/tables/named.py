"""From names to row numbers."""

from hinterland.tables.arrays import Ints, Texts, look_up, numbering
from hinterland.tables.table import Table


class Named:
    """The rows of a table, known by the names in its key."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.names: Texts = table[table.spec.key[0]]
        self.numbers = numbering(self.names.tolist())

    def __len__(self) -> int:
        return len(self.names)

    def find(self, names: Texts) -> Ints:
        return look_up(names, self.numbers)

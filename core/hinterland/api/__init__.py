"""What scripts, the command line and the window can do, in terms of all planners."""

from hinterland.api.planning import check, example, solve
from hinterland.api.storage import load, save, table
from hinterland.planners.result import Result
from hinterland.solving.budget import Progress
from hinterland.tables.table import Table

__all__ = ["Progress", "Result", "Table", "check", "example", "load", "save", "solve", "table"]

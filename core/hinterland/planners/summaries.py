"""The parts of a report that are the same for every planner."""

from collections import Counter
from collections.abc import Mapping

from hinterland.planners.result import Result
from hinterland.tables.cells import canonical
from hinterland.tables.report import Figure, Listing, Style, headed
from hinterland.tables.table import Table

NOTE = "Note"
"""The label of the figure that says what really ran."""


def money_terms(result: Result, labels: Mapping[str, str], total: str) -> list[Figure]:
    terms = [Figure(label, result.terms[name], Style.MONEY) for name, label in labels.items()]
    return [*terms, Figure(total, result.objective, Style.MONEY, strong=True)]


def against_best(result: Result) -> list[Figure]:
    if result.bound is None:
        return [Figure("Proven bound", None, note="The method auto proves one, for the input that it solved.")]
    return [
        Figure("Proven bound", result.bound, Style.MONEY, "no plan that keeps the same locks is better"),
        Figure("Gap", result.gap, Style.SHARE, "at most this much is left to gain", strong=True),
    ]


def about_plan(result: Result) -> list[Figure]:
    notes = [Figure(NOTE, None, note=result.details["note"])] if "note" in result.details else []
    return [
        *notes,
        Figure("Broken rules", float(len(result.violations)), Style.COUNT),
        Figure("Method", result.method, note=f"ran for {result.seconds:,.0f} s" if result.method else "checked only"),
    ]


def rows_that_differ(one: Table, other: Table) -> Listing:
    """The rows of a plan table that only one of two plans has, whether locked or not."""
    columns = [column for column in one.spec.columns if column.name != "locked"]
    a, b = (
        Counter(tuple(canonical(row[column.name]) for column in columns) for row in table.with_defaults().rows())
        for table in (one, other)
    )
    rows = [(side, *row) for side, only in (("A", a - b), ("B", b - a)) for row in only.elements()]
    styles = headed(Style.TEXT, "Only in", *(column.heading for column in columns))
    return Listing.of(f"{one.spec.label} that differ", styles, sorted(rows, key=lambda row: row[1:]))

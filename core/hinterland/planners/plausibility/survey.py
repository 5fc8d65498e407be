"""All the checks, in the order in which a person should read their warnings."""

from collections.abc import Iterator

from hinterland.planners.plausibility.coordinates import Sites
from hinterland.planners.plausibility.expectations import Expectations
from hinterland.planners.plausibility.names import name_warnings
from hinterland.planners.plausibility.units import unit_warnings
from hinterland.planners.plausibility.years import year_warnings
from hinterland.planners.verdict import Finding
from hinterland.tables.table import Tables

MISSING = "missing"
"""The rule of a warning about an empty table."""


def table_warnings(tables: Tables, expected: Expectations) -> Iterator[Finding]:
    """`tables` are all of one planner's input tables."""
    for name, message in expected.needed.items():
        if not len(tables[name]):
            yield Finding(MISSING, name, None, message)
    yield from unit_warnings(tables, expected.ranges)
    yield from Sites(tables["locations"]).warnings()
    yield from year_warnings(tables)
    yield from name_warnings(tables, expected)
    for check in expected.checks:
        yield from check(tables)

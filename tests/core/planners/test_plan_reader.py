from dataclasses import replace

from hinterland.planners.plan_reader import UNKNOWN, PlanReader
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland.tables.table import Table

STOPS = TableSpec(
    "stops",
    "Stops",
    "A plan table for these tests.",
    (
        Column("yard", "Yard", ""),
        Column("via", "Via", "", optional=True),
        Column("wagons", "Wagons", "", Kind.WHOLE),
    ),
    key=("yard",),
)
YARDS = {"Basel": 0, "Olten": 1}


def found(reader):
    return [(finding.rule, finding.row, finding.message) for finding in reader.findings]


def test_unknown_and_missing_names_are_refused_but_an_optional_one_may_be_empty():
    reader = PlanReader(Table.of(STOPS, {"yard": ["Olten", "Bern", None], "via": [None, "Basel", "Chur"]}))
    assert reader.numbers("via", YARDS, "yard").tolist() == [UNKNOWN, 0, UNKNOWN]
    assert reader.numbers("yard", YARDS).tolist() == [1, UNKNOWN, UNKNOWN]
    assert reader.usable_rows() == [0]
    assert found(reader) == [
        ("known-name", 3, 'The yard "Bern" is not in the input.'),
        ("known-name", 4, 'The yard "Chur" is not in the input.'),
        ("known-name", 4, "The yard is missing."),
    ]


def test_a_wrong_cell_breaks_the_rule_of_its_column():
    reader = PlanReader(Table.of(STOPS, {"yard": ["Basel", "Olten"], "wagons": [1.5, 2]}))
    reader.check_cells("wagons", "whole-wagons")
    assert reader.usable_rows() == [1]
    assert [(finding.rule, finding.row) for finding in reader.findings] == [("whole-wagons", 2)]


def test_a_required_column_that_is_absent_is_one_finding():
    table = replace(Table.of(STOPS, {"wagons": [1, 2]}), absent=frozenset({"yard"}))
    reader = PlanReader(table)
    reader.numbers("yard", YARDS)
    assert reader.usable_rows() == []
    assert [(finding.rule, finding.row) for finding in reader.findings] == [("known-name", None)]

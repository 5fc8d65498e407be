"""Warnings about the input in the Problems pane, and what they mean for Solve."""

from hinterland.tables.table import Table
from tests.support.cases import edited, shuttle


def without_rows(case, *names):
    return case | {name: Table.of(case[name].spec, {}) for name in names}


def test_an_empty_project_lists_what_is_missing_and_does_not_solve(opened):
    user = opened(without_rows(shuttle(), *shuttle()))
    assert user.window.bench.problems.model.rowCount() == len(shuttle())
    with user.answering("OK") as shown:
        user.click(user.window.toolbar.buttons["Solve"])
    assert "There is no timetable yet" in shown[0]
    assert user.session.document.plan is None


def test_a_timetable_without_shipments_or_wagons_solves(opened):
    user = opened(without_rows(shuttle(), "shipments", "wagon_types"))
    user.solve()
    assert [warning.table for warning in user.session.assessment.result.warnings] == ["wagon_types", "shipments"]


def test_warnings_are_listed_while_the_input_has_faults(opened):
    case = edited(shuttle(), "families", 0, max_weight_kg=1600)
    user = opened(edited(case, "services", 1, departure="2072-01-04T12:00", arrival="2072-01-04T16:00"))
    assessment = user.session.assessment
    assert [(fault.table, fault.row, fault.column) for fault in assessment.faults] == [("services", 3, "departure")]
    assert [warning.rule for warning in assessment.warnings] == ["unit", "year", "year"]
    assert user.window.bench.problems.model.rowCount() == 4

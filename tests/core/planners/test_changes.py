"""Continuing from a plan: what changed is counted and listed, and a change must pay for itself."""

import csv

import pytest

import hinterland
from hinterland.api.plans import with_run
from hinterland.planners.changes import (
    Change,
    ChangeKind,
    Decision,
    change_listing,
    change_printout,
    changes_between,
    counts_of,
)
from hinterland.planners.registry import PLANNERS, SPECS
from hinterland.project.store import Project
from tests.support.horizons import decisions

NO_CHANGE = {"added": 0, "moved": 0, "dropped": 0}
MOVED = Change(ChangeKind.MOVED, "Train 2", "B", "wagon 1", "wagon 4", "Train 1")


def test_decisions_are_matched_by_their_keys():
    before = {"A": Decision("Train 1", "A", 1, "wagon 1"), "B": Decision("Train 1", "B", 1, "wagon 1")}
    before["C"] = Decision("Train 1", "C", 2, "wagon 2")
    after = {"A": before["A"], "B": Decision("Train 2", "B", 4, "wagon 4"), "D": Decision("Train 2", "D", 5, "wagon 5")}
    changes = list(changes_between(before, after))
    assert changes == [
        MOVED,
        Change(ChangeKind.ADDED, "Train 2", "D", after="wagon 5"),
        Change(ChangeKind.DROPPED, "Train 1", "C", before="wagon 2"),
    ]
    assert counts_of([*changes, Change(ChangeKind.FOLLOWS, "Train 2", "A")]) == {"added": 1, "moved": 1, "dropped": 1}


def test_a_move_is_on_the_sheets_of_both_trains():
    printout = change_printout([MOVED], "Train")
    trains = printout.subjects(None)["Train"].tolist()
    sheets = list(printout.sheets(None, trains))
    assert [(sheet.title, sheet.sections[0].listing["What"].tolist()) for sheet in sheets] == [
        ("Changes for Train 1", ["B"]),
        ("Changes for Train 2", ["B"]),
    ]


def test_subjects_are_listed_by_their_numbers():
    changes = [Change(ChangeKind.ADDED, truck, "A") for truck in ("Truck 16", "Truck 4")]
    assert change_listing(changes, "Truck")["Truck"].tolist() == ["Truck 4", "Truck 16"]


@pytest.fixture(params=PLANNERS)
def solved(request, kernels):
    return hinterland.solve(request.param, hinterland.example(request.param), work_limit=0.5)


def test_a_converged_plan_comes_back_unchanged_and_only_a_start_gives_changes(solved):
    """A plan has converged when an update leaves it alone, so the first updates may still fit something in."""
    assert "changes" not in solved.to_json()
    planner = PLANNERS[solved.planner]
    settings = {"change_cost": planner.usual_change_cost(planner.problem(solved.tables))}
    assert settings["change_cost"] > 0
    result = solved
    for _ in range(3):
        start = result
        result = hinterland.solve(planner.name, solved.tables, start=start.plan, work_limit=0.2, settings=settings)
        counts = result.to_json()["changes"]
        gain = planner.lead(result.objective, start.objective)
        assert gain >= settings["change_cost"] * (counts["moved"] + counts["dropped"])
        if counts == NO_CHANGE:
            break
    assert counts == NO_CHANGE and decisions(result.plan) == decisions(start.plan)


def test_the_report_lists_each_change_also_from_a_stored_plan(solved, tmp_path):
    result = hinterland.solve(solved.planner, solved.tables, start={}, work_limit=0.1)
    counts = result.to_json()["changes"]
    assert counts["added"] > 0 and counts["moved"] == counts["dropped"] == 0
    hinterland.save(tmp_path / "Mine.hinterland", result=result)
    project = Project(tmp_path / "Mine.hinterland", SPECS)
    (stored,) = project.plans(project.scenario().id)
    checked = hinterland.check(solved.planner, solved.tables, result.plan)
    hinterland.save(tmp_path / "out", result=with_run(checked, stored.run, stored.fingerprint))
    with (tmp_path / "out" / "report_changes.csv").open(encoding="utf-8-sig", newline="") as file:
        added = [row for row in csv.DictReader(file) if row["Change"] == "Added"]
    assert len(added) == counts["added"] and all(row["After"] and not row["Before"] for row in added)

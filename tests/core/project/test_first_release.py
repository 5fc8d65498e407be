"""A project with plans of all six planners, which commit 0fea0b8 wrote. Never make it again.

The JSON file beside it holds every row and objective as that commit read them.
"""

import json
import shutil
from pathlib import Path

import pytest

import hinterland
from hinterland.api.importing import remembered_recipe
from hinterland.exchange.csv_reading import read_csv
from hinterland.exchange.sheet import sheet_of
from hinterland.planners.registry import PLANNERS, SPECS
from hinterland.project.store import Project
from tests.support.cases import ROOT

PROJECT = ROOT / "tests" / "data" / "six-planners.hinterland"
EXPECTED = json.loads(PROJECT.with_suffix(".json").read_text(encoding="utf-8"))
PLANS = [(scenario, plan) for scenario, held in EXPECTED.items() for plan in held["plans"]]


@pytest.fixture
def project(tmp_path):
    return Project(Path(shutil.copy(PROJECT, tmp_path)), SPECS)


def as_then(tables):
    """The rows in the form of the JSON file. Empty cells are left out, so that a column may be added later."""
    return without_empty_cells(
        json.loads(json.dumps({name: list(table.rows()) for name, table in tables.items()}, default=str))
    )


def without_empty_cells(tables):
    return {
        name: [{column: cell for column, cell in row.items() if cell is not None} for row in rows]
        for name, rows in tables.items()
    }


def test_every_scenario_has_its_tables_and_plans_and_opening_changes_nothing(project):
    assert [scenario.name for scenario in project.scenarios()] == ["Base", "Dear shortage"]
    for scenario in project.scenarios():
        expected = EXPECTED[scenario.name]
        assert as_then(project.read(scenario.id).tables) == without_empty_cells(expected["tables"])
        assert [plan.name for plan in project.plans(scenario.id)] == list(expected["plans"])
    assert len({plan.planner for plan in project.plans(project.scenario().id)}) == 6
    assert set(hinterland.load(project.path)["jobs"]["Kunde"]) == {"Müller & Söhne"}
    assert project.path.read_bytes() == PROJECT.read_bytes()


@pytest.mark.parametrize(("scenario", "name"), PLANS)
def test_a_plan_is_whole_up_to_date_and_worth_the_same(project, scenario, name):
    expected = EXPECTED[scenario]["plans"][name]
    plan = project.plan(project.scenario(scenario).id, name)
    inputs, tables = project.read(plan.scenario).tables, project.read(plan.id).tables
    assert as_then(tables) == without_empty_cells(expected["tables"])
    assert (plan.planner, plan.run.seed) == (expected["planner"], 3)
    assert plan.fingerprint == PLANNERS[plan.planner].fingerprint(inputs)
    checked = hinterland.check(plan.planner, inputs, tables)
    assert (checked.objective, len(checked.violations)) == (pytest.approx(expected["objective"]), 0)


def test_the_matched_columns_are_remembered(project, tmp_path):
    (tmp_path / "places.csv").write_text("Ort,Breite,Laenge,Remark\nBonn,50.7,7.1,\n")
    sheet = sheet_of(read_csv(tmp_path / "places.csv", None), SPECS["locations"], ["Ort", "Breite", "Laenge"])
    recipe = remembered_recipe(project, sheet, SPECS["locations"])
    assert {column: take.heading for column, take in recipe.items()} == {
        "location": "Ort",
        "latitude": "Breite",
        "longitude": "Laenge",
    }

"""What the terminal says of input that has no fault, and yet is not in order."""

from pathlib import Path

import hinterland
from tests.support.cases import edited, shuttle


def test_check_says_what_an_empty_template_lacks(run):
    run("template compositions empty")
    printed = run("check compositions empty")
    assert "the input is incomplete" in printed and "The input is in order" not in printed
    assert "There is no timetable yet" in printed and "There are no shipments yet" in printed


def test_the_cause_comes_before_the_rows_that_it_explains(run):
    hinterland.save("input", edited(shuttle(), "loading_schemes", 3, max_weight_kg=35))
    assert "but see the warnings" in run("check compositions input")
    solved = run("solve compositions input --method greedy --json")
    assert [warning["rule"] for warning in solved["warnings"]] == ["unit", "no-wagon"]


def test_an_import_without_guessing_warns_too(run):
    Path("settings.csv").write_text("setting,value\ndrayage_kms_cost,2\n")
    assert "drayage_km_cost" in run("import settings.csv --into p.hinterland")

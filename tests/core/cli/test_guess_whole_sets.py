"""`import --guess` on complete sets of files: our own examples, and those of the made-up operators."""

import pytest

import hinterland
from hinterland.planners.registry import PLANNERS
from hinterland.tables.cells import canonical
from tests.support import operators


@pytest.mark.parametrize("planner", PLANNERS)
def test_guessing_leaves_our_own_tables_as_they_are(guess, planner):
    example = hinterland.example(planner)
    hinterland.save("example", example)
    guess("example")
    stored = hinterland.load("p.hinterland")
    assert {name: stored[name] for name in example if name != "locations"} == {
        name: table for name, table in example.items() if name != "locations"
    }


@pytest.mark.parametrize(
    "folder", sorted(path for path in operators.OPERATORS.iterdir() if path.is_dir()), ids=lambda path: path.name
)
def test_each_operators_files_need_no_answer_and_can_be_planned(guess, folder):
    expected, review = operators.expected_of(folder), operators.review_of(folder)
    assert [found for found in operators.verdicts(folder, review) if found[2] != operators.RIGHT] == []
    for sheet in (sheet for sheet in review.sheets if sheet.account):
        first = next(sheet.account.incoming.with_defaults().rows())
        for column, value in expected["sheets"][sheet.examined.grid.name].get("first_row", {}).items():
            if column in first:
                assert (
                    first[column] == pytest.approx(value)
                    if isinstance(value, float)
                    else canonical(first[column]) == canonical(value)
                )
    guess(folder)
    assert hinterland.check(expected["planner"], hinterland.load("p.hinterland")).violations == []

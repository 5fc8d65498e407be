"""Cells as spreadsheets put them on the clipboard."""

import pytest

from hinterland.exchange.clipboard import read_pasted
from hinterland.planners.registry import SPECS
from hinterland.tables.parsing import CANONICAL
from hinterland.tables.table import Table

JOBS = SPECS["jobs"]


def pasted(text, columns=JOBS.columns):
    cells = read_pasted(text, Table.of(JOBS, {}), columns, CANONICAL).cells
    return {name: each.to_list() for name, each in cells.items()}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ('"Big" Box\r\n"Open\r\nlast\r\n', ['"Big" Box', '"Open', "last"]),
        ('"Big"\n\n"two\nlines"', ['"Big"', None, "two\nlines"]),
        ('"""Big"" Box"\n""\n="007"\n', ['"Big" Box', None, "007"]),
    ],
)
def test_quotes_are_letters_unless_they_enclose_a_cell_that_needs_them(text, names):
    assert pasted(text) == {"job": names}


def test_ditto_marks_swallow_no_row():
    columns = [JOBS.column("job"), JOBS.column("customer")]
    assert pasted('a\tShop\nb\t"\nc\t"\n', columns) == {"job": ["a", "b", "c"], "customer": ["Shop"] * 3}


def test_a_header_with_one_heading_of_ours_is_no_data():
    assert pasted("Job\tContainer no\tAddress\nJ1\tX1\t#N/A\n") == {
        "job": ["J1"],
        "Container no": ["X1"],
        "Address": ["#N/A"],
    }


def test_a_name_that_is_also_a_heading_makes_no_header():
    assert pasted("first\timport\tShop\tTerminal\nnext\texport\tShop\tHub\n")["job"] == ["first", "next"]

"""What the terminal and the exported summary say of a depot plan."""

import csv

import pytest

import hinterland
from tests.support.depots import tiny


def test_the_terminal_says_when_another_method_planned(run):
    run("example depots in")
    assert "Time ran out: from period" in run("solve depots in --work-limit 0.003")


@pytest.mark.parametrize(("options", "delimiter", "share"), [("", ",", "77.78%"), ("--european", ";", "77,78%")])
def test_a_share_in_the_summary_cannot_be_taken_for_a_count(run, tmp_path, options, delimiter, share):
    hinterland.save(tmp_path / "p.hinterland", result=hinterland.solve("depots", tiny()), name="P")
    run(f"export p.hinterland out --plan P {options}")
    with (tmp_path / "out" / "report_summary.csv").open(encoding="utf-8-sig") as file:
        assert ["Requests", "Served", share, "of 9 requests"] in list(csv.reader(file, delimiter=delimiter))

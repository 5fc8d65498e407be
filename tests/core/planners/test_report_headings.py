"""Programs read the exported reports, so a released sheet keeps its name, and its columns keep their places."""

import csv
import json
from pathlib import Path

import pytest

import hinterland

RELEASED = json.loads(Path(__file__).with_name("released_report_headings.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("planner", RELEASED)
def test_every_released_report_begins_with_its_released_columns(kernels, tmp_path, planner):
    hinterland.save(tmp_path, result=hinterland.solve(planner, hinterland.example(planner), time_limit=0.3))
    for name, released in RELEASED[planner].items():
        with (tmp_path / name).open(encoding="utf-8-sig", newline="") as file:
            assert next(csv.reader(file))[: len(released)] == released, name

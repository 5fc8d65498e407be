"""A built bundle, with nothing of this environment but the folder that HINTERLAND_BUNDLE names."""

import json
import os
import subprocess
from pathlib import Path

import pytest

import hinterland
from hinterland.api.planning import COMPILING
from hinterland.planners.registry import PLANNERS

pytestmark = pytest.mark.skipif("HINTERLAND_BUNDLE" not in os.environ, reason="it needs a built bundle")


@pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)
def test_every_method_solves_and_exports_and_only_the_first_start_compiles(planner, tmp_path):
    program, book = Path(os.environ["HINTERLAND_BUNDLE"]).resolve() / "hinterland", tmp_path / "plan.xlsx"

    def run(folder, *words):
        (place := tmp_path / folder).mkdir(exist_ok=True)
        return subprocess.run(
            [program, *words], cwd=place, env={"HOME": str(tmp_path)}, capture_output=True, text=True, check=True
        )

    def compiled():
        return {file: file.stat().st_mtime_ns for file in tmp_path.rglob("*.nb[ci]")}

    run("first", "example", planner.name, case := tmp_path / "case.hinterland")
    solve = "solve", planner.name, case, "--work-limit", "2", "--json"
    first = run("first", *solve, "--out", book)
    assert COMPILING in first.stderr and (before := compiled())
    checked = hinterland.check(planner.name, hinterland.load(case), hinterland.load(book))
    assert checked.objective == json.loads(first.stdout)["objective"]
    for method in planner.methods:
        fitting = ("--set", "barge_perspective=line") * (method.name == "separate")
        later = run("elsewhere", *solve, "--method", method.name, *fitting)
        assert COMPILING not in later.stderr and "Traceback" not in later.stderr and "Usage" not in later.stderr
    assert compiled() == before

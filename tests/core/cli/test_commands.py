import json
import shutil
import signal
import subprocess
import sys

import pytest

import hinterland
from tests.support.cases import EXAMPLE, TINY, TINY_OPTIMUM, edited, plan, shuttle


@pytest.mark.parametrize("out", ["plan", "plan.xlsx"])
def test_solve_writes_a_plan_that_check_scores_the_same(run, out):
    solved = run(f"solve compositions --json --out {out}", TINY)
    assert {
        "planner",
        "method",
        "status",
        "objective",
        "bound",
        "gap",
        "seconds",
        "terms",
        "violations",
        "warnings",
    } < set(solved)
    assert (solved["status"], round(solved["objective"], 2), solved["gap"]) == ("optimal", TINY_OPTIMUM, 0)
    checked = run(f"check compositions --json --plan {out}", TINY)
    assert (checked["objective"], checked["terms"]) == (solved["objective"], solved["terms"])


def test_a_project_from_import_to_export(run):
    run("import --into p.hinterland", TINY)
    assert run("solve compositions p.hinterland --method greedy --name First --json")["plan"] == "First"
    name = run("solve compositions p.hinterland --start First --json")["plan"]
    assert run("check compositions p.hinterland --json --plan", name)["status"] == "optimal"
    run("export p.hinterland all.xlsx --plan", name)
    assert run("check compositions all.xlsx --plan all.xlsx --json")["objective"] == pytest.approx(
        TINY_OPTIMUM, abs=0.01
    )
    assert 'There is no plan "Firts" (did you mean "First"?)' in run(
        "check compositions p.hinterland --plan Firts", code=2
    )
    assert "no scenario" in run("check compositions p.hinterland --scenario Other", code=2)


def test_a_stored_bound_is_dropped_once_the_input_differs(run):
    run("solve compositions --out p.hinterland --name P", TINY)
    assert run("check compositions p.hinterland --plan P --json")["bound"] is not None
    assert run("check compositions p.hinterland --plan P --set shunt_add_cost=1 --json")["bound"] is None


def test_example_is_the_same_for_the_same_seed(run):
    for line in ("a --seed 3", "b.xlsx --seed 3", "c.hinterland --seed 4"):
        run(f"example compositions {line}")
    assert hinterland.load("a") == hinterland.load("b.xlsx") != hinterland.load("c.hinterland")


def test_a_broken_rule_is_exit_code_1_and_names_its_row(run):
    hinterland.save("case", shuttle())
    hinterland.save("plan", plan("F,main,Flat,1", "heavy,3,main,Flat,1,1"))
    assert "window: loads, row 2: heavy on service 3 is due" in run("check compositions case --plan plan", code=1)


def test_impossible_requirements_are_exit_code_1(run):
    hinterland.save("case", shuttle(wagon_requirements="family,wagon_type,wagons\nF,Pocket,2"))
    result = run("solve compositions case --json --out plan", code=1)
    assert (result["status"], result["objective"], result["violations"][0]["table"]) == (
        "infeasible",
        None,
        "wagon_requirements",
    )


def test_bad_input_is_exit_code_2_and_names_its_cell(run):
    hinterland.save("case.xlsx", edited(shuttle(), "shipments", 1, weight_kg="10 m"))
    assert 'case.xlsx, sheet shipments, row 3, column weight_kg: found "10 m"' in run(
        "solve compositions case.xlsx", code=2
    )
    assert run("check compositions case.xlsx --json", code=2)["faults"][0]["row"] == 3


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve trains case", "no planner"),
        ("solve compositions nowhere", "no such file"),
        ("solve compositions case --set seed", "SETTING=VALUE"),
        ("solve compositions case --set shunt_add_cost=-1", "expected a number from 0"),
        ("solve compositions case --time-limit 0", "--time-limit"),
        ("solve compositions case --start case", "holds no plan"),
        ("solve compositions case --out case/families.csv/plan", "is a file, not a folder"),
        ("solve compositions case.xlsx --out case.xlsx", "would replace the input"),
        ("export case plan.ods", "written as .xlsx"),
        ("import case --into other.xlsx", "not a project"),
    ],
)
def test_bad_usage_is_exit_code_2(run, line, words):
    shutil.copytree(TINY, "case")
    run("export case case.xlsx")
    assert words in run(line, code=2)


def test_names_cannot_steer_the_terminal(run):
    hinterland.save("case", edited(shuttle(), "shipments", 0, shipment="\x1b[2J[bold]", weight_kg=99_000))
    output = run("check compositions case")
    assert "[2J[bold]" in output and "\x1b" not in output


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [(["--help"], ["numpy", "PySide6"]), (["check", "compositions", str(TINY)], ["numba", "PySide6"])],
)
def test_commands_load_only_what_they_need(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "hinterland", *arguments]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "click" in imports and not [name for name in unwanted if f" {name}\n" in imports]


@pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")
def test_ctrl_c_returns_the_best_plan_so_far(kernels):
    command = [sys.executable, "-m", "hinterland", "solve", "compositions", EXAMPLE, "--work-limit", "3600", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=600)
    assert (process.returncode, json.loads(output)["status"]) == (0, "feasible")


def test_the_public_surface_is_small_and_documented():
    assert len(hinterland.__all__) == 11
    assert all(getattr(hinterland, name).__doc__ for name in hinterland.__all__)

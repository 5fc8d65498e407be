import signal
import subprocess
import sys
import time

import openpyxl
import pytest

import hinterland
from hinterland.api.sweeps.design import Sweep, scalable
from hinterland.api.sweeps.logbook import Logbook
from hinterland.planners.registry import PLANNERS, SPECS
from hinterland.project.store import Project
from tests.support.depots import tiny

# Without moves, tiny costs 2,500 for shortage, 120 for waiting and 22 for holding.
SHORTAGE = "--multiply depots.shortage_cost=0,1,2"


@pytest.fixture
def project(run, tmp_path):
    hinterland.save(tmp_path / "p.hinterland", tiny())
    return Project(tmp_path / "p.hinterland", SPECS)


def plans(project):
    return {(scenario.name, plan.name) for scenario in project.scenarios() for plan in project.plans(scenario.id)}


def test_every_combination_is_solved_and_agrees_with_a_solve_by_hand(run):
    hinterland.save("case", tiny())
    runs = run(f"sweep depots case {SHORTAGE} --vary depot_wait_limit=0,none --method none --method auto --json")[
        "runs"
    ]
    assert [tuple(each["varied"].values()) for each in runs] == [
        (wait, factor, method) for wait in (0, None) for factor in (0, 1, 2) for method in ("none", "auto")
    ]
    dear = [row | {"shortage_cost": 2 * row["shortage_cost"]} for row in tiny()["depots"].rows()]
    alone = hinterland.solve(
        "depots", tiny() | {"depots": hinterland.table("depots", dear)}, settings={"depot_wait_limit": 0}
    )
    assert runs[5].keys() == {*alone.to_json(), "varied", "settings"}
    assert (runs[5]["objective"], runs[5]["terms"]) == (alone.objective, alone.terms)
    shortage = [each["terms"]["shortage_cost"] for each in runs[0:6:2]]
    assert shortage == [0, 2500, 5000]


def test_a_sweep_says_which_runs_ignored_a_parameter(run):
    hinterland.save("case", tiny())
    printed = run("sweep depots case --method none --method ap --set ap_need=gross")
    assert "The method none ignores ap_need" in printed and "The method ap ignores" not in printed


@pytest.mark.parametrize(
    ("options", "factors"),
    [
        ("0.5,2", [0.5, 2]),
        ("0.5;2", [0.5, 2]),
        ("0,5;2 --decimal-mark comma", [0.5, 2]),
        ("1,2 --decimal-mark comma", [1, 2]),
        ("1,2; --decimal-mark comma", [1.2]),
    ],
)
def test_lists_follow_the_decimal_mark(run, options, factors):
    hinterland.save("p.hinterland", tiny())
    runs = run(f"sweep depots p.hinterland --method none --json --multiply depots.shortage_cost={options}")["runs"]
    assert [each["varied"]["depots.shortage_cost"] for each in runs] == factors


def test_a_question_and_one_cell_can_be_varied(run):
    hinterland.save("case", tiny())
    options = "--vary demand_percent=-100,0 --vary depots.shortage_cost[Mannheim]=0 --method none"
    runs = run(f"sweep depots case {options} --json")["runs"]
    assert [each["terms"]["shortage_cost"] for each in runs] == [0, 3 * 300]  # Venlo loses three requests.


def test_whole_numbers_are_rounded_half_up():
    sweep = Sweep("depots", multiply={"depot_flows.demand": ["1.5"], "depot_lanes.cost": ["1.1"]})
    tables = sweep.job(tiny(), sweep.combinations[0]).tables
    assert tables["depot_flows"]["demand"].tolist() == [0, 2, 5, 2, 2, 2, 3]
    assert tables["depot_lanes"]["cost"].tolist() == [66, 220, 66]


def test_a_project_keeps_each_run_in_a_scenario_with_its_input(run, project):
    runs = run(f"sweep depots p.hinterland {SHORTAGE} --method none --method ap --json")["runs"]
    assert (len(project.scenarios()), plans(project)) == (3, {(each["scenario"], each["plan"]) for each in runs})
    assert [each["scenario"] == "Base" for each in runs] == [False, False, True, True, False, False]
    for each in runs:
        assert run("check depots p.hinterland --json --plan", each["plan"])["objective"] == each["objective"]
    assert hinterland.load("p.hinterland") == tiny()


def test_the_same_command_repeats_nothing_but_what_was_deleted_added_or_changed(run, project):
    first = run(f"sweep depots p.hinterland {SHORTAGE} --json")
    assert run(f"sweep depots p.hinterland {SHORTAGE} --json") == first
    project.take_out(project.plans(project.scenario().id)[0])
    wider = run(f"sweep depots p.hinterland {SHORTAGE},3 --json")["runs"]
    assert (wider[0], wider[2], len(plans(project))) == (first["runs"][0], first["runs"][2], 4)
    hinterland.save("p.hinterland", tiny(depot_lanes="Duisburg,Venlo,1,1"))
    assert run(f"sweep depots p.hinterland {SHORTAGE} --json")["runs"][1]["objective"] != wider[1]["objective"]
    assert len(plans(project)) == 7


def test_discarding_leaves_what_the_user_made(run, project):
    runs = run(f"sweep depots p.hinterland {SHORTAGE} --json")["runs"]
    run("solve depots p.hinterland --name Mine --scenario", runs[0]["scenario"])
    Logbook.latest(project, "depots").discard()
    assert (plans(project), len(project.scenarios())) == ({(runs[0]["scenario"], "Mine")}, 2)
    assert Logbook.latest(project, "depots") is None


def test_out_is_a_workbook_or_a_project_that_resumes(run):
    hinterland.save("case", tiny())
    assert "Shortage cost × 2" in run(f"sweep depots case {SHORTAGE} --method none --out runs.xlsx")
    sheet = list(openpyxl.load_workbook("runs.xlsx")["Report sweep"].values)
    assert [row[:3] for row in sheet[1:]] == [(0, "none", 142), (1, "none", 2642), (2, "none", 5142)]
    command = f"sweep depots case {SHORTAGE} --out new.hinterland --json"
    assert run(command) == run(command)


def test_a_run_without_a_plan_does_not_end_the_sweep(run):
    hinterland.save("b.hinterland", hinterland.example("barges"))
    command = "sweep barges b.hinterland --method separate --method auto --time-limit 0.3 --json"
    refused, solved = run(command, code=1)["runs"]
    assert (refused["status"], refused["objective"], solved["violations"]) == ("infeasible", None, [])
    assert "line" in refused["violations"][0]["message"] and run(command, code=1)["runs"] == [refused, solved]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--vary depot_wait_limt=1", 'did you mean "depot_wait_limit"'),
        ("--vary depot_wait_limit=1,soon", '"soon"'),
        ("--vary depot_wait_limit=", "gives no values"),
        ("--multiply depots.depot=2", "no column of numbers"),
        ("--multiply depots.holding_cost=-1", "-1"),
        ("--multiply depot_lanes.travel_periods=1,1e10", "Travel"),
        ("--vary depots.holding_cost[Venloo]=1", 'did you mean "Venlo"'),
        ("--method best", "no method"),
        ("--set seed=1", "no setting or parameter"),
        ("--out runs.xls", "written as .xlsx"),
    ],
)
def test_a_mistake_is_named_before_anything_is_solved(run, project, options, words):
    assert words in run(f"sweep depots p.hinterland {options}", code=2)
    assert plans(project) == set()


@pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)
def test_every_planner_can_be_swept(run, planner):
    hinterland.save("p.hinterland", hinterland.example(planner.name))
    money = next(name for name in scalable(planner) if "cost" in name or name.endswith("km"))
    runs = run(f"sweep {planner.name} p.hinterland --multiply {money}=1,1.5 --time-limit 0.3 --json")["runs"]
    assert run(f"check {planner.name} p.hinterland --json --plan", runs[1]["plan"])["objective"] == runs[1]["objective"]


@pytest.mark.skipif(sys.platform == "win32", reason="it sends signals")
@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
def test_finished_runs_outlive_an_interruption(run, tmp_path, ending):
    hinterland.save("p.hinterland", hinterland.example("compositions"))
    project, seeds = Project(tmp_path / "p.hinterland", SPECS), ",".join(map(str, range(8)))
    command = f"sweep compositions p.hinterland --vary seed={seeds} --time-limit 0.3 --json"
    with subprocess.Popen([sys.executable, "-m", "hinterland", *command.split()], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not plans(project):
            time.sleep(0.02)
        process.send_signal(getattr(signal, ending))
    kept = Logbook.latest(project, "compositions").finished()
    runs = run(command)["runs"]
    assert kept and {number: runs[number] for number in kept} == kept
    assert len(runs) == len(plans(project)) == 8

import json
import threading

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner

import hinterland
from hinterland.api.studies import Study, limits_in, run_study
from hinterland.api.study_reports import note_lines
from hinterland.cli import hinterland as command_line
from hinterland.planners.depots.statistics import in_words, signed_ranks
from tests.support.depots import tiny

pytestmark = pytest.mark.usefixtures("kernels")

# The costs for 30 depots in Table 1 of Ghorpade and Rangaraj.
AP = np.array([12147, 10679, 6118, 10079, 5242, 4845, 10086, 10490, 12278, 11398])
SPL_VA = np.array([11076, 9967, 4817, 9161, 4536, 4690, 7848, 9703, 11027, 9758])
NDH_SP = np.array([11115, 9878, 4907, 8120, 4753, 4572, 8323, 9706, 11135, 10399])


def study(**given):
    return run_study(Study(**given), threading.Event())


def test_table_1_of_the_paper():
    first, second = signed_ranks(AP - SPL_VA), signed_ranks(SPL_VA - NDH_SP)
    assert (AP.sum(), SPL_VA.sum(), NDH_SP.sum()) == (93_362, 82_583, 82_908)
    assert (first["w_plus"], first["p_greater"], second["w_plus"], round(second["p_two_sided"], 4)) == (
        55,
        1 / 1024,
        19,
        0.4316,
    )
    test = first | {"a": "ap", "b": "spl-va", "measure": "move_cost", "mean_a": AP.mean(), "mean_b": SPL_VA.mean()}
    assert in_words(test).startswith(
        "On average the cost of moving is 11.5% lower with spl-va than with ap. That is unlikely"
    )


def test_zeros_are_dropped_and_ties_get_the_normal_distribution():
    assert signed_ranks([0, 0]) == {"n": 0, "w_plus": 0, "p_greater": 1, "p_two_sided": 1}
    # Ranks 1.5, 1.5 and 3: the mean is 3 and the variance 3.5 - 6 / 48.
    assert signed_ranks([0, 1, -1, 2]) == {
        "n": 3,
        "w_plus": 4.5,
        "p_greater": pytest.approx(0.2071, abs=1e-4),
        "p_two_sided": pytest.approx(0.4142, abs=1e-4),
    }


def test_limits_are_ranges_or_lists():
    assert limits_in("1..3, 7,none") == [1, 2, 3, 7, None]
    for text in ("3..1", "1..", "-1", "many"):
        with pytest.raises(hinterland.HinterlandError, match="among the limits"):
            limits_in(text)


def test_noise_is_shared_by_methods_and_limits_but_not_by_replications():
    runs = study(
        sources={"t": hinterland.example("depots")}, methods=["none", "ap"], wait_limits=[1, 2], replications=2, noise=1
    )["runs"]
    demand = [sum(run["terms"][name] for name in ("served", "rejected", "cancelled", "left_waiting")) for run in runs]
    assert demand == [demand[0]] * 4 + [demand[4]] * 4 and demand[0] != demand[4]


def test_the_directions_of_the_paper_hold_on_its_recipe():
    found = study(
        recipe=10, methods=["ndh-mp"], wait_limits=[1, 3], queue_limits=[1, 20], settings={"recipe_speed": 12}
    )
    short, long, _, patient = (run["terms"] for run in found["runs"])
    assert short["rejected"] > long["rejected"] == 0 and short["cancelled"] < long["cancelled"] > patient["cancelled"]
    assert patient["move_cost"] > long["move_cost"]


def test_the_command(tmp_path):
    hinterland.save(tmp_path / "case", tiny())
    words = [
        "study",
        "depots",
        str(tmp_path / "case"),
        "--method",
        "auto",
        "--method",
        "none",
        "--queue-limits",
        "1..2",
    ]
    found = json.loads(CliRunner().invoke(command_line, [*words, "--json", "--out", str(tmp_path / "s.xlsx")]).stdout)
    costs = {run["method"]: run["objective"] for run in found["runs"] if run["queue_limit"] == 2}
    assert costs == {"auto": 1503, "none": 2642}
    assert {(run["replication"], run["wait_limit"]) for run in found["runs"]} == {(1, 1)}
    assert (len(found["tests"]), openpyxl.load_workbook(tmp_path / "s.xlsx").sheetnames) == (
        4,
        ["Report runs", "Report tests"],
    )
    assert "lower with auto than with none" in CliRunner().invoke(command_line, words).stdout
    assert CliRunner().invoke(command_line, [*words, "--recipe", "3"]).exit_code == 2


def test_a_run_that_hits_the_work_limit_says_so_in_the_json_the_terminal_and_the_workbook(tmp_path):
    words = ["study", "depots", "--recipe", "5", "--method", "auto", "--method", "none", "--work-limit", "0.01"]
    written = CliRunner().invoke(command_line, [*words, "--json", "--out", str(tmp_path / "s.xlsx")])
    auto, none = json.loads(written.stdout)["runs"]
    assert auto["note"].startswith("Time ran out: from period") and "note" not in none
    assert f"auto, in 1 of 1 runs: {auto['note']}" in CliRunner().invoke(command_line, words).stdout
    headings, first_run, _ = openpyxl.load_workbook(tmp_path / "s.xlsx")["Report runs"].values
    assert first_run[headings.index("Note")] == auto["note"]


def test_a_parameter_is_said_to_be_ignored_only_if_no_method_of_the_study_reads_it():
    def runs(*methods):
        return study(recipe=3, methods=methods, settings={"ap_need": "gross"})["runs"]

    assert note_lines(runs("ap", "spl-va")) == []
    assert note_lines(runs("spl-va")) == [
        "spl-va, in 1 of 1 runs: The method spl-va ignores ap_need, which is a parameter of ap."
    ]


def test_notes_beyond_the_commonest_are_counted_by_method():
    runs = [{"method": "ap", "note": "Usual."}] * 3 + [{"method": "auto", "note": f"Rare {n}."} for n in range(5)]
    first, *_, last = note_lines([*runs, {"method": "ap"}])
    assert first == "ap, in 3 of 4 runs: Usual."
    assert last.startswith("Further runs have other notes: 2 of auto.")

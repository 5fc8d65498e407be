import csv
from datetime import datetime
from pathlib import Path

import openpyxl

import hinterland
from hinterland.api.exporting import export
from hinterland.tables.stamp import Stamp
from tests.support.cases import edited, plan, shuttle

TRAIN = plan("F,main,Flat,2", "light1,1,main,Flat,2,1;light2,1,main,Flat,2,2")


def summary_of(path):
    """By label, the value and the note."""
    return {label: tuple(rest) for label, *rest in openpyxl.load_workbook(path).worksheets[0].values}


def test_an_export_names_its_plan_and_warns_of_changed_input_and_broken_rules(run):
    hinterland.save("Rhine.hinterland", shuttle() | TRAIN, name="Monday")
    hinterland.save("Rhine.hinterland", edited(shuttle(), "families", 0, max_weight_kg=60_000))
    before = datetime.now().replace(second=0, microsecond=0)
    run("export Rhine.hinterland plan.xlsx --plan Monday")
    figures = summary_of("plan.xlsx")
    assert [figures[label][0] for label in ("Project", "Scenario", "Plan")] == ["Rhine", "Base", "Monday"]
    assert figures["First day"][0] == figures["Last day"][0] == datetime(2027, 1, 4)
    assert before <= figures["Exported"][0] <= datetime.now()
    assert [label for label in figures if label][1:4] == ["Warning", "Changed input", "Broken rule"]
    assert figures["Broken rule"][1].startswith("Service 1 weighs")
    assert "Seed" not in figures

    sheet = openpyxl.load_workbook("plan.xlsx")["Report load list"]
    assert (sheet.oddHeader.left.text, sheet.print_title_rows) == ("&BLoad list", "$1:$1")
    assert "This plan breaks 1 rule. The input has changed" in sheet.oddHeader.right.text
    assert sheet.oddFooter.left.text.startswith("Project: Rhine  ·  Scenario: Base  ·  Plan: Monday  ·  Exported 2")
    assert sheet.oddFooter.right.text == "Page &P of &N"


def test_a_solved_plan_says_how_to_repeat_its_run(run, kernels):
    hinterland.save("case", hinterland.example("depots"))
    run("solve depots case --method ap --set ap_need=gross --seed 7 --work-limit 2 --out plan")
    with Path("plan/report_summary.csv").open(encoding="utf-8") as file:
        figures = {row["Figure"]: row["Value"] or row["Note"] for row in csv.DictReader(file)}
    assert [figures[label] for label in ("Project", "Seed", "Work limit")] == ["case", "7", "2"]
    assert "ap_need=gross" in figures["Parameters"] and "Broken rule" not in figures


def test_long_names_with_ampersands_still_give_a_footer(tmp_path):
    stamp = Stamp("P&O " * 60, time=datetime(2027, 1, 4, 5, 30))
    export(tmp_path / "tables.xlsx", shuttle(), stamp=stamp)
    footer = openpyxl.load_workbook(tmp_path / "tables.xlsx")["families"].oddFooter.left.text
    assert footer.startswith("Project: P&&O P&&O") and footer.endswith("Exported 2027-01-04 05:30")


def test_a_folder_that_had_to_be_made_is_mentioned(tmp_path):
    said = []
    for name in ("gone/tables.xlsx", "gone/tables.xlsx", "csv"):
        export(tmp_path / name, shuttle(), remark=said.append)
    assert said == [f"The folder {tmp_path / 'gone'} was not there, so it has been made."]

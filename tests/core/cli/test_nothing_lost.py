"""No command destroys a file or a row of the user's."""

import shutil
from pathlib import Path

import openpyxl
import pytest

import hinterland
from hinterland.project import backups
from hinterland.project.store import Project
from tests.support.cases import edited, shuttle
from tests.support.depots import tiny

JOBS = "job,kind,customer,terminal,earliest,latest\n"
GOOD_JOBS = JOBS + "J1,import,Alpha,Port,2027-03-01 08:00,2027-03-01 09:00\nJ2,export,Bravo,Port,,\n"
BAD_JOBS = JOBS + "J9,import,Zulu,Elsewhere,2027-03-01 08:00,whenever\n"


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def kept_in(folder="."):
    return sorted(Path(folder).glob("* (before *"))


@pytest.fixture
def with_jobs(run):
    write("in/jobs.csv", GOOD_JOBS)
    run("import in --into p.hinterland")
    return hinterland.load("p.hinterland")


@pytest.mark.parametrize(
    "command",
    [
        "export mine.xlsx mine.xlsx",
        "export case mine.xlsx",
        "example drayage mine.xlsx",
        "template drayage mine.xlsx",
        "solve depots case --method none --out mine.xlsx",
        "sweep depots case --method none --out mine.xlsx",
        "study depots case --method none --out mine.xlsx",
    ],
)
def test_a_workbook_with_a_sheet_of_the_user_is_kept_once(run, command):
    hinterland.save("case", tiny())
    hinterland.save("mine.xlsx", {"families": shuttle()["families"]})
    book = openpyxl.load_workbook("mine.xlsx")
    book.create_sheet("My tariffs").append(["Port", 120])
    book.save("mine.xlsx")
    before = Path("mine.xlsx").read_bytes()

    said = run(command)
    (kept,) = kept_in()
    assert (kept.read_bytes(), kept.suffix, kept.name in said) == (before, ".xlsx", True)
    assert "kept" not in run(command)
    assert kept_in() == [kept]


@pytest.mark.parametrize("dest", ["out", "out.xlsx", "out.hinterland"])
def test_our_own_untouched_output_is_replaced_without_a_trace(run, tmp_path, dest):
    run(f"example drayage {dest} --seed 1")
    names = sorted(tmp_path.rglob("*"))
    run(f"example drayage {dest} --seed 2")
    assert sorted(tmp_path.rglob("*")) == names
    assert hinterland.load(dest)["jobs"] == hinterland.example("drayage", seed=2)["jobs"]


def test_an_edited_csv_file_is_kept_under_a_name_that_is_read_as_no_table(run):
    run("example drayage out")
    write("out/jobs.csv", GOOD_JOBS)
    write("out/notes.txt", "Call Alpha")
    run("example drayage out")
    (kept,) = kept_in("out")
    assert (kept.read_text(), kept.suffix, Path("out/notes.txt").read_text()) == (GOOD_JOBS, ".bak", "Call Alpha")
    assert hinterland.load("out") == hinterland.example("drayage")


def test_an_optional_table_of_the_user_is_kept_before_it_is_emptied(run):
    write("out/bans.csv", "mine")
    hinterland.save("out", {name: table for name, table in shuttle().items() if name != "bans"})
    assert [kept.read_text() for kept in kept_in("out")] == ["mine"]


def test_of_an_export_that_is_not_registered_only_the_files_that_differ_are_kept(run, tmp_path, monkeypatch, caplog):
    hinterland.save("out", shuttle())
    monkeypatch.setenv("HINTERLAND_DATA", str(tmp_path / "another machine"))
    hinterland.save("out", edited(shuttle(), "shipments", 0, revenue=5))
    (kept,) = kept_in("out")
    assert kept.name.startswith("shipments") and kept.name in caplog.text


@pytest.mark.parametrize("command", ["example drayage p.hinterland", "export other p.hinterland"])
def test_a_project_is_kept_before_imported_rows_are_replaced(run, with_jobs, command):
    run("example drayage other")
    said = run(command)
    (kept,) = kept_in()
    assert (hinterland.load(kept), kept.name in said) == (with_jobs, True)
    assert hinterland.load("p.hinterland")["jobs"] == hinterland.example("drayage")["jobs"]
    assert "kept" not in run(command)


@pytest.mark.parametrize("command", ["solve", "sweep"])
def test_a_project_is_kept_before_a_plan_brings_other_input(run, command):
    hinterland.save("case", tiny())
    hinterland.save("p.hinterland", mine := tiny(depot_lanes="Duisburg,Venlo,1,1"))
    run(f"{command} depots case --method none --out p.hinterland")
    assert [hinterland.load(kept) for kept in kept_in()] == [mine]


def test_a_script_replaces_its_own_tables_until_somebody_has_changed_them(run):
    for revenue in (1, 2):
        hinterland.save("p.hinterland", edited(shuttle(), "shipments", 0, revenue=revenue))
    assert kept_in() == []
    write("shipments.csv", "shipment,Remark\nheavy,Urgent\n")
    run("import shipments.csv --into p.hinterland --mode update")
    hinterland.save("p.hinterland", shuttle())
    assert ["Urgent" in hinterland.load(kept)["shipments"]["Remark"] for kept in kept_in()] == [True]


def test_adding_another_planner_to_a_project_needs_no_copy(run, with_jobs):
    run("example depots p.hinterland")
    assert (kept_in(), hinterland.load("p.hinterland")["jobs"]) == ([], with_jobs["jobs"])


@pytest.mark.parametrize("options", ["", "--skip-rejected", "--guess --mode replace --skip-rejected"])
def test_an_import_without_a_good_row_changes_nothing(run, with_jobs, options):
    write("jobs.csv", BAD_JOBS)
    said = run(f"import jobs.csv --into p.hinterland {options}", code=2)
    assert "every row was rejected" in said and "--skip-rejected" not in said
    assert hinterland.load("p.hinterland") == with_jobs


@pytest.mark.parametrize("options", ["", "--guess --mode replace"])
def test_a_sheet_without_a_good_row_changes_nothing_while_another_is_imported(run, with_jobs, options):
    write("new/jobs.csv", BAD_JOBS)
    write("new/locations.csv", "location,latitude,longitude\nYard,51.5,7.1\n")
    run(f"import new --into p.hinterland --skip-rejected {options}")
    tables = hinterland.load("p.hinterland")
    assert tables["jobs"] == with_jobs["jobs"]
    assert "Yard" in tables["locations"]["location"] and "Elsewhere" not in repr(
        [list(table.rows()) for table in tables.values()]
    )


@pytest.mark.parametrize("options", ["", "--guess --mode replace"])
def test_an_import_that_removes_rows_makes_a_backup_first(run, with_jobs, options):
    assert backups.backups_of(Path("p.hinterland")) == []
    write("jobs.csv", JOBS + "J3,import,Alpha,Port,,\n")
    run(f"import jobs.csv --into p.hinterland {options}")
    (backup,) = backups.backups_of(Path("p.hinterland"))
    assert (backup.occasion, hinterland.load(backup.file)) == (backups.Occasion.IMPORT, with_jobs)


def test_without_a_folder_for_backups_the_copy_goes_beside_the_project(run, with_jobs, monkeypatch):
    monkeypatch.setenv("HINTERLAND_DATA", "in/jobs.csv")
    write("jobs.csv", JOBS + "J3,import,Alpha,Port,,\n")
    run("import jobs.csv --into p.hinterland")
    assert [hinterland.load(kept) for kept in kept_in()] == [with_jobs]


@pytest.mark.parametrize("options", ["", "--guess"])
def test_two_imports_that_both_find_no_project_both_arrive(run, monkeypatch, options):
    hinterland.save("rival.hinterland", {"families": shuttle()["families"]})
    add_scenario = Project.add_scenario

    def let_the_rival_finish(*arguments):
        shutil.move("rival.hinterland", "p.hinterland")
        return add_scenario(*arguments)

    monkeypatch.setattr(Project, "add_scenario", let_the_rival_finish)
    write("jobs.csv", GOOD_JOBS)
    run(f"import jobs.csv --into p.hinterland {options}")
    tables = hinterland.load("p.hinterland")
    assert (len(tables["jobs"]), tables["families"]) == (2, shuttle()["families"])
    assert sorted(path.name for path in Path().iterdir()) == ["jobs.csv", "p.hinterland"]


@pytest.mark.parametrize(
    ("text", "written"),
    [("-18", "-18"), ("-0.5", "-0.5"), ("-1e-3", "-1e-3"), ("-1+2", "'-1+2"), ("-A1", "'-A1"), ("'-18", "''-18")],
)
def test_a_negative_number_in_a_column_of_the_user_is_no_formula(run, text, written):
    places = hinterland.table("locations", [{"location": "Port", "Level": text}])
    hinterland.save("out", {"locations": places})
    assert Path("out/locations.csv").read_text().splitlines()[1].endswith(f",{written}")
    assert hinterland.load("out")["locations"]["Level"].tolist() == [text]

from datetime import datetime, time
from pathlib import Path

import pytest

import hinterland
from tests.support import workbooks
from tests.support.cases import plan, shuttle

BOOKINGS = """\
Bookings, week 1
Ref;Lane;Box;Gross (t);Ready day;Ready at;Wanted;Customer
B1;out;BOX;12,5;04.01.2027;05:30;05.01.2027;Acme
"""
MAPS = [
    "Ref=shipment",
    "Lane=connection",
    "Box=shipment_type",
    "Gross (t)=weight_kg",
    "Ready day+Ready at=release",
    "Wanted=due",
]
HEADER = "shipment,connection,shipment_type,weight_kg,revenue,release,due\n"
TIMES = "2027-01-04T00:00,2027-01-04T11:00\n"


@pytest.fixture
def project(run):
    hinterland.save("p.hinterland", shuttle())
    return Path("p.hinterland")


def shipments():
    return {row["shipment"]: row for row in hinterland.load("p.hinterland")["shipments"].rows()}


def test_foreign_columns_are_mapped_and_the_mapping_is_remembered(run, project):
    Path("week1.csv").write_text(BOOKINGS)
    output = run(
        "import week1.csv --into p.hinterland --table shipments --fill revenue=80",
        *(w for m in MAPS for w in ("--map", m)),
    )
    assert "converted from tonnes" in output and "shipments: 1 added, 4 removed" in output
    expected = ["B1", "out", "BOX", 12_500, 80, datetime(2027, 1, 4, 5, 30), datetime(2027, 1, 5, 23, 59), "Acme"]
    assert [value for value in shipments()["B1"].values() if value is not None] == expected
    Path("week2.csv").write_text(BOOKINGS.replace("B1", "B2"))
    assert "as they were last time" in run("import week2.csv --into p.hinterland --table shipments --mode append")
    assert shipments()["B2"] == shipments()["B1"] | {"shipment": "B2"}


def test_excels_own_date_and_time_cells_are_joined(run, project):
    rows = [["shipment", "Day", "At"], ["heavy", datetime(2027, 1, 3), time(5, 30)], ["light1", 46_390, 0.25]]
    workbooks.write(Path("b.xlsx"), First=[["x"]], Second=rows)
    assert "Choose one with --sheet: First, Second" in run(
        "import b.xlsx --into p.hinterland --table shipments", code=2
    ).replace("Sheet, ", "")
    run("import b.xlsx --into p.hinterland --table shipments --sheet second --mode update --map Day+At=release")
    assert [shipments()[name]["release"] for name in ("heavy", "light1")] == [
        datetime(2027, 1, 3, 5, 30),
        datetime(2027, 1, 3, 6),
    ]


def test_every_row_is_accounted_for(run, project):
    rows = [
        "heavy,out,BOX,28000,100,",
        "light1,out,BOX,10000,71,",
        "new,out,BOX,1,1,",
        "lost,outt,BOX,1,1,",
        "new,out,BOX,2,2,",
    ]
    Path("shipments.csv").write_text(HEADER + "".join(row + TIMES for row in rows))
    before = project.read_bytes()
    assert 'row 5, column connection: "outt" is unknown (did you mean "out"?)' in run(
        "import shipments.csv --into p.hinterland", code=2
    )
    assert project.read_bytes() == before
    account = run("import shipments.csv --into p.hinterland --mode update --skip-rejected --json")
    counts = {"added": 1, "changed": 1, "unchanged": 1, "rejected": 2, "removed": 0}
    assert account["tables"] == [{"table": "shipments", "source": "shipments.csv", **counts}]
    assert [fault["row"] for fault in account["rejected"]] == [5, 6]
    assert list(shipments()) == ["heavy", "light1", "light2", "trailer", "new"]


def test_an_update_needs_only_the_key_but_a_new_row_needs_all(run, project):
    Path("shipments.csv").write_text("shipment,revenue\nheavy,5\nnew,6\n")
    assert "column connection: is missing" in run("import shipments.csv --into p.hinterland", code=2)
    assert "1 changed, 1 rejected" in run("import shipments.csv --into p.hinterland --mode update --skip-rejected")
    assert (shipments()["heavy"]["revenue"], shipments()["heavy"]["weight_kg"]) == (5, 28_000)


def test_appending_never_overwrites(run, project):
    Path("shipments.csv").write_text(f"{HEADER}heavy,out,BOX,1,1,{TIMES}")
    assert "is in the table already" in run("import shipments.csv --into p.hinterland --mode append", code=2)


def test_two_files_for_one_table_both_arrive(run, project):
    for name in "ab":
        Path(f"{name}.csv").write_text(f"{HEADER}{name},out,BOX,1,1,{TIMES}")
    run("import a.csv b.csv --into p.hinterland --table shipments")
    assert list(shipments()) == ["a", "b"]


def test_a_failed_import_makes_no_project(run):
    Path("shipments.csv").write_text(f"{HEADER}a,out,BOX,much,1,{TIMES}")
    run("import shipments.csv --into new.hinterland", code=2)
    assert [path.name for path in Path().iterdir()] == ["shipments.csv"]


def test_an_ambiguous_file_is_settled_by_an_option(run, project):
    Path("shipments.csv").write_text("shipment,release\nheavy,01/02/2027\n")
    assert "--date-order" in run("import shipments.csv --into p.hinterland --mode update", code=2)
    run("import shipments.csv --into p.hinterland --mode update --date-order month-first")
    assert shipments()["heavy"]["release"] == datetime(2027, 1, 2)


def test_a_plan_is_imported_as_it_is(run, project):
    hinterland.save("By hand.xlsx", plan("F,main,Flat,9"))
    run("import --into p.hinterland", "By hand.xlsx")
    assert "fleet" in run("check compositions p.hinterland --plan", "By hand", code=1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "Say which it is with --table"),
        ("--table shipmnets", 'did you mean "shipments"'),
        ("--table shipments --map Reff=shipment", 'did you mean "Ref"'),
        ("--table shipments --map Ref=shipmnt", 'did you mean "shipment"'),
        ("--table shipments --map Ref+Box=revenue", "a date and a time, can be joined"),
        ("--table shipments --map Ref=shipment --tonnes shipment", "a column in kg"),
    ],
)
def test_a_wrong_option_is_explained(run, project, options, words):
    Path("week.csv").write_text(BOOKINGS)
    assert words in run(f"import week.csv --into p.hinterland {options}", code=2)


@pytest.mark.parametrize("dest", ["t", "t.xlsx", "t.hinterland"])
def test_a_template_is_valid_input_and_never_empties_a_filled_one(run, dest):
    run(f"template compositions {dest}")
    assert "in order" in run(f"check compositions {dest}")
    hinterland.save(dest, shuttle())
    assert "would empty them" in run(f"template compositions {dest}", code=2)

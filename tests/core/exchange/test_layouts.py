"""Sheets as people lay them out, which must read alike in every format."""

import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import hinterland
from hinterland.exchange.reading import read_grids
from hinterland.exchange.sheet import sheet_of
from hinterland.planners.registry import SPECS
from tests.support import workbooks
from tests.support.workbooks import CLOCK, DATE, ERROR, THREE_DIGITS, TONNES, Cell, Hidden

WORKBOOKS = [".xlsx", ".xls", ".xlsb", ".ods"]
in_every_workbook = pytest.mark.parametrize("suffix", WORKBOOKS)
MONDAY = date(2027, 1, 4)


@pytest.fixture
def column(tmp_path):
    """Writes a table as a workbook or as CSV text, and returns the columns that are read from it."""

    def read(name, content, suffix=".csv"):
        path = tmp_path / f"{name}{suffix}"
        if isinstance(content, str):
            path.write_text(content, encoding="utf-8")
        else:
            workbooks.write(path, **{name: content})
        return {name: cells.to_list() for name, cells in hinterland.load(path)[name].cells.items()}

    return read


def foreign_sheet(path):
    return sheet_of(read_grids(path, lambda name: name != "Sheet")[0], SPECS["locations"])


@in_every_workbook
def test_a_number_format_gives_the_unit_the_zeros_and_the_time_of_day(column, caplog, suffix):
    rows = [
        ["shipment", "weight_kg", "due"],
        [Cell(7, THREE_DIGITS), Cell(24, TONNES), MONDAY],
        [1234, 800, datetime(2027, 1, 4)],
    ]
    read = column("shipments", rows, suffix)
    assert (read["shipment"], read["weight_kg"]) == (["007", "1234"], [24_000, 800])
    assert read["due"] == [datetime(2027, 1, 4, 23, 59), datetime(2027, 1, 4)]
    assert "converted from tonnes" in caplog.text and "end of that day" in caplog.text


@in_every_workbook
def test_a_time_cell_keeps_its_days(column, suffix):
    durations = [time(0, 45), timedelta(hours=24), timedelta(hours=25.5), Cell(timedelta(hours=25.5), CLOCK)]
    rows = [["job", "service_min"], *enumerate(durations)]
    assert column("jobs", rows, suffix)["service_min"] == [45, 1440, 1530, 1530]


@in_every_workbook
def test_merged_cells_are_filled_and_told(column, caplog, suffix):
    at_six = datetime(2027, 1, 4, 6)
    rows = [["shipment", "revenue", "release", "due"], ["a", Cell(600, height=2), Cell(at_six, width=2)], ["b"]]
    read = column("shipments", rows, suffix)
    assert (read["revenue"], read["due"]) == ([600, 600], [at_six, None])
    assert "merged over 2 rows" in caplog.text and 'merged across "due"' in caplog.text


@in_every_workbook
def test_hidden_rows_and_sheets_are_read_and_told(column, caplog, suffix):
    assert column("jobs", Hidden([["job"], ["a"], Hidden(["b"])]), suffix)["job"] == ["a", "b"]
    assert "1 hidden row was read too (row 3)" in caplog.text and "this sheet is hidden" in caplog.text


@in_every_workbook
def test_an_error_cell_in_an_own_column_is_text(column, suffix):
    read = column("jobs", [["job", "lookup"], ["a", ERROR]], suffix)
    assert read["lookup"] == ["#N/A"]


@in_every_workbook
def test_headings_merged_over_two_rows_are_no_data(column, suffix):
    assert column("jobs", [[Cell("job", height=2), Cell("kind", height=2)], [], ["a", "import"]], suffix)["job"] == [
        "a"
    ]


@in_every_workbook
def test_a_heading_merged_over_two_others_is_part_of_both(tmp_path, suffix):
    rows = [
        [Cell("Timetable", width=4)],
        [Cell("Train", height=2), Cell("Departure", width=2)],
        [None, "Date", "Time", "Remark"],
        [41, MONDAY, time(6), "late"],
    ]
    sheet = foreign_sheet(workbooks.write(tmp_path / f"book{suffix}", Trains=rows))
    assert (list(sheet.columns), sheet.numbers.tolist()) == (
        ["Train", "Departure Date", "Departure Time", "Remark"],
        [4],
    )


@pytest.mark.parametrize(
    ("text", "headings"),
    [
        ("Zug;Ab;;An;\n;Tag;Zeit;Tag;Zeit\n4;4.1.27;6:00;5.1.27;7:00", "Zug,Ab Tag,Ab Zeit,An Tag,An Zeit"),
        ("Wagen;Länge;Tara\n;m;t\nSgns;19,6;20", "Wagen,Länge m,Tara t"),
        ("Wagen;Zahl;Miete\n;-;€/Tag\nSgns;4;20", "Wagen,Zahl,Miete €/Tag"),
        ("Bookings;;Sales\nRef;Box;Gross\nB1;40HC;12", "Ref,Box,Gross"),
        ("Printed:;3.1.2027\n\nRef;Box;Gross\nB1;40HC;12", "Ref,Box,Gross"),
        ("Ref;Box;Gross\nfirst;;open\nB1;40HC;12", "Ref,Box,Gross"),
    ],
)
def test_a_foreign_header_is_found_from_the_layout(tmp_path, text, headings):
    (path := tmp_path / "theirs.csv").write_text(text, encoding="utf-8")
    assert list(foreign_sheet(path).columns) == headings.split(",")


@pytest.mark.parametrize(
    "aside",
    [
        "Gesamtergebnis;;12;600",
        "Eindtotaal;;12;",
        "Total général;-;12;300",
        "Totale complessivo;;12;600",
        "40HC Subtotal;;12;600",
        ";;12;600",
        "depot;container_type;initial_stock;shortage_cost",
        "Source: TMS",
        "```",
        "Seite 1 von 2;;;",
        "Zwischensumme;;12;600\nSumme;;12;600\n\nAll figures are without any guarantee",
    ],
)
def test_totals_headers_and_footers_are_left_out_and_told(column, caplog, aside):
    text = f"depot;container_type;initial_stock;shortage_cost\nA;40HC;5;300\nB;40HC;7;300\n{aside}\n"
    assert column("depots", text)["depot"] == ["A", "B"]
    assert "left out" in caplog.text


def test_subtotals_add_up_their_own_groups(column):
    text = "depot;initial_stock\nA;1\nB;2\nSous-total;3\nC;4\nD;5\nSous-total;9\nTotal;12\n"
    assert column("depots", text)["depot"] == ["A", "B", "C", "D"]


@pytest.mark.parametrize(
    "row", ["Total;40HC;12;600", "Total Antwerp;;3;", "Total", "C;;12;600", "\nBasel", "Stand 5", "Page Street;;1;1"]
)
def test_a_real_row_is_never_left_out(column, row):
    text = f"depot;container_type;initial_stock;shortage_cost\nA;40HC;5;300\nB;40HC;7;300\n{row}\n"
    assert len(column("depots", text)["depot"]) == 3


@pytest.mark.parametrize("dittos", [1, 2, 3])
def test_a_ditto_mark_is_the_value_above_and_swallows_no_row(column, caplog, dittos):
    rows = "".join(f'{number};"\n' for number in range(dittos))
    read = column("jobs", f'job;container_type\na;40HC\n{rows}z;"2;0"\n')
    assert read["container_type"] == ["40HC"] * (1 + dittos) + ["2;0"]
    assert "ditto mark" in caplog.text


def test_an_id_that_is_guarded_as_a_formula_keeps_its_zeros(column):
    assert column("jobs", 'job,kind\n="007",import\n"=""008""",import\n')["job"] == ["007", "008"]


@pytest.mark.parametrize(
    ("content", "suffix", "words"),
    [
        ("shipment;revenue\na;€198\nb;198 GBP\n", ".csv", "mixes the currencies EUR and GBP"),
        ("shipment,release\na,27-01-04 18:30\n", ".csv", "is in 2004, unless the year comes first"),
        ("shipment,release\na,40127\n", ".csv", "lost its first zero"),
        ("shipment,TEU\na,2\n", ".csv", 'not used in planning: "TEU". The file has no column for units'),
        ([["shipment", "release"], ["a", date(2027, 11, 1)], ["b", "13/01/2027"]], ".ods", "mixes date cells"),
    ],
)
def test_what_may_be_misread_is_told(column, caplog, content, suffix, words):
    column("shipments", content, suffix)
    assert words in caplog.text


def test_a_setting_with_a_doubtful_mark_is_asked_about_but_our_own_is_not(column, tmp_path):
    with pytest.raises(hinterland.BadInput, match="ambiguous"):
        column("settings", [["setting", "value"], ["drayage_truck_cost", "100.000"]], ".xlsx")
    ours = {"settings": hinterland.table("settings", [{"setting": "drayage_truck_cost", "value": "1.125"}])}
    hinterland.save(tmp_path / "ours.xlsx", ours)
    assert hinterland.load(tmp_path / "ours.xlsx") == ours


@pytest.mark.parametrize(
    "text",
    [
        "job\tcustomer\tservice_min\na\tM&S\t45\nb\tM&S\t5\n",
        "<html><table><tr><th>job<th>customer<th>service_min<tr><td>a<td rowspan=2><b>M&amp;S</b><td>45"
        "<tr><td>b<td>5</table></html>",
        '<?xml version="1.0"?><Workbook xmlns:ss="urn:ss"><Worksheet ss:Name="jobs"><Table>'
        + "<Row>{}</Row><Row>{}</Row><Row>{}</Row>".format(
            "".join(
                f'<Cell><Data ss:Type="String">{name}</Data></Cell>' for name in ("job", "customer", "service_min")
            ),
            '<Cell><Data ss:Type="String">a</Data></Cell><Cell ss:MergeDown="1"><Data ss:Type="String">M&amp;S</Data>'
            '</Cell><Cell><Data ss:Type="DateTime">1899-12-31T00:45:00.000</Data></Cell>',
            '<Cell><Data ss:Type="String">b</Data></Cell><Cell ss:Index="3"><Data ss:Type="Number">5</Data></Cell>',
        )
        + "</Table></Worksheet></Workbook>",
    ],
    ids=["text", "web page", "xml"],
)
def test_what_business_systems_call_xls_is_read(column, text):
    read = column("jobs", text, ".xls")
    assert (read["job"], read["customer"], read["service_min"]) == (["a", "b"], ["M&S", "M&S"], [45, 5])


def test_a_number_too_large_for_its_date_format_spoils_no_workbook(column):
    assert column("jobs", [["job", "earliest"], ["a", Cell(20270104, DATE)]], ".xls")["earliest"] == [
        datetime(2027, 1, 4)
    ]


def test_a_serial_number_counts_from_its_workbooks_first_day(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    book.active.title = "jobs"
    book.active.append(["job", "earliest"])
    book.active.append(["a", (MONDAY - date(1904, 1, 1)).days])
    book.save(tmp_path / "mac.xlsx")
    assert hinterland.load(tmp_path / "mac.xlsx")["jobs"].cells["earliest"].at(0) == datetime(2027, 1, 4)


def test_the_workbook_may_lie_anywhere_in_its_package(tmp_path):
    usual = workbooks.write(tmp_path / "usual.xlsx", jobs=[["job"], ["a"]])
    with zipfile.ZipFile(usual) as old, zipfile.ZipFile(tmp_path / "moved.xlsx", "w") as new:
        for member in old.namelist():
            name = member.replace("xl/", "book/").replace("workbook.xml", "main.xml")
            new.writestr(name, old.read(member).replace(b"xl/", b"book/").replace(b"workbook.xml", b"main.xml"))
    assert hinterland.load(tmp_path / "moved.xlsx") == hinterland.load(usual)


def test_a_stored_name_with_a_separate_accent_matches_one_that_is_read(tmp_path):
    locations = hinterland.table("locations", [{"location": "K\u00f6ln"}])
    hinterland.save(tmp_path / "old.hinterland", {"locations": locations.put([0], {"location": "Ko\u0308ln"})})
    assert hinterland.load(tmp_path / "old.hinterland")["locations"] == locations

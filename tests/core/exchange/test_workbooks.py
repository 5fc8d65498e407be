import re
import struct
from datetime import datetime

import openpyxl
import pytest
import xlsxwriter

import hinterland
from hinterland.api.exporting import export_reports
from hinterland.api.storage import save_template
from hinterland.tables.report import Listing, Style
from hinterland.tables.validation import table_faults
from tests.support import workbooks
from tests.support.cases import PLANNER, shuttle
from tests.support.workbooks import ERROR, FORMULA, rezipped

FORMATS = [".xlsx", ".xls", ".xlsb", ".ods"]
SHEET = "xl/worksheets/sheet2.xml"
LEAVES, ARRIVES = datetime(2027, 1, 4, 6, 30), datetime(2027, 1, 5)


def services(tmp_path, suffix, last_cell):
    rows = [["Timetable 2027"], [], ["Service", "Connection", "Departure", "Arrival", "Max weight (kg)"]]
    return workbooks.write(
        tmp_path / f"book{suffix}", Services=[*rows, [40001, " out ", LEAVES, ARRIVES, last_cell]], Notes=[[ERROR]]
    )


@pytest.mark.parametrize("suffix", FORMATS)
def test_every_format_gives_the_same_table(tmp_path, suffix):
    (row,) = hinterland.load(services(tmp_path, suffix, 1250.5))["services"].rows()
    given = {name: value for name, value in row.items() if value is not None}
    assert given == {
        "service": "40001",
        "connection": "out",
        "departure": LEAVES,
        "arrival": ARRIVES,
        "max_weight_kg": 1250.5,
    }


@pytest.mark.parametrize(
    ("suffix", "cell"), [*((suffix, ERROR) for suffix in FORMATS), (".xlsx", FORMULA), (".ods", FORMULA)]
)
def test_an_error_or_a_formula_without_a_value_is_not_an_empty_cell(tmp_path, suffix, cell):
    (fault,) = table_faults(hinterland.load(services(tmp_path, suffix, cell))["services"])
    assert (fault.row, fault.column) == (4, "max_weight_kg")
    assert ("#N/A" if cell is ERROR else "a formula without a value") in fault.message


def test_a_formula_counts_for_its_saved_value_unless_that_is_a_writers_zero(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet("wagon_types")
        sheet.write_row(0, 0, ["wagon_type", "length_m", "tare_kg", "scheme"])
        sheet.write_row(1, 0, ["Flat"])
        sheet.write_formula(1, 1, "=10+10", value=20)
        sheet.write_formula(1, 2, "=20*1000")
        sheet.write_row(2, 0, ["Pocket", 25])
        sheet.merge_range(1, 3, 2, 3, "both")
    flat, pocket = hinterland.load(tmp_path / "book.xlsx")["wagon_types"].rows()
    assert (flat["length_m"], flat["tare_kg"], pocket["scheme"]) == (20, "a formula without a value", "both")


def test_a_list_that_excel_took_for_a_date_is_a_fault(tmp_path):
    rows = [
        ["scheme", "combination", "position", "shipment_types", "max_weight_kg"],
        ["A", 1, 1, datetime(2027, 3, 2), 9],
    ]
    table = hinterland.load(workbooks.write(tmp_path / "book.xlsx", loading_schemes=rows))["loading_schemes"]
    assert [fault.column for fault in table_faults(table)] == ["shipment_types"]


@pytest.mark.parametrize(
    ("suffix", "member", "change", "words"),
    [
        (".xlsx", SHEET, lambda xml: xml.replace(b'r="E4"', b'r="XFD1048576"'), "cells from A1"),
        (
            ".xlsx",
            SHEET,
            lambda xml: xml.replace(b"<sheetData>", b"<sheetData>" + b" " * 200_000_000),
            "unpacked per byte",
        ),
        (".xlsx", SHEET, lambda xml: b'<!DOCTYPE x [<!ENTITY a "aaaa">]>' + xml, "document type"),
        (".xlsx", SHEET, lambda xml: xml[: len(xml) // 2], "not a workbook that can be read"),
        (
            ".ods",
            "content.xml",
            lambda xml: xml.replace(b"<table:table-row>", b'<table:table-row table:number-rows-repeated="99999999">'),
            "cells from A1",
        ),
        (
            ".xlsb",
            "xl/worksheets/0.bin",
            lambda data: data.replace(b"\x00\x19\x03\x00\x00\x00", b"\x00\x19\x03\x00\x00\x7f"),
            "cells from A1",
        ),
    ],
    ids=["far cell", "swelling", "entities", "cut short", "repeated rows", "far row"],
)
def test_a_workbook_that_would_take_all_memory_is_refused(tmp_path, suffix, member, change, words):
    with pytest.raises(hinterland.HinterlandError, match=words):
        hinterland.load(rezipped(services(tmp_path, suffix, 1), member, change))


def test_one_long_text_in_very_many_cells_is_refused(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("shipments").write_column(0, 0, ["x" * 32_000] * 20_000)
    with pytest.raises(hinterland.HinterlandError, match="characters in a sheet"):
        hinterland.load(tmp_path / "book.xlsx")


def test_a_member_that_is_larger_than_it_says_is_refused(tmp_path):
    path = rezipped(services(tmp_path, ".xlsx", 1), "xl/extra.xml", lambda _: b" " * 5_000_000)
    path.write_bytes(path.read_bytes().replace(struct.pack("<I", 5_000_000), struct.pack("<I", 50)))
    with pytest.raises(hinterland.HinterlandError, match="not a workbook that can be read"):
        hinterland.load(path)


def test_a_claimed_size_and_far_formatting_do_no_harm(tmp_path):
    def claim(xml):
        xml = re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"', xml)
        return xml.replace(b"</sheetData>", b'<row r="1048576"><c r="XFD1048576" s="1"/></row></sheetData>')

    assert len(hinterland.load(rezipped(services(tmp_path, ".xlsx", 1), SHEET, claim))["services"]) == 1


@pytest.mark.parametrize("content", [b"", b"\xd0\xcf\x11\xe0" + bytes(600), b"PK\x05\x06" + bytes(18)])
def test_what_is_no_workbook_is_refused(tmp_path, content):
    (tmp_path / "book.xlsx").write_bytes(content)
    with pytest.raises(hinterland.HinterlandError, match="not a workbook that can be read"):
        hinterland.load(tmp_path / "book.xlsx")


def test_a_template_has_help_and_drop_downs_and_can_be_filled_in(tmp_path, kernels):
    save_template("compositions", path := tmp_path / "template.xlsx")
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Help", *(spec.name for spec in PLANNER.inputs)]
    rules = {str(rule.sqref).split(":")[0]: rule for rule in book["connections"].data_validations.dataValidation}
    assert (rules["B2"].formula1, rules["E2"].formula1) == ("families!$A$2:$A$1048576", '"short,long"')
    assert "through portion" in rules["E1"].prompt
    for name, table in shuttle().items():
        for row in table.rows():
            book[name].append(list(row.values()))
    book.save(path)
    assert hinterland.solve("compositions", hinterland.load(path)).objective == 210


def test_a_plan_changed_in_a_spreadsheet_is_checked_like_any_other(tmp_path, kernels):
    hinterland.save(path := tmp_path / "plan.xlsx", result=hinterland.solve("compositions", shuttle()))
    book = openpyxl.load_workbook(path)
    book["loads"]["B3"] = 3
    book.save(path)
    assert [
        (found.rule, found.row)
        for found in hinterland.check("compositions", shuttle(), hinterland.load(path)).violations
    ] == [("window", 3)]


@pytest.mark.parametrize(
    ("table", "change", "words"),
    [
        (
            "services",
            lambda table: table.put([0], {"departure": datetime(1990, 1, 1)}),
            "days from the first departure",
        ),
        (
            "shipments",
            lambda table: hinterland.table(
                "shipments", [next(table.rows()) | {"shipment": n, "shipment_type": n} for n in range(1001)]
            ),
            "shipment types",
        ),
    ],
)
def test_a_model_beyond_its_limits_is_refused(table, change, words):
    with pytest.raises(hinterland.HinterlandError, match=words):
        hinterland.check("compositions", shuttle() | {table: change(shuttle()[table])})


def test_rows_keep_their_places_and_formats_beyond_the_first_few_thousand(tmp_path):
    names = ["a & <b>", " padded ", "=1+1", *map(str, range(4000))]
    times = [datetime(1900, 2, 28, 6), datetime(1900, 3, 1), *[datetime(2027, 1, 4, 8, 31)] * 4001]
    amounts = [0.1 + 0.2, None, 1e22, *range(4000)]
    lines = list(zip(names, times, amounts, strict=True))
    styles = {"Name": Style.TEXT, "Time": Style.TIME, "Amount": Style.MONEY}
    export_reports(tmp_path / "book.xlsx", [Listing.of("Lines", styles, lines)])
    sheet = openpyxl.load_workbook(tmp_path / "book.xlsx", read_only=True)["Report lines"]
    _, *rows = sheet.rows
    assert [tuple(cell.value for cell in row) for row in rows] == lines
    assert [cell.number_format for cell in rows[-1]] == [style.value for style in styles.values()]
    assert rows[2][0].data_type == "s"
    sheet.parent.close()

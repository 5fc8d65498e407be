"""CSV files as people save and type them."""

import codecs
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hinterland
from hinterland import limits
from hinterland.api.exporting import export
from tests.fuzz.parsers import read_any_csv
from tests.support.cases import TINY, edited, shuttle

CLEAN = """\
shipment,connection,shipment_type,weight_kg,revenue,release,due
007,Köln,C20,26180,351.5,2027-01-04T18:30,2027-01-13T06:00
12,Liège,T26,800,1250,2027-01-05T00:00,2027-01-14T12:00
"""
EUROPEAN = """\
shipment;connection;shipment_type;weight_kg;revenue;release;due
007;Köln;C20;26.180;351,5;04.01.2027 18:30;13.01.2027 06:00
12;Liège;T26;800;1.250;05.01.2027;14.01.2027 12:00
"""
AMERICAN = """\
shipment,connection,shipment_type,weight_kg,revenue,release,due
007,Köln,C20,"26,180",$351.50,1/4/2027 6:30 PM,1/13/2027 6:00:00 AM
12,Liège,T26,800,"$1,250.00",1/5/2027 12:00 AM,1/14/2027 12:00:00 PM
"""
HEADER, *BODY = CLEAN.splitlines()
SAME = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "dos": CLEAN.encode("cp850") + b"\x1a",
    "old macintosh": CLEAN.replace("\n", "\r").encode("mac_roman"),
    "bars": CLEAN.replace(",", " | ").encode(),
    "sep line": f"sep=;\n{EUROPEAN}".encode("utf-8-sig"),
    "european": EUROPEAN.encode(),
    "american": AMERICAN.encode(),
    "quotes": "\n".join(", ".join(f'"{cell}"' for cell in line.split(",")) for line in CLEAN.splitlines()).encode(),
    "title and empty rows": "\n".join(
        ["Shipment", "Exported on 3 May, by Sales", "", HEADER, "", BODY[0], ",,,,,,", " ", BODY[1], "", ""]
    ).encode(),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()).encode(),
    "other order": "".join(",".join(line.split(",")[::-1]) + "\n" for line in CLEAN.splitlines()).encode(),
    "shouting": "\n".join([HEADER.upper().replace("_", " "), *BODY]).encode(),
    "our labels": "\n".join(["Shipment,Connection,Shipment type,Weight (kg),Revenue,Release,Due", *BODY]).encode(),
}


@pytest.fixture
def read(tmp_path):
    def read_one(content, name="shipments", **options):
        (tmp_path / f"{name}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return next(iter(hinterland.load(tmp_path / f"{name}.csv", **options).values()))

    return read_one


@pytest.mark.parametrize("variant", SAME)
def test_it_gives_the_same_table_as_a_clean_file(read, variant):
    table = read(SAME[variant])
    assert table == read(CLEAN)
    assert list(next(table.rows()).values())[:6] == ["007", "Köln", "C20", 26_180, 351.5, datetime(2027, 1, 4, 18, 30)]


@pytest.mark.parametrize("name", ["Wagon Types.CSV", "wagon-types.tsv", "WAGONTYPES.txt"])
def test_file_names_in_any_case_and_spacing(tmp_path, name):
    (tmp_path / name).write_text("wagon_type,length_m\nFlat,20\n")
    assert list(hinterland.load(tmp_path)) == ["wagon_types"]


@pytest.mark.parametrize(
    ("town", "page"),
    [("Poznań", "cp1250"), ("Győr", "cp1250"), ("Malmö", "cp1252"), ("Москва", "cp1251"), ("Peñón", "cp1252")],
)
def test_a_code_page_is_guessed_and_the_guess_is_told(read, caplog, town, page):
    assert read(f"location\n{town}\n".encode(page), "locations")["location"].tolist() == [town]
    assert town in caplog.text and "--encoding" in caplog.text


def test_a_row_of_totals_is_left_out_and_told(read, caplog):
    """It used to become a wagon type called Total."""
    wagons = "wagon_type;length_m;available\nFlat;19,5;2\nPocket;25;1\n"
    assert read(f"{wagons}Total;44,5;3\n", "wagon_types") == read(wagons, "wagon_types")
    assert "row 4 only adds up" in caplog.text
    assert read(f"{wagons}Total;20;3\n", "wagon_types")["wagon_type"].tolist() == ["Flat", "Pocket", "Total"]


def test_a_no_break_space_in_a_name_is_a_space(read):
    assert read("location\nLa\xa0Spezia\n", "locations")["location"].tolist() == ["La Spezia"]


@pytest.mark.parametrize("name", ["1.23457E+11", "40.001", "12.0"])
def test_an_id_that_a_spreadsheet_has_formatted_is_kept_and_told(read, caplog, name):
    assert read(f"service,connection\n7,a\n{name},a\n", "services")["service"].tolist() == ["7", name]
    assert f'the service "{name}" is taken letter for letter' in caplog.text


def test_an_encoding_can_be_given(read):
    assert read("location\nKań\n".encode("cp1250"), "locations", encoding="cp1250")["location"].tolist() == ["Kań"]


@pytest.mark.parametrize(
    ("text", "column", "options", "meaning"),
    [
        ("shipment,release\na,03/04/2027\n", "release", {"date_order": "day-first"}, datetime(2027, 4, 3)),
        ("shipment,release\na,03/04/2027\n", "release", {"date_order": "month-first"}, datetime(2027, 3, 4)),
        ("shipment;revenue\na;1,250\n", "revenue", {"decimal_mark": ","}, 1.25),
        ('shipment,revenue\na,"1,250"\n', "revenue", {"decimal_mark": "."}, 1250),
        ("shipment;revenue\na;1.250\nb;800\n", "revenue", {"decimal_mark": ","}, 1250),
        ("shipment,weight_kg\na,26.180\n", "weight_kg", {"decimal_mark": ","}, 26_180),
    ],
)
def test_an_ambiguous_column_is_never_guessed(read, text, column, options, meaning):
    with pytest.raises(hinterland.BadInput, match=f"row 2, column {column}: .* is ambiguous"):
        read(text)
    assert next(read(text, **options).rows())[column] == meaning


def test_a_canonical_file_is_not_ambiguous(read):
    assert read("shipment,revenue\na,1.250\n")["revenue"].tolist() == [1.25]


def test_a_cell_that_contradicts_the_option_is_an_error(read):
    text = "shipment;revenue;release\na;19.7;01/13/2027\nb;1,5;04/01/2027\nc;2;2027-01-05\n"
    table = read(text, decimal_mark=",", date_order="day-first")
    assert table.cells["revenue"].to_list() == ["19.7", 1.5, 2]
    assert table.cells["release"].to_list() == ["01/13/2027", datetime(2027, 1, 4), datetime(2027, 1, 5)]


def test_a_setting_is_a_number_in_its_files_notation(read):
    assert read("setting;value\nshunt_add_cost;1.250\nshunt_remove_cost;7,5\nother;a.b\n", "settings")[
        "value"
    ].tolist() == ["1250", "7.5", "a.b"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN.replace("351.5", "351,5"), "row 2: has 8 cells; expected 7"),
        (CLEAN.replace("Köln", '"Köln'), "row 2: a quote is opened and never closed"),
        (CLEAN.replace("due", "Revenue"), "column revenue: stands twice"),
        (CLEAN.encode() + "3,Köln\n".encode("cp1252"), "line 4: this is not utf-8"),
        (b"PK\x03\x04\x00\x00\x08\x00binary and more binary", "not a text file"),
    ],
)
def test_what_would_be_misread_is_refused(read, content, words):
    with pytest.raises(hinterland.HinterlandError, match=words):
        read(content)


def test_rows_are_named_as_in_the_file(read):
    table = read(SAME["title and empty rows"].replace(b"800", b"#N/A"))
    with pytest.raises(hinterland.BadInput, match='row 9, column weight_kg: found "#N/A"'):
        hinterland.check("compositions", shuttle() | {"shipments": table})


def test_a_misspelt_optional_column_or_table_is_remarked_on(tmp_path, caplog):
    (tmp_path / "shipments.csv").write_text("shipment,unit\na,2\n")
    (tmp_path / "ban.csv").write_text("connection\n")
    assert hinterland.load(tmp_path)["shipments"]["unit"].tolist() == ["2"]
    assert 'did you mean "units"' in caplog.text and 'did you mean "bans"' in caplog.text


def test_a_european_export_reads_back_equal(tmp_path):
    case = edited(hinterland.load(TINY), "shipments", 0, revenue=1.125)
    export(tmp_path, case, european=True)
    assert (tmp_path / "wagon_types.csv").read_bytes().startswith(codecs.BOM_UTF8 + b"wagon_type;length_m")
    assert b";19,7;" in (tmp_path / "wagon_types.csv").read_bytes()
    assert hinterland.load(tmp_path) == case


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("shipment\n" + "a\n" * (limits.ROWS.most + 1), "rows in a table"),
        ("shipment\n" + "a" * 40_000, "characters in a cell"),
        ("shipment\n" + "a" * 400_000, "far too long"),
        (",".join(f"c{n}" for n in range(2000)), "columns in a table"),
        ("shipment" + "," * 20_000 + "\n" + "a\n" * 20_000, "cells from A1"),
    ],
    ids=["rows", "long cell", "very long cell", "columns", "cells"],
)
def test_beyond_a_limit_it_is_refused(read, content, words):
    with pytest.raises(hinterland.HinterlandError, match=words):
        read(content)


@settings(max_examples=300)
@given(
    st.binary(max_size=60)
    | st.text("0123456789.,;:/-\t\n\r\"' #TP%é", max_size=80).map(lambda text: f"{HEADER}\n{text}".encode())
)
def test_any_bytes_give_a_table_or_a_clean_error(content):
    assert read_any_csv(content) in ("read", "refused")

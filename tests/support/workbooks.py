"""Small workbooks in every format.

A cell is a value, a `Cell`, ERROR for #N/A, or FORMULA for one that has no value.
"""

import struct
import zipfile
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from xml.sax.saxutils import escape

import openpyxl
import xlwt

ERROR, FORMULA = object(), object()
_RELATIONS = "http://schemas.openxmlformats.org/package/2006/relationships"


DATE, MOMENT, CLOCK, HOURS, TONNES, THREE_DIGITS = "yyyy-mm-dd", "yyyy-mm-dd hh:mm", "hh:mm", "[h]:mm", '0 "t"', "000"
_ODS_FORMATS = {
    DATE: ("date", "<number:year/><number:month/><number:day/>"),
    MOMENT: ("date", "<number:year/><number:month/><number:day/><number:hours/><number:minutes/>"),
    CLOCK: ("time", "<number:hours/><number:minutes/>"),
    HOURS: ("time", "<number:hours/><number:minutes/>"),
    TONNES: ("number", "<number:number/><number:text> t</number:text>"),
    THREE_DIGITS: ("number", '<number:number number:min-integer-digits="3"/>'),
}
_FORMATS = ["General", *_ODS_FORMATS]
_FIRST_OWN_FORMAT = 164


@dataclass(frozen=True)
class Cell:
    """A value with one of the number formats above, or merged over several rows or columns."""

    value: object
    number_format: str = ""
    height: int = 1
    width: int = 1

    @property
    def code(self):
        usual = {datetime: MOMENT, date: DATE, time: CLOCK, timedelta: HOURS}
        return self.number_format or usual.get(type(self.value), "General")

    @property
    def plain(self):
        """The value, with a date or a time as the days that Excel counts."""
        value = self.value
        if isinstance(value, time):
            value = timedelta(hours=value.hour, minutes=value.minute)
        elif isinstance(value, date):
            value = datetime.fromisoformat(value.isoformat()) - datetime(1899, 12, 30)
        return value / timedelta(days=1) if isinstance(value, timedelta) else value

    @property
    def is_merged(self):
        return self.height > 1 or self.width > 1


class Hidden(list):
    """A row, or a sheet's list of rows, that is hidden."""


def write(path, **sheets):
    {".xlsx": _xlsx, ".xls": _xls, ".xlsb": _xlsb, ".ods": _ods}[path.suffix](path, sheets)
    return path


def rezipped(path, member, change):
    """The workbook with one member's bytes changed."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    _zip(path, members | {member: change(members.get(member))})
    return path


def _zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def _cell(value):
    return value if isinstance(value, Cell) else Cell(value)


def _cells(rows):
    return ((r, c, _cell(cell)) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None)


def _xlsx(path, sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if isinstance(rows, Hidden) else "visible"
        for r, c, cell in _cells(rows):
            value = {ERROR: "#N/A", FORMULA: "=1+1"}.get(cell.value, cell.plain)
            sheet.cell(r + 1, c + 1, value).number_format = cell.code
            sheet.row_dimensions[r + 1].hidden = isinstance(rows[r], Hidden)
            if cell.is_merged:
                sheet.merge_cells(None, r + 1, c + 1, r + cell.height, c + cell.width)
    book.save(path)


def _xls(path, sheets):
    book = xlwt.Workbook()
    styles = {code: xlwt.easyxf(num_format_str=code) for code in _FORMATS}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(isinstance(rows, Hidden))
        for r, c, cell in _cells(rows):
            sheet.row(r).hidden = isinstance(rows[r], Hidden)
            if cell.value is ERROR:
                sheet.row(r).set_cell_error(c, 0x2A)
            elif cell.is_merged:
                sheet.write_merge(r, r + cell.height - 1, c, c + cell.width - 1, cell.plain, styles[cell.code])
            else:
                sheet.write(r, c, cell.plain, styles[cell.code])
    book.save(path)


def _ods_cell(cell):
    value = cell.value
    if value is ERROR:
        kind = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
        return f'<table:table-cell table:formula="of:=NA()" {kind}/>'
    if value is FORMULA or value is None:
        return '<table:table-cell table:formula="of:=1+1"/>' if value else "<table:table-cell/>"
    start = (
        f'<table:table-cell table:style-name="ce{_FORMATS.index(cell.code)}" '
        f'table:number-rows-spanned="{cell.height}" table:number-columns-spanned="{cell.width}"'
    )
    if isinstance(value, str):
        return f'{start} office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
    if isinstance(value, date):  # LibreOffice writes midnight as a date alone.
        return f'{start} office:value-type="date" office:date-value="{value.isoformat().removesuffix("T00:00:00")}"/>'
    if isinstance(value, time | timedelta):
        hours, minutes = divmod(round(cell.plain * 24 * 60), 60)
        return f'{start} office:value-type="time" office:time-value="PT{hours:02}H{minutes:02}M00S"/>'
    return f'{start} office:value-type="float" office:value="{value}"/>'


def _ods_row(row):
    visibility = ' table:visibility="collapse"' if isinstance(row, Hidden) else ""
    return f"<table:table-row{visibility}>{''.join(_ods_cell(_cell(cell)) for cell in row or [None])}</table:table-row>"


def _ods(path, sheets):
    styles = "".join(
        f'<number:{kind}-style style:name="N{number}">{parts}</number:{kind}-style>'
        f'<style:style style:name="ce{number}" style:family="table-cell" style:data-style-name="N{number}"/>'
        for number, (kind, parts) in enumerate(_ODS_FORMATS.values(), start=1)
    )
    styles += '<style:style style:name="True" style:family="table"><style:table-properties table:display="false"/>'
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{isinstance(rows, Hidden)}">'
        f"{''.join(map(_ods_row, rows))}</table:table>"
        for name, rows in sheets.items()
    )
    prefixes = ("office", "table", "text", "calcext", "number", "style")
    spaces = " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in prefixes)
    body = (
        f"<office:automatic-styles>{styles}</style:style></office:automatic-styles>"
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    )
    members = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": "<manifest/>"}
    _zip(path, members | {"content.xml": f"<office:document-content {spaces}>{body}</office:document-content>"})


def _xlsb(path, sheets):
    def record(kind, body=b""):
        return b"".join(bytes([n]) if n < 128 else bytes([n & 127 | 128, n >> 7]) for n in (kind, len(body))) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def value_record(column, cell):
        place, value = struct.pack("<II", column, _FORMATS.index(cell.code)), cell.plain
        if value is ERROR:
            return record(3, place + b"\x2a")
        return record(6, place + text(value)) if isinstance(value, str) else record(5, place + struct.pack("<d", value))

    def row_record(number, row):
        return record(0, struct.pack("<III", number, 0, isinstance(row, Hidden) << 28) + bytes(13))

    own = list(enumerate(_ODS_FORMATS, start=_FIRST_OWN_FORMAT))
    formats = b"".join(record(44, struct.pack("<H", number) + text(code)) for number, code in own)
    styles = b"".join(record(47, struct.pack("<HH", 0, number) + bytes(12)) for number in (0, *dict(own)))
    members = {
        "xl/styles.bin": record(615, struct.pack("<I", len(own)))
        + formats
        + record(616)
        + record(617, struct.pack("<I", len(_FORMATS)))
        + styles
        + record(618)
    }
    listed, relations = b"", ""
    for number, (name, rows) in enumerate(sheets.items()):
        cells = b"".join(row_record(r, rows[r]) + value_record(c, cell) for r, c, cell in _cells(rows))
        merged = b"".join(
            record(176, struct.pack("<4I", r, r + cell.height - 1, c, c + cell.width - 1))
            for r, c, cell in _cells(rows)
            if cell.is_merged
        )
        members[f"xl/worksheets/{number}.bin"] = (
            record(129) + record(148, bytes(16)) + record(145) + cells + record(146) + merged + record(130)
        )
        state = struct.pack("<II", isinstance(rows, Hidden), number + 1)
        listed += record(156, state + text(f"rId{number}") + text(name))
        relations += f'<Relationship Id="rId{number}" Type="worksheet" Target="worksheets/{number}.bin"/>'
    members["xl/workbook.bin"] = record(131) + record(143) + listed + record(144) + record(157, bytes(26)) + record(132)
    _zip(
        path,
        members | {"xl/_rels/workbook.bin.rels": f'<Relationships xmlns="{_RELATIONS}">{relations}</Relationships>'},
    )

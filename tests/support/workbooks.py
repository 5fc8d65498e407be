"""Small workbooks in every format. A cell is a value, ERROR for #N/A, or FORMULA for one that has no value."""

import struct
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import openpyxl
import xlwt

ERROR, FORMULA = object(), object()
_RELATIONS = "http://schemas.openxmlformats.org/package/2006/relationships"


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


def _cells(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell is not None)


def _xlsx(path, sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, c, cell in _cells(rows):
            sheet.cell(r + 1, c + 1, {ERROR: "#N/A", FORMULA: "=1+1"}.get(cell, cell))
    book.save(path)


def _xls(path, sheets):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, c, cell in _cells(rows):
            if cell is ERROR:
                sheet.row(r).set_cell_error(c, 0x2A)
            else:
                sheet.write(r, c, cell, *[as_date] * isinstance(cell, datetime))
    book.save(path)


def _ods(path, sheets):
    def cell(value):
        if value is ERROR:
            kind = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
            return f'<table:table-cell table:formula="of:=NA()" {kind}/>'
        if value is FORMULA or value is None:
            return '<table:table-cell table:formula="of:=1+1"/>' if value else "<table:table-cell/>"
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
        if isinstance(value, datetime):
            return f'<table:table-cell office:value-type="date" office:date-value="{value.isoformat()}"/>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row or [None]))}</table:table-row>" for row in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    spaces = " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in ("office", "table", "text", "calcext"))
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    members = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": "<manifest/>"}
    _zip(path, members | {"content.xml": f"<office:document-content {spaces}>{body}</office:document-content>"})


def _xlsb(path, sheets):
    def record(kind, body=b""):
        return b"".join(bytes([n]) if n < 128 else bytes([n & 127 | 128, n >> 7]) for n in (kind, len(body))) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, 0)
        if value is ERROR:
            return record(3, place + b"\x2a")
        if isinstance(value, datetime):
            value = (value - datetime(1899, 12, 30)).total_seconds() / 86_400
        return record(6, place + text(value)) if isinstance(value, str) else record(5, place + struct.pack("<d", value))

    members, listed, relations = {}, b"", ""
    for number, (name, rows) in enumerate(sheets.items()):
        cells = b"".join(record(0, struct.pack("<I", r) + bytes(21)) + cell(c, value) for r, c, value in _cells(rows))
        members[f"xl/worksheets/{number}.bin"] = (
            record(129) + record(148, bytes(16)) + record(145) + cells + record(146) + record(130)
        )
        listed += record(156, struct.pack("<II", 0, number + 1) + text(f"rId{number}") + text(name))
        relations += f'<Relationship Id="rId{number}" Type="worksheet" Target="worksheets/{number}.bin"/>'
    members["xl/workbook.bin"] = record(131) + record(143) + listed + record(144) + record(157, bytes(26)) + record(132)
    _zip(
        path,
        members | {"xl/_rels/workbook.bin.rels": f'<Relationships xmlns="{_RELATIONS}">{relations}</Relationships>'},
    )

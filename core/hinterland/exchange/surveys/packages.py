"""Excel's zipped packages, whose workbook may lie anywhere although calamine looks only in the usual place."""

import io
import posixpath
import re
from zipfile import ZipFile

from hinterland.exchange.surveys import elements

_RELATIONS = "_rels/.rels"
_USUAL_PARTS = {"xl/workbook.xml", "xl/workbook.bin"}
_USUAL_RELATIONS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="rId1" '
    'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="{}"/>'
    "</Relationships>"
)


def with_usual_parts(archive: ZipFile) -> bytes | None:
    """The package with its workbook moved to the usual place, or None if there is nothing to move."""
    members = archive.namelist()
    if _USUAL_PARTS & set(members) or _RELATIONS not in members:
        return None
    relations: list[dict[str, str]] = []
    elements(archive, _RELATIONS, lambda _, given: relations.append(given))
    books = [given["Target"].lstrip("/") for given in relations if given.get("Type", "").endswith("/officeDocument")]
    if not books:
        return None
    folder, name = posixpath.split(books[0])
    prefix = f"{folder}/" if folder else ""
    usual = f"workbook{posixpath.splitext(name)[1]}"
    renamed = {name: usual, f"_rels/{name}.rels": f"_rels/{usual}.rels"}
    absolute_target = re.compile(rb"(?<=Target=[\"'])/" + re.escape(prefix.encode()))
    package = io.BytesIO()
    with ZipFile(package, "w") as moved:
        moved.writestr(_RELATIONS, _USUAL_RELATIONS.format(f"xl/{usual}"))
        for member in members:
            if member.startswith(prefix):
                inner = member.removeprefix(prefix)
                content = archive.read(member)
                if member.endswith(".rels"):
                    content = absolute_target.sub(b"/xl/", content)
                moved.writestr(f"xl/{renamed.get(inner, inner)}", content)
    return package.getvalue()

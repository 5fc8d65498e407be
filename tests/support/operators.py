"""Made-up operators' files, each with the matches that its writer expects, and how a review compares with those."""

import tempfile
import tomllib
from pathlib import Path

from hinterland.api.guessing import Importer
from hinterland.exchange.guessing.answers import Answers
from hinterland.exchange.reading import read_grids
from hinterland.planners.registry import SPECS
from hinterland.project.store import Project
from tests.support.cases import ROOT

OPERATORS = ROOT / "tests" / "data" / "operators"
RIGHT, OPEN, WRONG = "right", "left open", "wrong"

# What each column that our tables lack goes into. "" is the user's own column, as which all of them are kept too.
_SERVES = {
    "origin": {"connection", "line", "customer", "terminal"},
    "destination": {"connection", "line", "customer", "terminal"},
    "total_kg": {"weight_kg"},
    "net_kg": {"weight_kg"},
    "tare_kg": {"weight_kg"},
    "size_ft": {"shipment_type"},
    "container_number": {"", "shipment", "job"},
    "container_type": {"size_teu"},
    "count": {"", "size_teu", "shipment"},
    "customer": {""},  # Beside a town, the customer's name is that of the place.
    "date": {"day", "period", "week"},
    "weekday": {"day", "period", ""},
    "town": {"", "customer", "location", "latitude", "longitude", "terminal", "depot"},
    "appointment": {"earliest", "latest"},
    "running_days": {"departure", "arrival"},
    "arrival_day": {"arrival"},
    "travel_min": {"arrival"},
    "arrival": {"travel_min"},
}


def files_in(folder):
    return sorted(folder.glob("*.xlsx")) or [folder]


def expected_of(folder):
    return tomllib.loads((folder / "expected.toml").read_text(encoding="utf-8"))


def review_of(folder):
    with tempfile.TemporaryDirectory() as scratch, Project.creating(Path(scratch) / "p.hinterland", SPECS) as project:
        grids = [grid for path in files_in(folder) for grid in read_grids(path, lambda name: True)]
        return Importer(grids, project).review({}, Answers())


def verdicts(folder, review):
    """For each of their columns: its sheet, its heading, RIGHT, OPEN or WRONG, and what it was taken for."""
    sheets = {sheet.examined.grid.name: sheet for sheet in review.sheets}
    for name, expected in expected_of(folder)["sheets"].items():
        sheet = sheets[name]
        table = sheet.layout.spec.name if sheet.layout else ""
        asked = " ".join(word for question in sheet.questions for one in question.options for word in one.arguments)
        for heading, meant in expected.get("columns", {}).items():
            wanted = {part.rpartition(".")[2] for part in meant.split("/")}
            taken = [column for column, mapping in sheet.recipe.items() if heading in mapping.headings]
            served = {target for column in taken for target in {column, *_SERVES.get(column, ())}} or {""}
            if taken and (heading in asked or f"{name}={table}" in asked):
                verdict = OPEN
            elif wanted & served and (table == expected["table"] or not taken):
                verdict = RIGHT
            else:
                verdict = WRONG if taken else OPEN
            yield name, heading, verdict, f"{table}: {'/'.join(taken) or 'own'}; expected {meant or 'own'}"

import csv
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hinterland
from hinterland.api.exporting import export
from hinterland.planners.registry import SPECS
from hinterland.tables.schema import Kind
from tests.support.cases import TINY, edited, shuttle

CONTAINERS = ["folder", "book.xlsx", "project.hinterland"]
AWKWARD = ["007", "1e5", "=1+1", "'=1", "''+", "'", "-x", "@a", "{=1}", "#N/A", "a,b;c", 'say "hi"', "a\nb", "a\r\nb"]
AWKWARD += [
    "_x000D_",
    "<r>x</r>",
    "<b>&amp;",
    "http://a.example",
    "2027-01-04",
    "TRUE",
    "x'); DROP TABLE bans;--",
    "Köln 🚂",
]

names = st.sampled_from(AWKWARD) | st.text(
    st.characters(exclude_categories=["Cs", "Cc", "Cn"]), min_size=1, max_size=12
)
VALUES = {
    Kind.NUMBER: st.floats(-1e12, 1e12) | st.sampled_from([1.25, 1.125, 100.001, 0.1 + 0.2]),
    Kind.WHOLE: st.integers(0, 10**9),
    Kind.TIME: st.datetimes(datetime(1970, 1, 1), datetime(2199, 12, 1)),
    Kind.YES_NO: st.sampled_from(["yes", "no"]),
}


@st.composite
def random_tables(draw):
    spec = draw(st.sampled_from([spec for spec in SPECS.values() if not spec.in_plan and not spec.shared]))
    cells = {c.name: st.sampled_from(c.options) if c.options else VALUES.get(c.kind, names) for c in spec.columns}
    own = {f"own {name}".strip(): names for name in draw(st.lists(st.sampled_from(AWKWARD), max_size=2))}
    optional = {name: st.none() | values for name, values in (cells | own).items()}
    rows = draw(st.lists(st.fixed_dictionaries(optional | {spec.key[0]: st.just("k")}), max_size=5))
    return {spec.name: hinterland.table(spec.name, rows)}


@pytest.mark.parametrize("container", CONTAINERS)
@settings(max_examples=80)
@given(tables=random_tables())
def test_random_tables_read_back_equal(tmp_path_factory, container, tables):
    path = tmp_path_factory.mktemp("round") / container
    hinterland.save(path, tables)
    assert hinterland.load(path) == tables


def test_a_case_survives_a_trip_through_all_three_containers(tmp_path):
    tables = original = hinterland.load(TINY)
    for container in CONTAINERS:
        hinterland.save(tmp_path / container, tables)
        tables = hinterland.load(tmp_path / container)
    assert tables == original


@pytest.mark.parametrize("container", CONTAINERS)
def test_a_cell_that_could_not_be_read_is_not_lost(tmp_path, container):
    hinterland.save(tmp_path / container, edited(shuttle(), "shipments", 0, weight_kg="about 20 t"))
    assert next(hinterland.load(tmp_path / container)["shipments"].rows())["weight_kg"] == "about 20 t"


def test_a_text_is_never_a_formula(tmp_path):
    case = edited(shuttle(), "shipments", 0, shipment="=SUM(A1)")
    hinterland.save(tmp_path / "book.xlsx", case)
    hinterland.save(tmp_path / "folder", case)
    cell = openpyxl.load_workbook(tmp_path / "book.xlsx")["shipments"]["A2"]
    assert (cell.value, cell.data_type) == ("=SUM(A1)", "s")
    with (tmp_path / "folder" / "shipments.csv").open() as file:
        assert next(csv.DictReader(file))["shipment"] == "'=SUM(A1)"


def test_a_table_left_by_an_earlier_export_does_not_come_back(tmp_path):
    hinterland.save(tmp_path, shuttle(bans="connection,wagon_type\nout,Flat"))
    hinterland.save(tmp_path, shuttle())
    assert len(hinterland.load(tmp_path)["bans"]) == 0


def test_a_stopped_export_leaves_the_old_file_and_no_other(tmp_path):
    (path := tmp_path / "book.xlsx").write_text("old")

    def stop(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        export(path, hinterland.example("compositions", scale=3), advance=stop)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("book.xlsx", "old")]

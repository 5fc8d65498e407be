import sqlite3
from contextlib import closing

import pytest
from sqlite_utils import Migrations

import hinterland
from hinterland.planners.registry import SPECS
from hinterland.project import admission, backups, migrations
from hinterland.project.store import ChangedElsewhere, Project
from hinterland.tables.patch import patches_between
from tests.support.cases import PLANNER, edited, plan, shuttle, tables


@pytest.fixture
def project(tmp_path):
    hinterland.save(tmp_path / "p.hinterland", shuttle())
    return Project(tmp_path / "p.hinterland", SPECS)


def raise_revenue(project, dataset, revenue):
    table = dataset.tables["shipments"].put([0], {"revenue": revenue})
    return project.change(dataset, patches_between(dataset.tables, {"shipments": table}))


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def test_a_change_is_on_disk_at_once(project):
    changed = raise_revenue(project, project.read(project.scenario().id), 5)
    assert hinterland.load(project.path) == changed.tables == edited(shuttle(), "shipments", 0, revenue=5)


def test_an_action_that_fails_halfway_leaves_nothing(project):
    before = project.path.read_bytes()
    with pytest.raises(ZeroDivisionError), project.action():
        project.add_scenario("Half", shuttle())
        project.replace(project.scenario().id, plan("F,main,Flat,1"))
        raise ZeroDivisionError
    assert project.path.read_bytes() == before


def test_two_writers_never_overwrite_each_other(project):
    other = Project(project.path, SPECS)
    mine, theirs = (each.read(each.scenario().id) for each in (project, other))
    raise_revenue(other, theirs, 5)
    with pytest.raises(ChangedElsewhere):
        raise_revenue(project, mine, 7)
    assert hinterland.load(project.path)["shipments"]["revenue"][0] == 5


def test_scenarios_are_independent_and_go_with_their_plans(project):
    copy = project.add_scenario("Copy", hinterland.load(project.path))
    raise_revenue(project, project.read(copy.id), 5)
    project.add_plan(copy.id, "compositions", "P", plan("F,main,Flat,1"), "")
    assert hinterland.load(project.path) == shuttle()
    project.delete_scenario(copy)
    assert sql(project.path, "SELECT count(*) FROM shipments") == [(4,)]
    assert sql(project.path, "SELECT count(*) FROM compositions") == [(0,)]
    with pytest.raises(hinterland.HinterlandError, match="at least one"):
        project.delete_scenario(project.scenario())


def test_a_run_keeps_what_was_asked_and_of_which_input(project, kernels):
    settings = {"load_score": "per-weight"}
    result = hinterland.solve("compositions", shuttle(), method="greedy", seed=7, settings=settings)
    assert [hinterland.save(project.path, result=result, name="P") for _ in range(2)] == ["P", "P (2)"]
    run = project.plan(project.scenario().id, "P").run
    assert (run.method, run.seed, run.parameters["load_score"]) == ("greedy", 7, "per-weight")
    assert (run.result["objective"], run.fingerprint) == (result.objective, PLANNER.fingerprint(shuttle()))
    assert hinterland.load(project.path, plan="P")["loads"] == result.plan["loads"]


def test_shared_tables_are_merged_by_key_and_own_ones_replaced(project):
    new = tables(wagon_types="wagon_type,length_m\nHopper,15", families="family,trainsets\nG,3")
    hinterland.save(project.path, new)
    stored = hinterland.load(project.path)
    assert stored["wagon_types"]["wagon_type"].tolist() == ["Flat", "Pocket", "Hopper"]
    assert stored["families"]["family"].tolist() == ["G"]


def test_a_column_declared_after_the_file_was_made_is_empty_and_can_be_written(project):
    sql(project.path, "ALTER TABLE shipments DROP COLUMN units")
    assert hinterland.load(project.path) == shuttle()
    raise_revenue(project, project.read(project.scenario().id), 5)


@pytest.mark.parametrize("name", ["units", "Units"])
def test_an_own_column_stays_the_users_when_its_name_is_declared_later(tmp_path, name):
    path = tmp_path / "p.hinterland"
    rows = [row | {"units": None, "Remark": "a pair"} for row in shuttle()["shipments"].rows()]
    hinterland.save(path, shuttle() | {"shipments": hinterland.table("shipments", rows)})
    sql(path, "ALTER TABLE shipments DROP COLUMN units")
    sql(path, f"UPDATE project_tables SET own_columns = '[\"{name}\"]' WHERE name = 'shipments'")
    project = Project(path, SPECS)
    raise_revenue(project, project.read(project.scenario().id), 5)
    hinterland.save(tmp_path / "copy.xlsx", hinterland.load(path))
    for source in (path, tmp_path / "copy.xlsx"):
        loaded = hinterland.load(source)
        assert set(loaded["shipments"][f"{name} (yours)"]) == {"a pair"}
        assert hinterland.check("compositions", loaded).violations == []


@pytest.fixture
def next_format(monkeypatch):
    steps = Migrations("hinterland")
    steps()(migrations.format_1)
    monkeypatch.setattr(admission, "migrations", steps)
    return steps


def test_an_older_file_is_migrated_after_a_backup(project, next_format):
    before = project.path.read_bytes()

    @next_format()
    def format_2(db):
        db.execute("ALTER TABLE project_scenarios ADD COLUMN colour TEXT")

    admission.admit(project.path)
    assert project.path.with_name("p.hinterland.format-1.backup").read_bytes() == before
    (backup,) = backups.backups_of(project.path)
    assert (backup.occasion, sql(backup.file, "PRAGMA user_version")) == (backups.Occasion.UPGRADE, [(1,)])
    assert sql(project.path, "PRAGMA user_version") == [(2,)]
    assert sql(project.path, "SELECT name, colour FROM project_scenarios") == [("Base", None)]


def test_a_migration_that_fails_leaves_the_old_format(project, next_format):
    @next_format()
    def format_2(db):
        db.execute("DELETE FROM shipments")
        db.execute("SELECT nothing FROM nowhere")

    with pytest.raises(hinterland.HinterlandError):
        admission.admit(project.path)
    assert sql(project.path, "SELECT count(*) FROM shipments") == [(4,)]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.write_text("family,trainsets\n" * 20), "not a Hinterland project"),
        (lambda path: path.write_bytes(b""), "not a Hinterland project"),
        (lambda path: sql(path, "PRAGMA application_id = 0"), "not a Hinterland project"),
        (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-2]), "damaged"),
        (lambda path: sql(path, "DROP TABLE shipments"), "damaged"),
        (lambda path: sql(path, "UPDATE shipments SET release = 'soon'"), "damaged"),
        (lambda path: sql(path, "PRAGMA user_version = 99"), "newer version"),
        (lambda path: sql(path, "INSERT INTO _sqlite_migrations VALUES (9, 'hinterland', 'format_2', '')"), "newer"),
        (
            lambda path: sql(path, "CREATE TRIGGER t AFTER INSERT ON families BEGIN DELETE FROM shipments; END"),
            "trigger",
        ),
    ],
)
def test_what_is_no_sound_project_is_refused_and_left_untouched(project, spoil, words):
    spoil(project.path)
    before = project.path.read_bytes()
    with pytest.raises(hinterland.HinterlandError, match=words):
        hinterland.load(project.path)
    assert [path.read_bytes() for path in project.path.parent.iterdir()] == [before]


def test_a_mistyped_path_makes_no_file(tmp_path):
    with pytest.raises(hinterland.HinterlandError, match="no such file"):
        hinterland.load(tmp_path / "typo.hinterland")
    assert not list(tmp_path.iterdir())

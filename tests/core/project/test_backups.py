import pytest

import hinterland
from hinterland.planners.registry import SPECS
from hinterland.project import backups
from hinterland.project.backups import Occasion, back_up, backups_of
from hinterland.project.store import ChangedElsewhere, Project
from tests.support.cases import edited, shuttle


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setenv("HINTERLAND_DATA", str(tmp_path / "data"))
    hinterland.save(tmp_path / "work" / "p.hinterland", shuttle())
    return tmp_path / "work" / "p.hinterland"


def change_and_back_up(path, revenue):
    hinterland.save(path, edited(shuttle(), "shipments", 0, revenue=revenue))
    back_up(path, Occasion.OPENING)


def revenues(path):
    return [hinterland.load(backup.file)["shipments"]["revenue"][0] for backup in backups_of(path)]


def test_an_unchanged_project_is_copied_once(path):
    for occasion in (Occasion.OPENING, Occasion.IMPORT, Occasion.OPENING):
        back_up(path, occasion)
    assert [(one.occasion, hinterland.load(one.file)) for one in backups_of(path)] == [(Occasion.IMPORT, shuttle())]
    assert list(path.parent.iterdir()) == [path]


def test_only_the_newest_few_stay(path, monkeypatch):
    monkeypatch.setattr(backups, "MOST_PER_PROJECT", 2)
    for revenue in (1, 2, 3):
        change_and_back_up(path, revenue)
    assert revenues(path) == [3, 2]


def test_all_backups_stay_within_the_size_and_the_last_of_a_project_goes_last(path, monkeypatch):
    monkeypatch.setattr(backups, "MOST_BYTES", 3.5 * path.stat().st_size)
    change_and_back_up(other := path.with_name("other.hinterland"), 9)
    for revenue in (1, 2, 3):
        change_and_back_up(path, revenue)
    assert (revenues(path), revenues(other)) == ([3, 2], [9])


def test_restoring_keeps_the_present_state_and_other_windows_notice(path):
    window = Project(path, SPECS)
    seen = window.read(window.scenario().id)
    back_up(path, Occasion.OPENING)
    hinterland.save(path, later := edited(shuttle(), "shipments", 0, revenue=5))
    said = []
    backups.restore(path, backups_of(path)[0], said.append)

    (kept,) = set(path.parent.iterdir()) - {path}
    assert (hinterland.load(path), hinterland.load(kept), kept.name in said[0]) == (shuttle(), later, True)
    assert hinterland.load(backups_of(path)[0].file) == later
    with pytest.raises(ChangedElsewhere):
        window.change(seen, [])


def test_the_oldest_backup_can_be_restored_although_restoring_prunes_it(path, monkeypatch):
    monkeypatch.setattr(backups, "MOST_PER_PROJECT", 1)
    back_up(path, Occasion.OPENING)
    hinterland.save(path, edited(shuttle(), "shipments", 0, revenue=5))
    backups.restore(path, backups_of(path)[0], print)
    assert hinterland.load(path) == shuttle()


@pytest.mark.parametrize("mishap", [lambda path: path.write_text("Nonsense " * 99), lambda path: path.unlink()])
def test_a_damaged_or_deleted_project_is_restored(path, mishap):
    back_up(path, Occasion.OPENING)
    mishap(path)
    assert backups.projects_with_backups() == [path]
    backups.restore(path, backups_of(path)[0], print)
    assert hinterland.load(path) == shuttle()

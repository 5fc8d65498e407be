import pytest
from PySide6.QtCore import QLocale, QSettings
from PySide6.QtWidgets import QFileDialog

import hinterland
from hinterland_desktop import application
from hinterland_desktop.shell import places
from hinterland_desktop.shell.window import MainWindow
from hinterland_desktop.theme import theme
from tests.support.user import User, pause


@pytest.fixture(scope="session")
def prepared(qapp, tmp_path_factory, kernels):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path_factory.mktemp("settings")))
    application.prepare(qapp)


@pytest.fixture
def user(prepared, qtbot, tmp_path, monkeypatch):
    """At a fresh window of a laptop's size, with no preferences and no drafts."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    QLocale.setDefault(QLocale("en_GB"))
    monkeypatch.setattr(places, "drafts_folder", lambda: tmp_path / "drafts")
    window = MainWindow()
    window.resize(1366, 730)
    window.show()
    person = User(window)
    person.settle()
    yield person
    window.close()
    person._watch.stop()
    window.deleteLater()
    pause()
    if theme.choice != "System":
        theme.apply("System")
    assert person.unexpected == []


@pytest.fixture
def opened(user, tmp_path):
    """Opens a project with these input tables, and a plan if one is given."""

    def open_project(case, plan=None):
        hinterland.save(tmp_path / "Mine.hinterland", case | (plan or {}))
        user.window.files.open(tmp_path / "Mine.hinterland")
        user.settle()
        return user

    return open_project


@pytest.fixture
def file_dialog(monkeypatch):
    """Makes the next file dialogs, which belong to the desktop and not to us, answer with this path."""

    def answer(path, *more):
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(one) for one in (path, *more)], ""))
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))
        return path

    return answer

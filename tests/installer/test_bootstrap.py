import importlib.util
import sys

import pytest

import hinterland
from tests.support.cases import ROOT


@pytest.fixture
def bootstrap(tmp_path, monkeypatch):
    """The script, with commands recorded instead of run."""
    monkeypatch.setenv("HINTERLAND_VENV", str(tmp_path / "venv"))
    monkeypatch.chdir(tmp_path)
    spec = importlib.util.spec_from_file_location("bootstrap", ROOT / "installer" / "bootstrap.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.PYTHON.parent.mkdir(parents=True)
    module.PYTHON.touch()
    module.commands = []
    monkeypatch.setattr(module, "succeeds", lambda command: module.commands.append(command) is None)
    monkeypatch.setattr(module.signal, "signal", lambda *_: None)
    return module


def test_the_second_start_installs_nothing_but_testing_adds_its_tools(bootstrap):
    for extra in ("", "", "dev", "dev", "", "bundle", "dev"):
        bootstrap.install_application(extra)
    assert [command[-1] for command in bootstrap.commands if "pip" in command] == [
        str(ROOT),
        f"{ROOT}[dev]",
        f"{ROOT}[bundle]",
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries")
def test_without_the_right_to_install_it_prints_the_exact_command(bootstrap, monkeypatch, capsys):
    monkeypatch.setattr(bootstrap, "can_load", lambda library: library != "libxcb-cursor.so.0")
    monkeypatch.setattr(bootstrap, "way_to_root", lambda: None)
    monkeypatch.setattr(bootstrap.shutil, "which", lambda name: name == "apt-get")
    assert not bootstrap.install_system_libraries()
    assert "sudo apt-get update -qq && sudo apt-get install -y -qq libxcb-cursor0" in capsys.readouterr().err
    assert bootstrap.commands == []


@pytest.mark.parametrize(("arguments", "passed"), [([], ["open", "EXAMPLE"]), (["check", "x y"], ["check", "x y"])])
def test_arguments_are_passed_on(bootstrap, monkeypatch, arguments, passed):
    monkeypatch.setattr(bootstrap, "has_display", lambda: True)
    monkeypatch.setattr(bootstrap, "install_system_libraries", lambda: True)
    monkeypatch.setattr(bootstrap, "EXAMPLE", "EXAMPLE")
    monkeypatch.setattr(bootstrap, "hinterland", lambda *given: list(given))
    assert bootstrap.main(arguments) == passed


def test_without_a_display_it_solves_the_example_and_overwrites_nothing(
    bootstrap, monkeypatch, tmp_path, capsys, kernels
):
    command = bootstrap.hinterland

    def counting_work(*words):
        limit = words.index("--time-limit")
        return command(*words[:limit], "--work-limit", "1", *words[limit + 2 :])

    for name, stand_in in (
        ("hinterland", counting_work),
        ("install_application", lambda extra: None),
        ("has_display", bool),
        ("PYTHON", sys.executable),
    ):
        monkeypatch.setattr(bootstrap, name, stand_in)
    (tmp_path / "alpine-shuttles-plan.xlsx").write_text("mine")
    assert bootstrap.main([]) == 0
    assert str(workbook := tmp_path / "alpine-shuttles-plan-2.xlsx") in capsys.readouterr().out
    assert len(hinterland.load(workbook)["loads"]) > 500

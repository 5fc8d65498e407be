import os
import runpy
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pytest

from tests.support.cases import ROOT


def test_a_wheel_works_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site := tmp_path / "site")
    code = """
import hinterland, hinterland_resources as r
print(hinterland.__file__, r.MANUAL / "images" / "depots-map.png", r.FOLDER / "places.csv.gz", r.PROJECTS, sep="\\n")
assert not hinterland.check("barges", hinterland.load(r.PROJECTS / "albert-canal")).violations
"""
    environment = os.environ | {"PYTHONPATH": str(site)}
    shown = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment, text=True).splitlines()
    assert [path for path in shown if not (site / path).exists() or not path.startswith(str(site))] == []


@pytest.mark.skipif(sys.platform != "linux", reason="it is Linux's installer")
def test_the_linux_installer_adds_a_menu_entry_and_takes_all_away_again(tmp_path):
    bundle, home = tmp_path / "bundle", tmp_path / "my home"
    shutil.copytree(ROOT / "installer" / "linux", bundle / "desktop")
    shutil.copy(ROOT / "resources" / "hinterland_resources" / "hinterland.svg", bundle / "desktop")
    shutil.copy(bundle / "desktop" / "install.sh", bundle)
    shutil.copy(shutil.which("true"), bundle / "hinterland")
    environment = {"PATH": os.environ["PATH"], "HOME": str(home)}
    for _ in range(2):
        subprocess.run(["sh", bundle / "install.sh"], env=environment, check=True)
    entry = (home / ".local/share/applications/hinterland.desktop").read_text()
    assert f'Exec="{home}/.local/opt/hinterland/hinterland" open %f' in entry
    assert (home / ".local/bin/hinterland").resolve().is_file()
    subprocess.run(["sh", home / ".local/opt/hinterland/install.sh", "--remove"], env=environment, check=True)
    assert list(home.rglob("hinterland*")) == []


def test_licences_are_gathered_for_what_is_shipped_and_nothing_else(tmp_path):
    runpy.run_path(ROOT / "installer" / "licences.py")["collect"]([np.__file__], tmp_path, also=())
    index = (tmp_path / "README.txt").read_text()
    assert (f"numpy {np.__version__}: BSD" in index, "scipy" in index) == (True, False)
    assert "NumPy Developers" in "".join(file.read_text() for file in (tmp_path / "numpy").glob("*LICENSE*"))

"""Builds a folder that runs without Python or a network, and packs it for this system: python installer/bundle.py

It needs Hinterland installed with the extra "bundle", which `bootstrap.py bundle` sees to. The results are in dist.
"""

import platform
import shutil
import subprocess
import sys
import tarfile
from importlib.metadata import version
from pathlib import Path

import PyInstaller.__main__
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent / "build"
DIST = HERE.parent / "dist"
FOLDER = DIST / "Hinterland"
ICON = HERE.parent / "resources" / "hinterland_resources" / "hinterland.svg"
NAME = f"Hinterland-{version('hinterland')}-{sys.platform}-{platform.machine().lower()}"


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    draw_icons()
    folders = ["--workpath", str(BUILD), "--distpath", str(DIST)]
    PyInstaller.__main__.run([str(HERE / "hinterland.spec"), *folders, "--noconfirm", "--log-level", "WARN"])
    shutil.copytree(BUILD / "licences", FOLDER / "licences")
    pack = {"win32": pack_for_windows, "darwin": pack_for_macos}.get(sys.platform, pack_for_linux)
    print(f"The bundle is {pack()}")


def draw_icons() -> None:
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    for suffix in ("ico", "icns"):
        image.save(str(BUILD / f"hinterland.{suffix}"))


def pack_for_linux() -> Path:
    shutil.copy(HERE / "linux" / "install.sh", FOLDER)
    shutil.copytree(HERE / "linux", FOLDER / "desktop", ignore=shutil.ignore_patterns("*.sh"))
    shutil.copy(ICON, FOLDER / "desktop")
    archive = DIST / f"{NAME}.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=3) as packed:
        packed.add(FOLDER, FOLDER.name)
    return archive


def pack_for_windows() -> Path:
    """Untried."""
    if not (inno_setup := shutil.which("iscc")):
        print("Put Inno Setup's iscc on the PATH to get an installer too.")
        return FOLDER
    recipe = HERE / "windows" / "hinterland.iss"
    subprocess.run([inno_setup, f"/DVersion={version('hinterland')}", f"/F{NAME}", str(recipe)], check=True)
    return DIST / f"{NAME}.exe"


def pack_for_macos() -> Path:
    """Untried, and neither signed nor notarised."""
    image = DIST / f"{NAME}.dmg"
    application = DIST / "Hinterland.app"
    subprocess.run(["hdiutil", "create", "-ov", "-volname", "Hinterland", "-srcfolder", application, image], check=True)
    return image


if __name__ == "__main__":
    main()

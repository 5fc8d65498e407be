# PyInstaller's recipe, which bundle.py runs. The parts for Windows and macOS are untried.

import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

HERE = Path(SPECPATH)
ROOT, BUILD = HERE.parent, HERE.parent / "build"
sys.path.insert(0, str(HERE))
import licences

modules = [*collect_submodules("hinterland"), *collect_submodules("hinterland_desktop")]
# numba caches a kernel only beside a real source file, and the cache is named after these sources.
as_source = {name: "py" for name in modules if ".kernels" in name or ".solving.jit" in name}

found = Analysis(
    [str(HERE / "launcher.py")],
    pathex=[str(ROOT / folder) for folder in ("core", "desktop", "resources")],
    hiddenimports=modules,
    module_collection_mode=as_source,
    datas=[
        *collect_data_files("hinterland_resources", excludes=["manual", "projects"]),
        *copy_metadata("hinterland"),
        (str(ROOT / "docs" / "*.md"), "hinterland_resources/manual"),
        (str(ROOT / "docs" / "images"), "hinterland_resources/manual/images"),
        (str(ROOT / "projects"), "hinterland_resources/projects"),
    ],
    # What the libraries could use if it were installed, and we do not.
    excludes=[
        *("dask", "distributed", "pandas", "matplotlib", "PIL", "IPython", "jinja2", "yaml", "lxml", "openpyxl"),
        *("tkinter", "readline", "curses", "pytest", "hypothesis", "mypy", "setuptools", "PySide6.QtNetwork"),
    ],
)


UNUSED = ("solverdir/", "/translations/", "/tls/", "/generic/", "eglfs", "libqvnc")  # PuLP's solver, and parts of Qt.
# Elsewhere these names are libraries that the wheels need, such as SciPy's libgcc_s on macOS.
LEFT_TO_THE_LINUX_DESKTOP = (
    *("gtk", "libgdk", "libatk", "libatspi", "libcairo", "libpango", "libepoxy"),  # A copied GTK clashes with the desktop's.
    *("libstdc++", "libgcc_s.", "libgbm", "libfontconfig", "libfreetype"),  # The desktop's drivers need its own of these.
)
if sys.platform == "linux":
    UNUSED += LEFT_TO_THE_LINUX_DESKTOP


def is_used(name):
    path = Path(name).as_posix().lower()
    return "materialdesignicons6" in path if "qtawesome/fonts/" in path else not any(part in path for part in UNUSED)


binaries, datas = ([entry for entry in entries if is_used(entry[0])] for entries in (found.binaries, found.datas))
sources = [source for _, source, _ in (*found.pure, *binaries, *datas) if source]
licences.collect(sources, BUILD / "licences", also=["pyinstaller"])

archive, icon = PYZ(found.pure), {"win32": "hinterland.ico", "darwin": "hinterland.icns"}.get(sys.platform)
# On Windows and macOS a program has either a console or none, so there are two.
programs = [
    EXE(archive, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon and str(BUILD / icon))
    for name, console in ([("hinterland-window", False)] if icon else []) + [("hinterland", True)]
]
folder = COLLECT(*programs, binaries, datas, Tree(BUILD / "licences", "licences") if icon else [], name="Hinterland")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Hinterland.app",
        icon=str(BUILD / icon),
        version=version("hinterland"),
        bundle_identifier="org.hinterland.Hinterland",
        info_plist={
            "CFBundleExecutable": "hinterland-window",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Hinterland project",
                    "CFBundleTypeExtensions": ["hinterland"],
                    "CFBundleTypeRole": "Editor",
                }
            ],
        },
    )

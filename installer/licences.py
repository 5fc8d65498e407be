"""Gathers the licences of everything that a bundle ships, by asking where each of its files came from."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

_NOTICE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_COMMON = Path("/usr/share/common-licenses")
_CREDITS = Path(__file__).resolve().parent.parent / "resources" / "hinterland_resources" / "CREDITS.md"
_PREFACE = """\
What this bundle ships, and under which licence. The texts are in the folders beside this file.

Qt and PySide6 are used under the GNU LGPL 3. They are separate shared libraries, which you may replace; their source
is at https://download.qt.io. The icon font, Material Design Icons, is under the Apache License 2.0.
"""


def collect(sources: Iterable[str], folder: Path, also: Iterable[str]) -> None:
    """`also` names packages that contribute without a file of theirs being copied."""
    shipped = {Path(source) for source in sources}
    index = [_PREFACE]
    shutil.rmtree(folder, ignore_errors=True)
    packages = {each.name: each for each in distributions() if not shipped.isdisjoint(_files(each))}
    for name, package in sorted((packages | {name: distribution(name) for name in also}).items()):
        if name != "hinterland":
            index.append(f"{name} {package.version}: {_licence_of(package)}")
            _copy(_notices(package), folder / name)
    python = [Path(sysconfig.get_path("stdlib")) / "LICENSE.txt", Path(sys.base_prefix) / "LICENSE.txt"]
    _copy([path for path in python if path.exists()][:1], folder / "Python")
    index += [f"Python {sys.version.split()[0]}: PSF-2.0", "The map and the places: see data/CREDITS.md"]
    _copy([_CREDITS], folder / "data")
    for name in sorted(_system_packages(shipped)):
        index.append(f"{name}: see system/{name}")
        _copy([Path("/usr/share/doc") / name / "copyright"], folder / "system" / name)
    if _COMMON.is_dir():  # Qt's wheels and the system's notices only name these.
        _copy(_COMMON.iterdir(), folder / "common")
    else:
        print(f"Add the texts of the LGPL 3, the GPL 3 and Apache 2.0 to {folder.name} before you pass the bundle on.")
    (folder / "README.txt").write_text("\n".join(index) + "\n", encoding="utf-8")


def _files(package: Distribution) -> Iterator[Path]:
    return (Path(str(file.locate())) for file in package.files or ())


def _notices(package: Distribution) -> list[Path]:
    """Its metadata counts too, since some packages give their terms only there."""
    return [
        path
        for path in _files(package)
        if path.name == "METADATA" or (_NOTICE.search(path.name) and path.suffix not in (".py", ".pyc", ".pyi"))
    ]


def _licence_of(package: Distribution) -> str:
    about = package.metadata
    classified = [line.split(" :: ")[-1] for line in about.get_all("Classifier") or () if line.startswith("License")]
    named = [*(about.get_all("License-Expression") or ()), *classified, *(about.get_all("License") or ())]
    return str(named[0]).partition("\n")[0] if named else "see its folder"


def _system_packages(shipped: set[Path]) -> set[str]:
    libraries = [f"*/{path.resolve().name}" for path in shipped if str(path).startswith(("/lib", "/usr/lib"))]
    if not libraries:
        return set()
    if not shutil.which("dpkg-query"):
        print("The notices of system libraries are found only on Debian and its kin. Add them by hand.")
        return set()
    owners = subprocess.run(["dpkg-query", "--search", *libraries], capture_output=True, text=True).stdout
    return {line.partition(":")[0] for line in owners.splitlines() if not line.startswith("diversion")}


def _copy(files: Iterable[Path], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for file in filter(Path.is_file, files):
        target = folder / file.name
        while target.exists():
            target = target.with_name(f"{file.parent.name}-{target.name}")
        shutil.copyfile(file, target)

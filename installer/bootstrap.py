"""Sets Hinterland up on a fresh machine and starts it. It needs Python 3.11 or newer and nothing else.

    python3 installer/bootstrap.py              open the example; without a display, solve it
    python3 installer/bootstrap.py test [...]   run the tests; further arguments go to pytest
    python3 installer/bootstrap.py bundle       build the bundle for workstations without Python, into dist
    python3 installer/bootstrap.py ARGUMENTS    run `hinterland ARGUMENTS`

The private environment is the folder .venv of this checkout, or the one named by HINTERLAND_VENV.
"""

from __future__ import annotations

import ctypes
import hashlib
import os
import platform
import shlex
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = ROOT / "projects" / "alpine-shuttles"
ENVIRONMENT = Path(os.environ.get("HINTERLAND_VENV") or ROOT / ".venv").absolute()
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
EXTRAS = {"test": "dev", "bundle": "bundle"}

# What Qt loads on Linux, with the Debian package of each. dnf and zypper find a package by the library's name.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Hinterland needs Python 3.11 or newer, and this is Python " + sys.version.split()[0] + ".")
    if sys.platform == "darwin" and platform.machine() == "x86_64":
        sys.exit("On a Mac, Hinterland needs Apple silicon and a Python made for it: numba is not built for Intel.")
    task = arguments[0] if arguments else ""
    install_application(EXTRAS.get(task, ""))
    has_qt = install_system_libraries()
    if task == "bundle":
        if sys.platform == "linux" and not shutil.which("objdump"):
            install_packages(["binutils"])
        return run([str(PYTHON), str(ROOT / "installer" / "bundle.py")], ROOT)
    if task == "test":
        return run([str(PYTHON), "-m", "pytest", "--numprocesses", "auto", *arguments[1:]], ROOT)
    if arguments:
        return hinterland(*arguments)
    if has_qt and has_display():
        return hinterland("open", str(EXAMPLE))
    workbook = unused(Path.cwd() / f"{EXAMPLE.name}-plan.xlsx")
    say("There is no display to open the window on, so the example is solved here.")
    code = hinterland("solve", "compositions", str(EXAMPLE), "--time-limit", "10", "--out", str(workbook))
    if code == 0:
        print(f"The plan and its report are in {workbook}")
    return code


def install_application(extra: str) -> None:
    """Nothing is done if this was done before for the same dependencies, checkout and Python."""
    state = (ROOT / "pyproject.toml").read_bytes() + f"{ROOT} {sys.version}".encode()
    digest = hashlib.sha256(state).hexdigest()
    stamp = ENVIRONMENT / "installed.txt"
    installed = stamp.read_text().split() if stamp.exists() and PYTHON.exists() else []
    if digest in installed and extra in ("", *installed):
        return
    say(f"Installing Hinterland into {ENVIRONMENT}. This takes a few minutes, once.")
    make_environment = [sys.executable, "-m", "venv", str(ENVIRONMENT)]
    if not succeeds(make_environment):
        packages = ["python3-venv"]  # Debian and Ubuntu ship Python without it.
        if not (shutil.which("apt-get") and install_packages(packages) and succeeds(make_environment)):
            sys.exit("Python could not make a private environment; see the message above.")
    target = f"{ROOT}[{extra}]" if extra else str(ROOT)
    if not succeeds([str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", target]):
        sys.exit("pip could not install Hinterland; see the message above. This step needs the network.")
    still_true = installed if digest in installed else [digest]
    stamp.write_text(" ".join([*still_true, extra]))


def install_system_libraries() -> bool:
    """Whether Qt has all it needs afterwards. On Windows and macOS its wheel brings everything."""
    if not sys.platform.startswith("linux"):
        return True
    missing = [library for library in QT_LIBRARIES if not can_load(library)]
    lacks_fonts = not any(Path("/usr/share/fonts").rglob("*.[ot]tf"))
    if not missing and not lacks_fonts:
        return True
    if shutil.which("apt-get"):
        packages = [QT_LIBRARIES[library] for library in missing]
        font = "fonts-dejavu-core"
    else:
        packages = [f"{library}()(64bit)" for library in missing]
        font = "font(dejavusans)"
    if lacks_fonts:
        packages.append(font)
    return install_packages(packages) or not missing


def install_packages(packages: list[str]) -> bool:
    """As root, or through a sudo that asks no password. Otherwise the command is printed."""
    if shutil.which("apt-get"):
        commands = [["apt-get", "update", "-qq"], ["apt-get", "install", "-y", "-qq", *packages]]
    elif manager := next(filter(shutil.which, ("dnf", "zypper")), None):
        commands = [[manager, "install", "-y", *packages]]
    else:
        say("The window needs these from your package manager: " + " ".join(packages).replace("()(64bit)", ""))
        return False
    prefix = way_to_root()
    if prefix is not None:
        say("Installing " + " ".join(packages))
        quietly = [*prefix, "env", "DEBIAN_FRONTEND=noninteractive"]
        *preparations, install = commands
        for command in preparations:
            succeeds([*quietly, *command])  # One unreachable source of packages need not matter.
        if succeeds([*quietly, *install]):
            return True
    say("Some system packages are missing. Install them with:")
    say("    " + " && ".join(f"sudo {shlex.join(command)}" for command in commands))
    return False


def way_to_root() -> list[str] | None:
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        return []
    can_sudo = shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0
    return ["sudo", "-n"] if can_sudo else None


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def has_display() -> bool:
    return not sys.platform.startswith("linux") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def unused(path: Path) -> Path:
    number = 1
    stem = path.stem
    while path.exists():
        number += 1
        path = path.with_stem(f"{stem}-{number}")
    return path


def hinterland(*arguments: str) -> int:
    return run([str(PYTHON), "-m", "hinterland", *arguments], Path.cwd())


def run(command: Sequence[str], folder: Path) -> int:
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is the child's: a solve then keeps its best plan.
    return subprocess.call(command, cwd=folder)


def succeeds(command: Sequence[str]) -> bool:
    """Set-up talks on standard error, which leaves standard output to `hinterland --json`."""
    return subprocess.call(command, stdout=sys.stderr) == 0


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""The steps of writing a file so that a failure loses nothing, and saying in plain words why one failed."""

import errno
import os
import secrets
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from hinterland.errors import HinterlandError

_FULL = "the disk is full. Free some space or choose another disk"
_NOT_WRITABLE = (
    "no permission. It is read-only, or open in another program such as Excel. Close it or choose another place"
)
_NOT_READABLE = "no permission. Ask for access to it and its folder, or close the program that holds it"
_ADVICE = {
    errno.ENOSPC: _FULL,
    errno.EDQUOT: _FULL,
    errno.EFBIG: _FULL,
    errno.EROFS: "the disk is read-only. Choose another folder",
    errno.ENOENT: "there is no such file or folder",
    errno.ENODEV: "the drive is not connected",
    errno.EIO: "the drive has failed, or is no longer connected",
}
_PAUSES_BEFORE_RETRY_S = (0.05, 0.1, 0.2, 0.4, 0.8)


class FileProblem(HinterlandError):
    """A file could not be read or written. What was there before is unchanged."""


def reason_for(error: OSError, verb: str) -> str:
    """Why the system refused to read or write, and what to do about it."""
    if isinstance(error, PermissionError):
        return _NOT_READABLE if verb == "read" else _NOT_WRITABLE
    return _ADVICE.get(error.errno or 0) or (error.strerror or str(error)).lower()


def as_problem(error: BaseException) -> HinterlandError | None:
    """The error as something that the user can mend, or None if it is a bug."""
    if isinstance(error, HinterlandError):
        return error
    if isinstance(error, OSError) and error.filename is not None:
        return FileProblem(f"Cannot use {error.filename}: {reason_for(error, 'use')}.")
    if isinstance(error, OSError) and error.errno in _ADVICE:
        return FileProblem(f"Cannot go on: {reason_for(error, 'use')}.")
    return None


@contextmanager
def explained(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise FileProblem(f"Cannot {verb} {path}: {reason_for(error, verb)}.") from error


def exists(path: Path) -> bool:
    """Whether something is there. A folder that may not be entered raises `FileProblem`."""
    with explained("read", path):
        return path.exists()


def check_writable(target: Path) -> None:
    """Fail now rather than after a long computation, as far as that can be known."""
    with explained("write", target):
        folder = next((parent for parent in target.absolute().parents if parent.exists()), None)
        if folder is None:
            raise OSError(errno.ENODEV, "")
        if not folder.is_dir():
            raise OSError(errno.ENOTDIR, f"{folder.name} is a file, not a folder")
        if target.is_dir():
            raise OSError(errno.EISDIR, "it is a folder")
        # Only trying tells: on Windows, `os.access` knows nothing of a folder's permissions.
        probe = draft_name(folder / target.name)
        probe.touch()
        discard(probe)
        if target.exists():
            require_access(target, os.W_OK)
            _refuse_open_workbook(target)


def require_access(path: Path, mode: int) -> None:
    """The file is not opened, since closing it again would cancel the locks that SQLite holds on it."""
    path.stat()
    if not os.access(path, mode, effective_ids=os.access in os.supports_effective_ids):
        raise PermissionError(errno.EACCES, "")


def _refuse_open_workbook(target: Path) -> None:
    """Excel and LibreOffice mark an open workbook with a file beside it. Only Windows enforces that."""
    for mark in (f"~${target.name}", f".~lock.{target.name}#"):
        if target.with_name(mark).exists():
            raise FileProblem(
                f"Cannot write {target}: it is open in Excel or another spreadsheet program. "
                f"Close it there, or delete {mark} beside it if that program has crashed."
            )


def draft_name(target: Path) -> Path:
    return target.with_name(f".{target.name}.{secrets.token_hex(4)}.part")


@contextmanager
def drafts_for(targets: Sequence[Path]) -> Iterator[list[Path]]:
    """Hidden names beside the targets, to write to. Whatever still has such a name afterwards is removed.

    An error speaks of the targets, because the user has never heard of the drafts.
    """
    for target in targets:
        check_writable(target)
        with explained("write", target):
            target.parent.mkdir(parents=True, exist_ok=True)
    drafts = [draft_name(target) for target in targets]
    try:
        with explained("write", Path(os.path.commonpath(targets or [Path()]))):
            yield drafts
    except FileProblem as problem:
        message = str(problem)
        for draft, target in zip(drafts, targets, strict=True):
            message = message.replace(draft.name, target.name)
        problem.args = (message,)
        raise
    finally:
        for draft in drafts:
            discard(draft)


def discard(path: Path) -> None:
    """Remove a file of our own. If that fails, it does no harm by staying."""
    with suppress(OSError):
        path.unlink()


def flush(path: Path) -> None:
    """Return when the file is on the disk itself."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())
        if sys.platform == "darwin":  # There, fsync leaves the data in the drive's cache.
            import fcntl

            with suppress(OSError):  # Network drives do not offer it.
                fcntl.fcntl(file, fcntl.F_FULLFSYNC)


def flush_folder(folder: Path) -> None:
    """Make the folder's new names outlast a power failure, where the system has a way to."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def rename(source: Path, target: Path) -> None:
    """Move a file over another. A virus scanner may hold either for a moment, so a refusal is not final at once."""
    for pause_s in _PAUSES_BEFORE_RETRY_S:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause_s)
    source.replace(target)


def claim_name(source: Path, target: Path) -> None:
    """Move a file to a free name. Of two processes that try at once, one gets `FileExistsError`."""
    try:
        os.link(source, target)
    except FileExistsError:
        raise
    except OSError:  # Memory sticks and some network drives have no hard links.
        target.touch(exist_ok=False)
        try:
            rename(source, target)
        except OSError:
            discard(target)
            raise
    discard(source)

"""Writing files so that a failure loses nothing, and saying in plain words why one failed."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from hinterland.errors import HinterlandError

_ADVICE = {
    errno.ENOSPC: "the disk is full. Free some space or choose another disk",
    errno.EROFS: "the disk is read-only. Choose another folder",
    errno.EACCES: "it is read-only, or open in another program such as Excel. Close it or choose another place",
    errno.ENOENT: "there is no such file or folder",
}
_ADVICE |= {errno.EDQUOT: _ADVICE[errno.ENOSPC], errno.EFBIG: _ADVICE[errno.ENOSPC], errno.EPERM: _ADVICE[errno.EACCES]}


class FileProblem(HinterlandError):
    """A file could not be read or written. What was there before is unchanged."""


@contextmanager
def explained(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = _ADVICE.get(error.errno or 0) or (error.strerror or str(error)).lower()
        raise FileProblem(f"Cannot {verb} {path}: {reason}.") from error


@contextmanager
def replacing(targets: Sequence[Path]) -> Iterator[list[Path]]:
    """Drafts to write to. They replace the targets only once all of them are complete and on disk."""
    drafts = [target.with_name(f".{target.name}.{secrets.token_hex(4)}.part") for target in targets]
    try:
        for target in targets:
            check_writable(target)
            with explained("write", target):
                target.parent.mkdir(parents=True, exist_ok=True)
        with explained("write", Path(os.path.commonpath(targets or [Path()]))):
            yield drafts
            for draft in drafts:
                with draft.open("r+b") as file:
                    os.fsync(file.fileno())
        for draft, target in zip(drafts, targets, strict=True):
            with explained("write", target):
                if target.exists():
                    shutil.copymode(target, draft)
                draft.replace(target)
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.unlink()


def check_writable(target: Path) -> None:
    """Fail now rather than after a long computation, as far as that can be known."""
    with explained("write", target):
        folder = next(parent for parent in target.absolute().parents if parent.exists())
        if not folder.is_dir():
            raise OSError(errno.ENOTDIR, f"{folder.name} is a file, not a folder")
        if target.is_dir():
            raise OSError(errno.EISDIR, "it is a folder")
        as_now = os.access in os.supports_effective_ids
        if not all(os.access(path, os.W_OK, effective_ids=as_now) for path in (folder, target) if path.exists()):
            raise OSError(errno.EACCES, "")
        # Excel and LibreOffice mark an open workbook with a file beside it. Only Windows enforces that.
        for mark in (f"~${target.name}", f".~lock.{target.name}#"):
            if target.exists() and target.with_name(mark).exists():
                raise FileProblem(
                    f"Cannot write {target}: it is open in Excel or another spreadsheet program. "
                    f"Close it there, or delete {mark} beside it if that program has crashed."
                )

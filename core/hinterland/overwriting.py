"""Writing to a name that may be taken. An untouched export of ours is replaced, and any other file is kept."""

import logging
import os
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from hinterland import files, log
from hinterland.export_register import digest_of, is_registered, register
from hinterland.files import explained

Remark = Callable[[str], None]
"""Hears a sentence for the user."""

warn: Remark = logging.getLogger("hinterland").warning
"""How a script hears it."""


@contextmanager
def replacing(targets: Sequence[Path], remark: Remark = warn) -> Iterator[list[Path]]:
    """Drafts to write to. Once all of them are complete and on disk, they replace all of the targets or none."""
    with files.drafts_for(targets) as drafts:
        yield drafts
        for draft in drafts:
            files.flush(draft)
        digests = [digest_of(draft) for draft in drafts]
        foreign = [target for target, digest in zip(targets, digests, strict=True) if _is_foreign(target, digest)]
        register(digests)
        kept = _move_all(dict(zip(targets, drafts, strict=True)), foreign)
    for target, copy in kept.items():
        tell_of_kept(target, copy, remark)


@contextmanager
def telling_of_new_folder(destination: Path, remark: Remark) -> Iterator[None]:
    """Writing makes the folder that is to hold its destination. That may be a typing error, or a drive that is gone."""
    folder = destination.absolute().parent
    with explained("write", destination):
        was_missing = not folder.exists()
    yield
    if was_missing:
        remark(f"The folder {folder} was not there, so it has been made.")


def name_for_kept(target: Path) -> Path:
    """A free, dated name beside a file. That of a CSV file ends in .bak, so that nothing reads it as a table."""
    ending = f"{target.suffix}.bak" if target.suffix.lower() == ".csv" else target.suffix
    dated = f"{target.stem} (before {datetime.now():%Y-%m-%d %H.%M.%S})"
    stems = (dated if number == 1 else f"{dated} {number}" for number in count(1))
    paths = (target.with_name(stem + ending) for stem in stems)
    return next(path for path in paths if not os.path.lexists(path))


def tell_of_kept(target: Path, copy: Path, remark: Remark) -> None:
    log.record(f"Kept {target.absolute()} as {copy.name}")
    remark(f'The old {target.name} may hold work of yours, so it is kept beside the new one as "{copy.name}".')


def _reserve_name_for_kept(target: Path) -> Path:
    """Another process may be keeping the same file in the same second."""
    while True:
        with suppress(FileExistsError):
            name = name_for_kept(target)
            name.touch(exist_ok=False)
            return name


def _is_foreign(target: Path, new_digest: bytes) -> bool:
    """Whether replacing the target could lose something. A file that Excel holds fails here, before any has moved."""
    if not target.exists():
        return False
    with explained("write", target):
        target.open("r+b").close()
        digest = digest_of(target)
    return digest != new_digest and not is_registered(digest)


def _move_all(drafts: Mapping[Path, Path], foreign: Sequence[Path]) -> dict[Path, Path]:
    """Move each draft to its target, or else put back what was there. Returns the copies of the foreign targets."""
    spares = {target: files.draft_name(target) for target in drafts if target not in foreign and target.exists()}
    copies = dict(spares)
    moved: list[Path] = []
    try:
        for target in foreign:
            copies[target] = _reserve_name_for_kept(target)
        for target, copy in copies.items():
            with explained("write", target):
                shutil.copy2(target, copy)
                shutil.copymode(target, drafts[target])
                if target in foreign:
                    files.flush(copy)
        for target, draft in drafts.items():
            with explained("write", target):
                files.rename(draft, target)
            moved.append(target)
    except BaseException:
        _take_back(moved, copies)
        raise
    finally:
        for spare in spares.values():
            files.discard(spare)
    for folder in {target.parent for target in drafts}:
        files.flush_folder(folder)
    return {target: copies[target] for target in foreign}


def _take_back(moved: Sequence[Path], copies: Mapping[Path, Path]) -> None:
    for target in moved:
        if target in copies:
            with suppress(OSError):
                files.rename(copies[target], target)
        else:
            files.discard(target)
    for target, copy in copies.items():
        if target not in moved:
            files.discard(copy)

"""Which files Hinterland wrote itself, known by their content.

The register is in the user's data folder, so that exports and their folders carry no mark. Where it cannot be
used, every file counts as the user's own, which errs on the safe side.
"""

import hashlib
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from hinterland.folders import data_folder

_MOST_ENTRIES = 100_000


def digest_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def register(digests: Iterable[bytes]) -> None:
    with suppress(OSError, sqlite3.Error), _opened() as connection:
        connection.executemany("INSERT OR REPLACE INTO exports VALUES (?)", [(digest,) for digest in digests])
        connection.execute("DELETE FROM exports WHERE rowid <= (SELECT max(rowid) FROM exports) - ?", [_MOST_ENTRIES])


def is_registered(digest: bytes) -> bool:
    with suppress(OSError, sqlite3.Error), _opened() as connection:
        return connection.execute("SELECT 1 FROM exports WHERE digest = ?", [digest]).fetchone() is not None
    return False


@contextmanager
def _opened() -> Iterator[sqlite3.Connection]:
    data_folder().mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(data_folder() / "exports.sqlite")) as connection, connection:
        connection.execute("CREATE TABLE IF NOT EXISTS exports (digest BLOB UNIQUE)")
        yield connection

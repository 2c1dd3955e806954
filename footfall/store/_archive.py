"""A backup as a tar file: writing it with checksums, and unpacking it only if it is whole."""

from __future__ import annotations

import gzip
import re
import shutil
import sqlite3
import tarfile
import zlib
from contextlib import suppress
from pathlib import Path

from footfall.errors import FootfallError
from footfall.store import database
from footfall.store._health import checksum, is_intact
from footfall.store._unsummed import check_unsummed
from footfall.store.disk import new_id, sync
from footfall.store.folder import INDEX

CHECKSUMS = "SHA256SUMS"
_MEMBER = re.compile(
    rf"{CHECKSUMS}|{re.escape(INDEX)}|streams/\w+\.sqlite3|sessions/\w+/(recording\.json|original-\d+|[\w-]+\.bin)"
)
_DAMAGE = (tarfile.TarError, gzip.BadGzipFile, zlib.error, EOFError, ValueError, LookupError, sqlite3.DatabaseError)


def _checksums(folder: Path) -> dict[str, str]:
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*"))
    return {name: checksum(folder / name) for name in names if _MEMBER.fullmatch(name) and name != CHECKSUMS}


def _listing(checksums: dict[str, str]) -> bytes:
    """As ``sha256sum`` prints it."""
    return "".join(f"{digest}  {name}\n" for name, digest in checksums.items()).encode()


def is_backup(path: Path) -> bool:
    with suppress(*_DAMAGE), tarfile.open(path) as tar:
        return (first := tar.next()) is not None and first.name in (CHECKSUMS, INDEX)
    return False


def pack(snapshot: Path, archive: Path) -> None:
    """The archive takes its name only once it is whole."""
    (snapshot / CHECKSUMS).write_bytes(_listing(checksums := _checksums(snapshot)))
    partial = archive.with_name(f".{archive.name}.{new_id()}")
    try:
        partial.touch(mode=0o600)
        with tarfile.open(partial, "w:gz" if archive.suffix in (".gz", ".tgz") else "w", dereference=True) as tar:
            for name in (CHECKSUMS, *checksums):
                tar.add(snapshot / name, name)
        sync(partial)
        partial.replace(archive)
    finally:
        with suppress(OSError):
            partial.unlink()


def _extract(archive: Path, folder: Path) -> bool:
    """Says whether gzip's own checksum has vouched for the content. That is checked only at the very end."""
    with tarfile.open(archive) as tar:
        for member in tar:
            source = tar.extractfile(member) if member.isfile() and _MEMBER.fullmatch(member.name) else None
            if source is None:
                raise FootfallError("This archive is damaged, or holds files that are no part of a Footfall backup.")
            (folder / member.name).parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with (folder / member.name).open("wb") as target:
                shutil.copyfileobj(source, target)
        while tar.fileobj.read(1 << 20):
            pass
        return isinstance(tar.fileobj, gzip.GzipFile)


def unpack(archive: Path, folder: Path) -> None:
    """Leaves the backup's files in ``folder``, with its index migrated, or raises."""
    try:
        vouched_for = _extract(archive, folder)
        summed = (folder / CHECKSUMS).exists()
        if summed and (folder / CHECKSUMS).read_bytes() != _listing(_checksums(folder)):
            raise ValueError("The checksums differ.")
        if not (folder / INDEX).exists():
            raise FootfallError("This archive is damaged, or is not a Footfall backup: it has no index.")
        if not is_intact(folder / INDEX) or (not summed and database.format_version(folder / INDEX) != 1):
            raise ValueError("The index is damaged, or its checksum is lost.")
        database.migrate(folder / INDEX)
        if not summed:
            check_unsummed(folder, thoroughly=not vouched_for)
    except _DAMAGE as error:
        raise FootfallError("The backup is damaged or incomplete; nothing was changed.") from error

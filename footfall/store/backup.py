"""Backup and restore, safe while the server runs."""

from __future__ import annotations

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from footfall.errors import FootfallError
from footfall.store import _archive, _restore, database
from footfall.store import _ownership as own
from footfall.store._health import is_intact
from footfall.store.disk import link_or_copy
from footfall.store.folder import INDEX, Store


def _copy_database(source: Path, target: Path) -> None:
    with database.connect(source, create=False) as old, closing(sqlite3.connect(target, timeout=30)) as new:
        old.backup(new)


def back_up(store: Store, archive: Path) -> int:
    """Write one tar file that holds the store as it was at one moment. Returns the number of sessions.

    It replaces an earlier backup of that name, and no other file.
    """
    with suppress(FileNotFoundError):
        if archive.stat().st_size and not _archive.is_backup(archive):
            raise FootfallError(f"{archive} exists and is not a Footfall backup; choose another name.")
    with store.workspace() as snapshot:
        (snapshot / "streams").mkdir()
        with store.lock():
            _copy_database(store.root / INDEX, snapshot / INDEX)
            with database.connect(snapshot / INDEX, write=True) as index:
                index.execute("DELETE FROM logins")
                folders = [row[0] for row in index.execute("SELECT folder FROM sessions")]
                streams = [f"{row[0]}.sqlite3" for row in index.execute("SELECT id FROM streams")]
            for name in folders:
                (snapshot / "sessions" / name).mkdir(parents=True, exist_ok=True)
                for path in own.own_files(store.sessions / name, own.RECORDING_FILE):
                    link_or_copy(path, snapshot / "sessions" / name / path.name)
            with store.lock("streams"):
                for name in streams:
                    if is_intact(store.streams / name):
                        _copy_database(store.streams / name, snapshot / "streams" / name)
        _archive.pack(snapshot, archive)
    return len(folders)


def restore(store: Store, archive: Path, *, replace: bool = False) -> int:
    """Make the store what the backup holds. It is unpacked and checked before anything is changed."""
    return _restore.restore(store.root, archive, replace=replace).sessions

"""Verifies the store and changes nothing. What it says holds ids, never names."""

from __future__ import annotations

import json
import sqlite3
from dataclasses import dataclass
from pathlib import Path

from footfall.errors import FootfallError
from footfall.store import _ownership as own
from footfall.store._health import STREAM_FILE, checksum, is_intact
from footfall.store.folder import Store
from footfall.store.recording_files import load_recording


@dataclass(frozen=True)
class Damage:
    """Which of a session's files are missing or altered."""

    session_id: str
    arrays: bool
    originals: bool

    def __str__(self) -> str:
        parts = ["its samples"] * self.arrays + ["its original files"] * self.originals
        return f"Session {self.session_id}: {' and '.join(parts)} are missing or damaged."


def opens(folder: Path) -> bool:
    try:
        load_recording(folder)
    except FootfallError:
        return False
    return True


def _damage(row: sqlite3.Row, folder: Path, *, read_through: bool) -> Damage:
    """Sessions stored in format 1 have no checksums, so only their files' presence and sizes can be checked."""
    checksums = json.loads(row["checksums"]) if read_through else {}
    names = {*checksums, *(f"original-{number}" for number in range(len(json.loads(row["files"]))))}
    bad = [
        name
        for name in names
        if not (folder / name).is_file() or (name in checksums and checksum(folder / name) != checksums[name])
    ]
    originals = [name for name in bad if own.ORIGINAL.fullmatch(name)]
    return Damage(row["id"], len(bad) > len(originals) or not opens(folder), bool(originals))


def damaged_sessions(store: Store, *, read_through: bool = True) -> list[Damage]:
    """The server may be running: a session that was erased or read again meanwhile is not damaged."""
    with store.read() as index:
        rows = index.execute("SELECT * FROM sessions").fetchall()
    found = {row["folder"]: _damage(row, store.sessions / row["folder"], read_through=read_through) for row in rows}
    listed = listed_folders(store)
    return [one for folder, one in found.items() if (one.arrays or one.originals) and folder in listed]


def listed_folders(store: Store) -> set[str]:
    with store.read() as index:
        return {row[0] for row in index.execute("SELECT folder FROM sessions")}


def unlisted_folders(store: Store) -> list[Path]:
    """Session folders that the index does not know. The caller holds the store's lock."""
    with store.read() as index:
        known = listed_folders(store) | {row[0] for row in index.execute("SELECT folder FROM unwanted")}
    return [folder for folder in own.own_folders(store.sessions, own.SESSION_FILE) if folder.name not in known]


def stream_files(store: Store) -> tuple[list[Path], list[Path]]:
    """Those that are damaged, and the sound ones that the index does not know."""
    with store.lock("streams"), store.read() as index:
        known = {row[0] for row in index.execute("SELECT id FROM streams")}
        sound = {path: path.stat().st_size and is_intact(path) for path in own.own_files(store.streams, STREAM_FILE)}
    return [one for one in sound if not sound[one]], [one for one in sound if sound[one] and one.stem not in known]


def problems(store: Store) -> list[str]:
    with store.lock():
        unlisted = unlisted_folders(store)
    damaged, unknown = stream_files(store)
    return [
        *map(str, damaged_sessions(store)),
        *(f"sessions/{folder.name} holds a session that the index does not list." for folder in unlisted),
        *(f"streams/{path.name} is damaged." for path in damaged),
        *(f"streams/{path.name} holds a stream that the index does not list." for path in unknown),
    ]

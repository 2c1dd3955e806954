"""Puts a verified backup in place, in one transaction."""

from __future__ import annotations

import os
import sqlite3
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from footfall.errors import FootfallError
from footfall.store import _archive, database
from footfall.store import _ownership as own
from footfall.store._health import index_fault
from footfall.store._repair import Unopened, rebuild_index
from footfall.store._rows import put
from footfall.store._trash import KEPT_DAYS
from footfall.store.disk import new_id
from footfall.store.folder import INDEX, Store
from footfall.vocabulary import counted

_IN_USE = (
    "SELECT 1 FROM sessions WHERE id NOT LIKE 'demo-%' UNION SELECT 1 FROM patients WHERE id != 'demo' "
    "UNION SELECT 1 FROM users"
)
_ACCOUNTS = {"users": "Users", "devices": "Device tokens"}


@dataclass(frozen=True)
class Restored:
    """``remarks`` tell the operator what differs from the backup, and whose access has changed."""

    sessions: int
    remarks: list[str]


def _rows(index: sqlite3.Connection, table: str) -> list[dict]:
    return [dict(row) for row in index.execute(f"SELECT * FROM {table} ORDER BY rowid")]


def restore(root: Path, archive: Path, *, replace: bool) -> Restored:
    """An index that is not sound is first rebuilt, so that what it still tells is kept."""
    unopened = Unopened(root)
    with unopened.lock():
        fault = index_fault(root / INDEX)
    if not replace and (fault or _in_use(Store(root))):
        raise FootfallError(
            "The data folder already holds sessions, patients or users; pass --replace to discard them."
        )
    with unopened.workspace() as unpacked:
        _archive.unpack(archive, unpacked)
        remarks = []
        if fault:
            rebuild_index(unopened)
            remarks.append(f"The index was {fault}, so audit entries made since the backup may be lost.")
        store = Store(root)
        with store.lock(), store.lock("streams"), database.connect(unpacked / INDEX) as backup:
            restored = _put_in_place(store, backup, unpacked)
    own.clear_cache(store.cache)
    return Restored(restored.sessions, remarks + restored.remarks)


def _in_use(store: Store) -> bool:
    with store.read() as index:
        return index.execute(_IN_USE).fetchone() is not None


def _put_in_place(store: Store, backup: sqlite3.Connection, unpacked: Path) -> Restored:
    """The backup's sessions move in under new names, beside those that they replace, which go only after the commit."""
    sessions = _rows(backup, "sessions")
    folders = {row["folder"]: new_id() for row in sessions}
    with store.write() as index:
        own.mark_unwanted(index, *folders.values())
    try:
        for old, new in folders.items():
            (source := unpacked / "sessions" / Path(old).name).mkdir(parents=True, exist_ok=True)
            source.rename(store.sessions / new)
        if hasattr(os, "sync"):
            os.sync()
        with store.write() as index:
            _add_streams(index, backup, unpacked / "streams", store.streams)
            remarks = _swap_sessions(index, backup, [row | {"folder": folders[row["folder"]]} for row in sessions])
            for table in ("meta", "profiles"):
                index.execute(f"DELETE FROM {table}")
                put(index, table, _rows(backup, table))
            for table in _ACCOUNTS:
                remarks += _swap_accounts(index, backup, table)
            index.execute("DELETE FROM logins")
            _merge_audit(index, backup)
    finally:
        with store.write() as index:
            own.drop_unwanted(index, store.sessions)
    return Restored(len(sessions), remarks)


def _add_streams(index: sqlite3.Connection, backup: sqlite3.Connection, source: Path, target: Path) -> None:
    """A stream that is here already, or has since become a session, holds all that the backup's does and more."""
    since = {row["id"] for row in _rows(index, "sessions")} - {row["id"] for row in _rows(backup, "sessions")}
    for row in _rows(backup, "streams"):
        name = f"{Path(row['id']).name}.sqlite3"
        if (source / name).exists() and not (target / name).exists() and row["id"] not in since:
            index.execute("DELETE FROM streams WHERE id = ?", (row["id"],))
            (source / name).rename(target / name)
        put(index, "streams", [row])


def _swap_sessions(index: sqlite3.Connection, backup: sqlite3.Connection, sessions: list[dict]) -> list[str]:
    """Sessions and patients that the backup lacks are deleted as a user would delete them, so that it can be undone.

    Revisions only rise, so that a page which is still open cannot write over what was restored.
    """
    before, patients, deleted = _rows(index, "sessions"), _rows(index, "patients"), database.now()
    streaming = {row[0] for row in index.execute("SELECT id FROM streams WHERE state != 'stopped'")}
    revisions = {row["id"]: row["revision"] for row in before}
    own.mark_unwanted(index, *(row["folder"] for row in before))
    index.execute("DELETE FROM sessions")
    index.execute("DELETE FROM patients")
    put(index, "patients", _rows(backup, "patients"))
    put(index, "patients", [row | {"deleted": row["deleted"] or deleted} for row in patients if row["id"] != "demo"])
    risen = [{"revision": max(row["revision"], revisions.get(row["id"], 0) + 1), "editor": None} for row in sessions]
    put(index, "sessions", [row | more for row, more in zip(sessions, risen, strict=True)])
    known, restored = {row["id"] for row in _rows(index, "patients")}, {row["id"] for row in sessions}
    later = [row for row in before if row["id"] not in restored and not row["id"].startswith("demo-")]
    for row in later:
        row["patient_id"] = row["patient_id"] if row["patient_id"] in known else None
        row["deleted"] = row["deleted"] or (None if row["id"] in streaming else deleted)
    put(index, "sessions", later)
    if lacking := sum(row["deleted"] == deleted for row in later):
        return [
            f"Not in the backup, and now under Recently deleted for {KEPT_DAYS} days: {counted(lacking, 'session')}."
        ]
    return []


def _swap_accounts(index: sqlite3.Connection, backup: sqlite3.Connection, table: str) -> list[str]:
    """An account keeps today's password or token, and one that was removed or revoked stays so."""
    here, theirs = ({row["name"].lower(): row for row in _rows(one, table)} for one in (index, backup))
    withdrawn = {row["name"].lower() for row in _rows(index, "withdrawn") if row["kind"] == table}
    dropped, absent = here.keys() - theirs.keys(), theirs.keys() - here.keys()
    for name in dropped:
        index.execute(f"DELETE FROM {table} WHERE name = ?", (here[name]["name"],))
        if name not in withdrawn:  # nobody withdrew it, so a later backup may bring it back
            index.execute("DELETE FROM withdrawn WHERE kind = ? AND name = ?", (table, here[name]["name"]))
    put(index, table, [theirs[name] for name in absent - withdrawn])
    earlier = [row for row in _rows(backup, "withdrawn") if row["kind"] == table]
    put(index, "withdrawn", [row for row in earlier if row["name"].lower() not in withdrawn | theirs.keys()])
    told = {
        "brought back from the backup": absent - withdrawn,
        "left out, since they were withdrawn after the backup": absent & withdrawn,
        "removed, since the backup does not have them": dropped,
    }
    return [f"{_ACCOUNTS[table]} {what}: {', '.join(sorted(names))}." for what, names in told.items() if names]


def _merge_audit(index: sqlite3.Connection, backup: sqlite3.Connection) -> None:
    here, theirs = (Counter(map(tuple, one.execute("SELECT * FROM audit ORDER BY rowid"))) for one in (index, backup))
    index.execute("DELETE FROM audit")
    entries = sorted((theirs | here).elements(), key=lambda entry: entry[0])
    index.executemany("INSERT INTO audit VALUES (?, ?, ?, ?)", entries)

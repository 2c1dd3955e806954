"""Takes from a backup only what the store has lost. The archive may itself be damaged.

If the archive's own index is the damaged part, sessions come back without their names, and erased ones may be among
them.
"""

from __future__ import annotations

import json
import posixpath
from collections.abc import Iterable
from pathlib import Path

from footfall.errors import FootfallError
from footfall.store.backup import _archive
from footfall.store.backup._better_copy import SessionCopy, Trust, keep_aside
from footfall.store.backup._contents import Contents
from footfall.store.backup._lost_records import take_lost_records
from footfall.store.data_folder import ownership as own
from footfall.store.data_folder.copies import SESSION_COPY, Row, session_copy
from footfall.store.data_folder.disk import link_or_copy, new_id, sync
from footfall.store.data_folder.folder import Store
from footfall.store.data_folder.rows import rows_of
from footfall.store.records.trash import with_new_term
from footfall.store.repair import entries
from footfall.store.repair.checking import checksums_in, readable_checksums
from footfall.store.repair.mending import Unopened, rebuild_index
from footfall.vocabulary import counted

_NAMELESS = (
    "The backup's index is damaged, so what was taken from it comes without names, patients or notes: {}. "
    "If any of that had been erased, erase it again."
)


def recover(root: Path, archive: Path) -> list[str]:
    """Put back lost records and originals, and set lost sessions aside. A repair must follow, to list those."""
    backup = _archive.salvageable_contents(archive)
    if not backup.checksums:
        raise FootfallError(f"{archive} is not a Footfall backup, or nothing in it can be read.")
    said = rebuild_index(Unopened(root))
    store = Store(root)
    with store.workspace() as scratch, store.lock():
        said += _correct_entries(store, backup)
        stored = _stored_copies(store)
        with store.read() as index:
            here = Contents.of(index.serialize(), {})
        lost = [row for row in backup.sessions if row["id"] not in stored and not here.was_erased(row)]
        lost = [row for row in lost if any(backup.sound_originals(row))]
        nameless = [] if backup.has_index else _folders_with_other_originals(backup, stored.values())
        members = {key: _members_for(copy, backup) for key, copy in stored.items()}
        wanted = {member for by_name in members.values() for member in by_name.values()}
        folders = {*nameless, *(f"sessions/{row['folder']}" for row in lost)}
        wanted |= {member for member in backup.checksums if posixpath.dirname(member) in folders}
        _archive.extract(archive, wanted, scratch)
        for key, by_name in members.items():
            said += _put_back(store, stored[key], {name: scratch / member for name, member in by_name.items()})
        for row in lost:
            _write_copy(scratch / "sessions" / row["folder"], row, backup.patients)
        for folder in sorted(folders):
            _set_aside(store, scratch / folder)
        with store.write() as index:
            said += take_lost_records(index, here, backup)
    return [*said, _NAMELESS.format(counted(len(nameless), "session"))] if nameless else said


def _correct_entries(store: Store, backup: Contents) -> list[str]:
    """From the copy in a session's folder, which is the later, or else from the backup."""
    said = []
    backed_up = {row["id"]: row for row in backup.sessions}
    with store.write() as index:
        for row in rows_of(index, "sessions"):
            then, folder = backed_up.get(row["id"]), store.sessions / row["folder"]
            if not then or (entries.is_usable(row) and row["checksums"] == then["checksums"]):
                continue
            actual = checksums_in(folder)
            changes = entries.corrections(row, session_copy(folder)[0], actual)
            changes |= entries.corrections(row | changes, then, actual)
            if changes:
                entries.update(index, "sessions", row["id"], changes)
                said.append(f"Session {row['id']}: its {' and '.join(changes)} in the index were mended.")
    return said


def _folders_with_other_originals(backup: Contents, stored: Iterable[SessionCopy]) -> list[str]:
    known = {digest for copy in stored for digest in (copy.recorded or copy.actual).values()}
    others = [member for member, digest in backup.checksums.items() if digest not in known]
    return sorted(
        {posixpath.dirname(member) for member in others if own.ORIGINAL.fullmatch(posixpath.basename(member))}
    )


def _stored_copies(store: Store) -> dict[str, SessionCopy]:
    """By id: the listed sessions, and those that a sweep or a repair has unlisted."""
    copies = {}
    for parent in (store.root / own.SET_ASIDE, store.sessions):
        for folder in own.own_folders(parent, own.SESSION_FILE):
            row = session_copy(folder)[0]
            if {"id", "files"} <= row.keys():
                copies[row["id"]] = SessionCopy(row, folder)
    with store.read() as index:
        listed = [dict(row) for row in index.execute("SELECT * FROM sessions")]
    return copies | {row["id"]: SessionCopy(row, store.sessions / row["folder"]) for row in listed}


def _members_for(stored: SessionCopy, backup: Contents) -> dict[str, str]:
    """By file name, the archive's member that is to take the place of each of a session's unsound originals."""
    by_checksum = {digest: member for member, digest in backup.checksums.items()}
    then = next((row for row in backup.sessions if row["id"] == stored.row["id"]), None)
    sound_then = set(backup.sound_originals(then)) if then else set()
    members = {}
    for name in stored.originals:
        digest = stored.recorded.get(name)
        if digest is None and then and backup.checksums_of(then).get(name) in sound_then:
            digest = backup.checksums_of(then)[name]
        if digest in by_checksum and stored.actual.get(name) != digest:
            members[name] = by_checksum[digest]
    return members


def _put_back(store: Store, stored: SessionCopy, files: dict[str, Path]) -> list[str]:
    """Where there is no checksum, the backup's copy is taken at the operator's word unless it is the shorter.

    It is the one that counts as sound from then on, and the store's is kept aside.
    """
    files = {name: path for name, path in files.items() if (Trust.UNKNOWN, path.stat().st_size) >= stored.rank(name)}
    if not files:
        return []
    said = [f"Session {stored.row['id']}: its original files were taken from the backup."]
    if in_doubt := tuple(stored.folder / name for name in files if stored.trust(name) is Trust.UNKNOWN):
        with store.read() as index:
            said.append(keep_aside(store.root, index, stored.row, in_doubt))
    stored.folder.mkdir(mode=0o700, exist_ok=True)
    for name, source in files.items():
        link_or_copy(source, whole := source.with_name(new_id()))  # two sessions may want the same member
        sync(whole)
        whole.replace(stored.folder / name)
    (stored.folder / own.BEYOND_REPAIR).unlink(missing_ok=True)
    with store.write() as index:
        checksums = json.dumps(stored.recorded | readable_checksums(files))
        index.execute("UPDATE sessions SET checksums = ? WHERE id = ?", (checksums, stored.row["id"]))
    return said


def _write_copy(folder: Path, session: Row, patients: list[Row]) -> None:
    patient = next((with_new_term(row) for row in patients if row["id"] == session["patient_id"]), None)
    copy = {"session": with_new_term(session), "patient": patient}
    (folder / SESSION_COPY).write_text(json.dumps(copy), encoding="utf-8")


def _set_aside(store: Store, folder: Path) -> None:
    for path in folder.iterdir():
        sync(path)
    own.set_aside(store.root, folder)

"""Writes a backup, verifies it, and only then lets an earlier one go.

One rule protects the earlier ones: an archive goes only if it is of this data folder's own past, and the new one has
each sound original and each patient that it has, apart from those that somebody erased. A backup of a damaged store is
still written, under a name of its own.

Rotation touches only this data folder's own ``footfall-DATE.tar``, and does not verify those again. An earlier archive
that has only more audit entries, as after a repair, stays until the operator removes it; a single file is then renamed
``NAME.earlier-DATE.tar``.
"""

from __future__ import annotations

import glob
import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from footfall.errors import FootfallError
from footfall.store.backup import _archive
from footfall.store.backup._contents import Contents
from footfall.store.backup._snapshot import damage_in, take_snapshot
from footfall.store.data_folder import ownership as own
from footfall.store.data_folder.as_found import AsFound
from footfall.store.data_folder.disk import is_disk_full, new_id, sync
from footfall.store.data_folder.scratch_elsewhere import scratch_in
from footfall.store.records import audit
from footfall.store.repair.checking import readable_checksums
from footfall.vocabulary import counted

_STAMP = "%Y-%m-%dT%H%M%SZ"
_ANY_STAMP = r"\d{4}-\d\d-\d\dT\d{6}Z"
_ENDING = re.compile(r"(\.tar)?(\.gz|\.tgz)?$")
_OTHER_PAST = "its audit log has entries that this data folder lacks, as after a repair or in a copy of the folder"
_MOST_NAMED_SESSIONS = 5  # enough to act on, in a line that a terminal can show


@dataclass
class Written:
    """``faults`` say what the store has lost. ``remarks`` need no action."""

    archive: Path
    sessions: int
    faults: list[str]
    remarks: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Series:
    """Dated archives in a folder: ``footfall-2025-03-14T020000Z.tar`` has the stem "footfall" and the ending ".tar"."""

    folder: Path
    stem: str
    ending: str

    def marked(self, mark: str) -> _Series:
        return _Series(self.folder, f"{self.stem}.{mark}", self.ending)

    def latest_first(self) -> list[Path]:
        names = re.compile(f"{re.escape(self.stem)}-{_ANY_STAMP}{re.escape(self.ending)}")
        return [path for path in reversed(own.own_files(self.folder, names)) if _archive.is_backup(path)]

    def name_now(self) -> str:
        return f"{self.stem}-{datetime.now(UTC):{_STAMP}}{self.ending}"

    def next_name(self) -> Path:
        while (path := self.folder / self.name_now()).exists():
            time.sleep(0.1)
        return path


@dataclass(frozen=True)
class _Draft:
    """A verified archive that has no name yet."""

    path: Path
    contents: Contents
    faults: list[str]

    def publish(self, archive: Path, faults: list[str]) -> Written:
        self.path.replace(archive)
        with suppress(OSError):  # some network disks cannot sync a folder
            sync(archive.parent)
        return Written(archive, len(self.contents.sessions), faults)

    def losses(self, earlier: Path, listed: Contents) -> list[str]:
        """A sentence, if the ``earlier`` archive has something that this one lacks. It is read through to be sure."""
        now, lost = self.contents, []
        if sessions := now.lost_originals(listed) and now.lost_originals(_archive.salvageable_contents(earlier)):
            named = ", ".join(sessions[:_MOST_NAMED_SESSIONS]) + (", …" if len(sessions) > _MOST_NAMED_SESSIONS else "")
            lost.append(f"original files of {counted(len(sessions), 'session')} now lost ({named})")
        records = now.lost_records(listed)
        counts = {
            "patient": len(records["patients"]),
            "device profile": len(records["profiles"]),
            "account": len(records["users"] + records["devices"]),
            "edit": len(now.lost_edits(listed, "sessions") + now.lost_edits(listed, "patients")),
        }
        lost += [f"{counted(count, kind)} that this data folder lacks" for kind, count in counts.items() if count]
        return [f"{earlier} stays: it has {'; '.join(lost)}."] if lost else []


def back_up_to_file(root: Path, archive: Path, *, user: str = "") -> Written:
    """A whole backup takes the name ``archive``. Any other is written beside it, dated and marked as incomplete."""
    store, archive = AsFound(root), _followed(archive)
    has_earlier = archive.exists() and archive.stat().st_size > 0
    if has_earlier and not _archive.is_backup(archive):
        raise FootfallError(f"{archive} exists and is not a Footfall backup; choose another name.")
    stem = _ENDING.sub("", archive.name, count=1)
    series = _Series(archive.parent, stem, archive.name.removeprefix(stem))
    with _drafting(store, archive.parent, user, compressed=archive.suffix in (".gz", ".tgz")) as draft:
        faults, remarks = list(draft.faults), []
        if has_earlier:
            listed = _archive.listed_contents(archive)
            if listed.is_of_another_store_than(draft.contents):
                raise FootfallError(_is_anothers(archive, root))
            faults += draft.losses(archive, listed)
            if not (faults or draft.contents.descends_from(listed)):
                kept = archive.rename(series.marked("earlier").next_name())
                remarks.append(f"The earlier archive is now {kept}: {_OTHER_PAST}.")
        incomplete = series.marked("incomplete")
        earlier_incomplete = incomplete.latest_first()
        written = draft.publish(incomplete.next_name() if faults else archive, faults)
        written.remarks += remarks
        _rotate(earlier_incomplete, 0, draft, written)
        _remove_half_written(archive)
    return written


def back_up_to_folder(root: Path, folder: Path, *, keep: int | None = None, user: str = "") -> Written:
    """Add a dated archive, and leave the latest ``keep`` of them. An incomplete one takes the place of no whole one."""
    store, folder = AsFound(root), _followed(folder)
    if folder.parent.is_dir():  # a whole missing path is more likely an unmounted disk than a wish for a new folder
        folder.mkdir(mode=0o700, exist_ok=True)
    series = _Series(folder, "footfall", ".tar")
    incomplete = series.marked("incomplete")
    with _drafting(store, folder, user, compressed=False) as draft:
        earlier, earlier_incomplete = series.latest_first(), incomplete.latest_first()
        is_empty = not draft.contents.holds_patient_data
        if is_empty and earlier and _archive.listed_contents(earlier[0]).is_of_another_store_than(draft.contents):
            raise FootfallError(_is_anothers(earlier[0], root))
        written = draft.publish((incomplete if draft.faults else series).next_name(), list(draft.faults))
        from_the_future = [path for path in earlier if path.name > series.name_now()]
        written.remarks += [f"{path} is dated in the future, and was left alone." for path in from_the_future]
        earlier = earlier[len(from_the_future) :]
        _rotate(earlier, len(earlier) if draft.faults or keep is None else keep - 1, draft, written)
        _rotate(earlier_incomplete, 0, draft, written)
    return written


def _followed(path: Path) -> Path:
    """Where a link leads. The link itself is never replaced, or the backup would land on the wrong disk."""
    if path.is_symlink() and not path.exists():
        raise FootfallError(f"{path} is a link to {path.readlink()}, which does not exist. Is its disk mounted?")
    return path.resolve() if path.is_symlink() else path


def _is_anothers(archive: Path, root: Path) -> str:
    return (
        f"{archive} is the backup of another data folder than {root}, so nothing was written. Is the data disk "
        "mounted, and FOOTFALL_DATA_DIR set? If so, choose another place for this backup."
    )


def _rotate(latest_first: list[Path], spared: int, draft: _Draft, written: Written) -> None:
    """Remove this store's archives after the first ``spared``, unless one has something that has since been lost."""
    for archive in latest_first:
        listed = _archive.listed_contents(archive)
        if listed.is_of_another_store_than(draft.contents):
            written.remarks.append(f"{archive} is the backup of another data folder, and was left alone.")
            continue
        losses = draft.losses(archive, listed)
        written.faults += losses
        if not draft.contents.descends_from(listed):
            written.remarks += [] if losses else [f"{archive} was left alone: {_OTHER_PAST}."]
            continue
        if spared <= 0 and not losses:
            archive.unlink()
            written.remarks.append(f"Removed {archive}.")
        if listed.has_index:  # one that is plainly damaged takes no sound one's place
            spared -= 1


def _remove_half_written(archive: Path) -> None:
    """Release 1.0.0 wrote to a hidden name beside the archive, which stayed if it was killed."""
    for path in archive.parent.glob(f".{glob.escape(archive.name)}.*"):
        if own.ID.fullmatch(path.suffix[1:]) and path.is_file():
            path.unlink()


@contextmanager
def _drafting(store: AsFound, folder: Path, user: str, *, compressed: bool) -> Iterator[_Draft]:
    """One backup of a store runs at a time, so that two cannot each remove the other's archive."""
    if not folder.is_dir():
        raise FootfallError(f"There is no folder {folder} to back up to. Is its disk mounted?")
    if user:
        with suppress(sqlite3.OperationalError):  # a disk that takes no audit entry is all the more in need of a backup
            audit.record(store, user, "backup", f"run {new_id()}")  # unlike that of a copy in the same second
    try:
        with store.lock_if_writable("backup"), scratch_in(folder, store.staging) as scratch:
            draft = _draft(store, scratch, compressed, holding_still=False)
            draft = draft or _draft(store, scratch, compressed, holding_still=True)
            assert draft, "No session goes while the store's lock is held."
            yield draft
    except (OSError, sqlite3.OperationalError) as error:
        if isinstance(error, sqlite3.Error) and not is_disk_full(error):
            raise
        cause = "its disk is full" if is_disk_full(error) else getattr(error, "strerror", None) or error
        raise FootfallError(f"The backup to {folder} failed ({cause}); earlier backups are untouched.") from error


def _draft(store: AsFound, scratch: Path, compressed: bool, *, holding_still: bool) -> _Draft | None:
    """None if a session went while it was being read. ``holding_still`` prevents that, and makes imports wait."""
    with ExitStack() as lock:
        lock.enter_context(store.lock_if_writable())
        snapshot = take_snapshot(store, scratch)
        if not holding_still:
            lock.close()
        contents = snapshot.contents(readable_checksums(snapshot.files))
        damage = damage_in(store, contents)
        if damage and snapshot.is_outdated(store):
            return None
        try:
            _archive.pack(snapshot.files, contents.checksums, scratch / "archive", compressed=compressed)
        except FileNotFoundError:
            if snapshot.is_outdated(store):
                return None
            raise
    try:
        _archive.verify(scratch / "archive")
    except FootfallError as error:
        raise OSError("it did not read back as it was written") from error
    return _Draft(scratch / "archive", contents, damage + snapshot.faults)

"""Uploads and their imports. A job is a folder with the files so far and its state in ``job.json``.

receiving → queued → running → done, or → asking → queued again once the user has answered. A stream
that cannot be read waits in "asking" too, with its rows as the job's file.
"""

from __future__ import annotations

import json
import re
import shutil
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import IO, Any

from footfall.errors import ConflictError, FootfallError, NotFoundError
from footfall.formats import limits
from footfall.formats.batch import Named
from footfall.formats.options import ReadOptions
from footfall.store.data_folder import ownership as own
from footfall.store.data_folder.disk import DISK_FULL, link_or_copy, new_id, sync, write_whole
from footfall.store.data_folder.folder import Store
from footfall.store.records.sessions import Session, clean_text

SLICE_BYTES = 8 << 20
MAX_FILES = 100
KEEP_UNFINISHED_S = 24 * 3600  # an upload that broke off can be taken up the next morning
KEEP_DONE_S = 3600  # long enough for the page that waits on it to learn how it ended
_ROOM_FACTOR = 2.5


@dataclass
class Job:
    """``files`` maps a file's number to its name and size, for those still to be read.

    ``replaces`` is a session to read again, and ``stream`` a live stream to turn into one. ``shown`` is set once
    the browser has been sent on to the result, so that its Back button is not sent there again. ``duplicates``
    are those of ``sessions`` that were already stored, from the very same files. ``visit`` names the sessions whose
    files these are, with the date and condition of the visit that they are to become.

    ``unconfirmed`` gives the signature of each session that was read from an unfamiliar table, until the user has
    looked at it. ``corrected`` gives the options with which sessions are then to be read again.
    """

    id: str
    user: str
    files: dict[str, dict[str, Any]]
    state: str = "receiving"
    progress: float = 0.0
    attempts: int = 0
    options: dict[str, Any] = field(default_factory=dict)
    profile: str = ""
    replaces: str | None = None
    stream: str | None = None
    questions: dict[str, str] = field(default_factory=dict)
    sessions: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    queued: float = 0.0
    shown: bool = False
    duplicates: list[str] = field(default_factory=list)
    patient_id: str | None = None
    visit: dict[str, Any] = field(default_factory=dict)
    unconfirmed: dict[str, str] = field(default_factory=dict)
    corrected: dict[str, dict[str, Any]] = field(default_factory=dict)

    @property
    def rereads(self) -> bool:
        """Whether its files are stored already, and were read once with these options."""
        return bool(self.replaces or self.visit)

    @property
    def session_to_open(self) -> str | None:
        """The one new session that it ended with, if there is nothing else to say or ask."""
        plain = self.state == "done" and len(self.sessions) == 1
        plain = plain and not (self.errors or self.duplicates or self.unconfirmed)
        return self.sessions[0] if plain else None

    @property
    def question(self) -> str | None:
        """The option that the first waiting file lacks. Files are asked about in turn."""
        return self.questions.get(next(iter(self.files), ""))


def folder_of(store: Store, job_id: str) -> Path:
    if not own.ID.fullmatch(job_id):
        raise NotFoundError("This upload does not exist.")
    return store.uploads / job_id


def named_files(store: Store, job: Job) -> list[Named]:
    return [Named(folder_of(store, job.id) / number, file["name"]) for number, file in job.files.items()]


def get(store: Store, job_id: str) -> Job:
    try:
        return Job(**json.loads((folder_of(store, job_id) / "job.json").read_text()))
    except (FileNotFoundError, NotADirectoryError, ValueError, TypeError) as error:
        raise NotFoundError("This upload is no longer on the server.") from error


def all_jobs(store: Store) -> Iterator[Job]:
    for folder in own.named_by_id(store.uploads):
        with suppress(NotFoundError):
            yield get(store, folder.name)


def _write(store: Store, job: Job) -> None:
    write_whole(folder_of(store, job.id) / "job.json", json.dumps(asdict(job)).encode())


@contextmanager
def editing(store: Store, job_id: str) -> Iterator[Job]:
    """Change a job. Raises ``NotFoundError`` once it has been cancelled."""
    with store.lock("jobs"):
        job = get(store, job_id)
        yield job
        _write(store, job)


def _create(store: Store, job: Job, originals: list[Path]) -> Job:
    folder = folder_of(store, job.id)
    with store.lock("jobs"):
        folder.mkdir()
        for number, path in enumerate(originals):
            link_or_copy(path, folder / str(number))
        _write(store, job)
    return job


def begin_upload(store: Store, user: str, files: list[tuple[str, int]], *, patient_id: str | None = None) -> Job:
    """Announce files by name and size, so that those past a limit are refused before a byte is sent."""
    if not 0 < len(files) <= MAX_FILES:
        raise FootfallError(f"Drop between 1 and {MAX_FILES} files at a time.")
    entries = {}
    for number, (name, size) in enumerate(files):
        name = clean_text(re.split(r"[/\\]", name)[-1][-200:], "file name", 200) or "recording"
        if not 0 <= size <= limits.MAX_FILE_BYTES:
            raise FootfallError(f"{name}: {limits.TOO_LARGE}")
        entries[str(number)] = {"name": name, "size": size}
    if _ROOM_FACTOR * sum(size for _, size in files) > shutil.disk_usage(store.root).free:
        raise FootfallError(DISK_FULL)
    return _create(store, Job(new_id(), user, entries, patient_id=patient_id), [])


def received(store: Store, job: Job) -> list[int]:
    return [file.path.stat().st_size if file.path.exists() else 0 for file in named_files(store, job)]


def add_slice(store: Store, job_id: str, number: int, offset: int, body: IO[bytes]) -> int:
    """Write a slice where it belongs; sending one again does no harm. Returns the bytes now held."""
    job = get(store, job_id)
    if job.state != "receiving" or str(number) not in job.files:
        raise ConflictError("This upload takes no more data.")
    data = b"".join(iter(lambda: body.read(1 << 20), b""))
    path = folder_of(store, job_id) / str(number)
    path.touch()
    if not 0 <= offset <= path.stat().st_size or offset + len(data) > job.files[str(number)]["size"]:
        raise ConflictError("This slice does not follow what has been received.")
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)
    sync(path)
    return path.stat().st_size


def finish_upload(store: Store, job_id: str) -> Job:
    with editing(store, job_id) as job:
        if job.state == "receiving":
            if received(store, job) != [file["size"] for file in job.files.values()]:
                raise ConflictError("The upload is not complete.")
            for file in named_files(store, job):
                file.path.touch()
            job.state, job.queued = "queued", time.time()
    return job


def answer(store: Store, job_id: str, options: ReadOptions, *, profile: str = "") -> None:
    """Queue a job that was waiting for its user."""
    with editing(store, job_id) as job:
        if job.state != "asking":
            raise ConflictError("This import is already under way.")
        job.options, job.profile, job.questions, job.errors = options.to_dict(), profile, {}, []
        job.state, job.queued, job.attempts, job.progress = "queued", time.time(), 0, 0.0


def reread(store: Store, user: str, session: Session, options: ReadOptions, *, profile: str = "") -> Job:
    """Queue a session's original files to be read again. The session stays as it is unless that succeeds."""
    return read_stored(store, user, [session], options, profile=profile, replaces=session.id)


def read_stored(store: Store, user: str, stored: Sequence[Session], options: ReadOptions, **purpose: Any) -> Job:
    """Queue the original files of these sessions. ``purpose`` holds the job's other fields."""
    originals = {one.original(number): name for one in stored for number, name in enumerate(one.files)}
    if not all(path.is_file() for path in originals):
        raise NotFoundError("This session's original file is no longer on the server; restore it from a backup.")
    files = {str(n): {"name": name, "size": path.stat().st_size} for n, (path, name) in enumerate(originals.items())}
    job = Job(new_id(), user, files, "queued", options=options.to_dict(), queued=time.time(), **purpose)
    return _create(store, job, list(originals))


def follow_up(
    store: Store, user: str, earlier: Job, *, corrected: dict[str, dict[str, Any]], unconfirmed: dict[str, str]
) -> Job:
    """A job that ends with the outcome of an ``earlier`` one, once some of its sessions have been read again."""
    job = Job(new_id(), user, {}, "queued" if corrected else "done", queued=time.time())
    job.sessions, job.errors, job.duplicates = earlier.sessions, earlier.errors, earlier.duplicates
    job.corrected, job.unconfirmed = corrected, unconfirmed
    return _create(store, job, [])


def queue_stream(store: Store, device: str, stream_id: str) -> None:
    """This takes the place of an earlier attempt that failed, since the stream itself holds every row."""
    earlier = [job for job in all_jobs(store) if job.stream == stream_id]
    if not any(job.state == "queued" for job in earlier):
        _create(store, Job(new_id(), f"device {device}", {}, "queued", stream=stream_id, queued=time.time()), [])
    with store.lock("jobs"):
        for job in earlier:
            if job.state == "asking":
                own.remove_own(folder_of(store, job.id), own.JOB_FILE)


def cancel(store: Store, job_id: str) -> None:
    """Remove a job. A running import notices, and stops.

    A stream that could not be read goes with its job, unless its device has come back.
    """
    folder = folder_of(store, job_id)
    with store.lock("streams"), store.lock("jobs"):
        with suppress(NotFoundError):
            if (job := get(store, job_id)).stream and job.state == "asking":
                with store.write() as index:
                    ended = "UPDATE streams SET state = 'stopped', name = '' WHERE id = ? AND state != 'live'"
                    if index.execute(ended, (job.stream,)).rowcount:
                        (store.streams / f"{job.stream}.sqlite3").unlink(missing_ok=True)
        own.remove_own(folder, own.JOB_FILE)


def _holds_an_original(store: Store, folder: Path, job: Job | None) -> bool:
    """Whether a whole file may lie there that is not known to have been dealt with."""
    if job is None:
        return any(path.name.isdecimal() for path in own.own_files(folder, own.JOB_FILE))
    return any(0 < got == file["size"] for got, file in zip(received(store, job), job.files.values(), strict=True))


def clear_stale(store: Store) -> None:
    """Clear finished jobs and abandoned uploads. One that waits for an answer stays until it gets one."""
    with store.lock("jobs"):
        known = {job.id: job for job in all_jobs(store)}
        for folder in own.own_folders(store.uploads, own.JOB_FILE):
            job = known.get(folder.name)
            keep_s = {"done": KEEP_DONE_S, "receiving": KEEP_UNFINISHED_S}.get(job.state if job else "receiving")
            if keep_s is None or time.time() - max(_changed_at(folder)) < keep_s:
                continue
            if _holds_an_original(store, folder, job):
                own.set_aside(store.root, folder)
            else:
                own.remove_own(folder, own.JOB_FILE)


def _changed_at(folder: Path) -> Iterator[float]:
    for path in [folder, *own.own_files(folder, own.JOB_FILE)]:
        with suppress(FileNotFoundError):
            yield path.stat().st_mtime

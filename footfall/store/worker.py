"""The import process. One runs at a time, apart from the web workers, and ends when the queue is empty."""

from __future__ import annotations

import hashlib
import logging
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

from filelock import Timeout

from footfall.errors import FootfallError, NeedsAnswerError, NotFoundError, ReadError, describe_for_log
from footfall.formats.batch import Named, Outcome, read_all
from footfall.formats.containers.source import Source
from footfall.formats.options import ReadOptions
from footfall.formats.registry import signature_of
from footfall.store import audit, jobs, profiles, sessions, streams
from footfall.store.disk import DISK_FULL, is_disk_full, remove
from footfall.store.folder import Store, is_held
from footfall.store.intake import add_session, name_for

MAX_ATTEMPTS = 3
_log = logging.getLogger(__name__)
_starting = threading.Lock()


def _waiting(store: Store) -> list[jobs.Job]:
    """A job still marked as running when no worker holds the lock was cut off, and is taken up again."""
    return sorted(
        (job for job in jobs.all_jobs(store) if job.state in ("queued", "running")),
        key=lambda job: job.queued,
    )


def ensure_running(store: Store) -> None:
    if not _waiting(store) or is_held(store.lock("import")) or not _starting.acquire(blocking=False):
        return

    def watch() -> None:
        try:
            command = [sys.executable, "-m", __spec__.name, str(store.root)]
            subprocess.run(command, stdin=subprocess.DEVNULL, cwd=Path(__file__).parents[2], check=False)
        finally:
            _starting.release()

    threading.Thread(target=watch, daemon=True).start()


def work(store: Store) -> None:
    with suppress(Timeout), store.lock("import").acquire(timeout=1):
        while waiting := _waiting(store):
            store.clear_abandoned()
            with suppress(NotFoundError):  # cancelled
                _attempt(store, waiting[0].id)


def _attempt(store: Store, job_id: str) -> None:
    try:
        with jobs.editing(store, job_id) as job:
            job.state, job.attempts = "running", job.attempts + 1
        if job.attempts > MAX_ATTEMPTS:
            raise FootfallError("The import was cut off three times; the server may be short of memory.")
        with store.workspace() as workspace:
            if job.stream:
                _import_stream(store, job, workspace)
            else:
                _import_files(store, job, workspace)
        problem = None
    except FootfallError as error:
        problem = str(error)
    except Exception as error:
        problem = (
            DISK_FULL if is_disk_full(error) else "The import failed through a fault in Footfall; nothing was saved."
        )
        if jobs.folder_of(store, job_id).exists():
            _log.error("Import failed: %s", describe_for_log(error))
    for file in jobs.named_files(store, jobs.get(store, job_id)) if problem else []:
        remove(file.path)  # first, so that a full disk has room for the outcome
    with jobs.editing(store, job_id) as job:
        if problem:
            job.errors, job.files = [*job.errors, problem], {}
        job.state = "asking" if job.files else "done"


def _import_files(store: Store, job: jobs.Job, workspace: Path) -> None:
    reported = 0.0

    def progress(share: float) -> None:
        nonlocal reported
        if time.monotonic() - reported > 0.4 or share == 1:
            reported = time.monotonic()
            with jobs.editing(store, job.id) as current:
                current.progress = share

    files, options = jobs.named_files(store, job), ReadOptions.from_dict(job.options)
    answered = files if job.replaces or not job.options else _alike(files, options)
    outcomes = read_all(
        files,
        options,
        workspace,
        only_for=answered,
        profiles=None if job.replaces else partial(profiles.find, store),
        progress=progress,
        ask=not job.replaces,
        together=bool(job.replaces),
    )
    for outcome in outcomes:
        _settle(store, job, outcome, workspace, answered=outcome.files[0] in answered)


def _alike(files: list[Named], options: ReadOptions) -> list[Named]:
    """The first file, which the user was asked about, and those with the same columns."""

    def signature(file: Named) -> str | None:
        with suppress(ReadError):
            return signature_of(Source(file.path, encoding=options.encoding), options)
        return None

    asked = signature(files[0]) if files else None
    return files[:1] + [file for file in files[1:] if asked and signature(file) == asked]


def _settle(store: Store, job: jobs.Job, outcome: Outcome, workspace: Path, *, answered: bool) -> None:
    """Store one session of a job, or note why not. Its id follows from the job, so a retry adds no twin."""
    result, session_id = outcome.result, None
    jobs.get(store, job.id)
    if not isinstance(result, ReadError):
        session_id = job.replaces or hashlib.sha256(f"{job.id}/{outcome.files[0].path.name}".encode()).hexdigest()[:16]
        add_session(
            store,
            result,
            workspace,
            name=name_for(outcome.files),
            session_id=session_id,
            originals=outcome.files,
            options=outcome.options,
            must_exist=bool(job.replaces),
            before_commit=partial(jobs.get, store, job.id),
        )
        audit.record(store, job.user, "read again" if job.replaces else "import", f"session {session_id}")
        source = Source(outcome.files[0].path, encoding=outcome.options.encoding)
        if job.profile and answered and (signature := signature_of(source, outcome.options)):
            profiles.save(store, signature, job.profile, outcome.options)
    with jobs.editing(store, job.id) as current:
        if isinstance(result, NeedsAnswerError) and not job.replaces:
            current.questions[outcome.files[0].path.name] = result.question.option
            return
        correctable = not session_id and not job.replaces and (bool(job.options) or " --" in str(result))
        current.sessions += [session_id] if session_id else []
        current.errors += [] if session_id else [str(result)]
        if not correctable:
            for file in outcome.files:
                del current.files[file.path.name]
    for file in outcome.files:
        if file.path.name not in current.files:
            remove(file.path)


def _import_stream(store: Store, job: jobs.Job, workspace: Path) -> None:
    """A stream becomes a session by the very path that an uploaded file takes."""
    assert job.stream is not None
    stream = streams.get(store, job.stream)
    if not streams.has_samples(store, stream.id):
        return
    if batches := streams.unsaved_batches(store, stream.id):
        _save_stream(store, stream, workspace)
        streams.mark_saved(store, stream.id, batches)
        audit.record(store, job.user, "import", f"session {stream.id}")
    if stream.state == "stopped":
        streams.drop_samples(store, stream.id)


def _save_stream(store: Store, stream: streams.Stream, workspace: Path) -> None:
    def still_wanted() -> None:
        if not streams.has_samples(store, stream.id):
            raise NotFoundError("The session was deleted while its stream was being saved.")

    file = Named(workspace / "stream.csv", "stream.csv")
    options = streams.write_csv(store, stream.id, file.path)
    if before := sessions.find(store, stream.id):
        options = before.read_options.over(options)
    (outcome,) = read_all([file], options, workspace, together=True)
    if isinstance(outcome.result, ReadError):
        raise outcome.result
    add_session(
        store,
        outcome.result,
        workspace,
        name=stream.name,
        session_id=stream.id,
        originals=[file],
        options=options,
        before_commit=still_wanted,
    )


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    work(Store(Path(sys.argv[1])))

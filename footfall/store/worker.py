"""The import process. One runs at a time, apart from the web workers, and ends when the queue is empty.

Under gunicorn it is forked from a ``standby``; elsewhere, or if that has died, it is a new Python.
"""

from __future__ import annotations

import atexit
import gc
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

from footfall.errors import (
    FootfallError,
    NeedsAnswerError,
    NotFoundError,
    ReadError,
    UnclearColumnsError,
    describe_for_log,
)
from footfall.formats.batch import Named, Outcome, read_all, signatures_among
from footfall.formats.containers.source import Source
from footfall.formats.options import ReadOptions
from footfall.formats.registry import signature_of
from footfall.model.recording import Recording
from footfall.store.data_folder.disk import DISK_FULL, is_disk_full, is_held, remove
from footfall.store.data_folder.folder import Store
from footfall.store.importing import confirming, jobs, pooling
from footfall.store.importing.intake import add_session, name_for
from footfall.store.importing.twins import twin_or_new
from footfall.store.records import audit, profiles
from footfall.store.records.visit import assign_if_free
from footfall.store.standby import Standby
from footfall.store.streaming.saving import hold_failed_stream, import_stream

MAX_ATTEMPTS = 3
_NICENESS = 10  # pages are answered first
_LOADED_LATE = ("scipy.optimize", "scipy.spatial.transform")  # by the readers and the analysis, for only some files
_log = logging.getLogger(__name__)
_starting = threading.Lock()
_standbys: dict[Path, Standby] = {}


def _waiting(store: Store) -> list[jobs.Job]:
    """A job still marked as running when no worker holds the lock was cut off, and is taken up again."""
    return sorted(
        (job for job in jobs.all_jobs(store) if job.state in ("queued", "running")),
        key=lambda job: job.queued,
    )


def stand_by(store: Store) -> None:
    """Have imports start at once. For a server to call before it has threads, sockets or workers."""
    _standbys[store.root] = Standby.start(partial(_work_as_process, store.root), libraries=_LOADED_LATE)


def ensure_running(store: Store) -> None:
    if not _waiting(store) or is_held(store.lock("import")):
        return
    standby = _standbys.get(store.root)
    if not (standby and standby.call()):
        _start_new_python(store)


def _start_new_python(store: Store) -> None:
    if not _starting.acquire(blocking=False):
        return

    def watch() -> None:
        try:
            command = [sys.executable, "-m", __spec__.name, str(store.root)]
            subprocess.run(command, stdin=subprocess.DEVNULL, cwd=Path(__file__).parents[2], check=False)
        finally:
            _starting.release()

    threading.Thread(target=watch, daemon=True).start()


def _work_as_process(root: Path) -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    try:
        work(Store(root))
    except FootfallError as refusal:
        _log.error("%s", refusal)
    except Exception as error:
        _log.error("The import process failed: %s", describe_for_log(error))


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
            read = import_stream if job.stream else confirming.read_corrected if job.corrected else _import_files
            read(store, job, workspace)
        problem = None
    except FootfallError as error:
        problem = str(error)
    except Exception as error:
        problem = (
            DISK_FULL if is_disk_full(error) else "The import failed through a fault in Footfall; nothing was saved."
        )
        if jobs.folder_of(store, job_id).exists():
            _log.error("Import failed: %s", describe_for_log(error))
    job = jobs.get(store, job_id)
    if problem and job.stream:
        hold_failed_stream(store, job, problem)
        return
    for file in jobs.named_files(store, job) if problem else []:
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
    answered = files if job.rereads or not job.options else _alike(files, options)
    outcomes = read_all(
        files,
        options,
        workspace,
        only_for=answered,
        profiles=None if job.rereads else partial(profiles.find, store),
        progress=progress,
        ask=not job.rereads,
        together=bool(job.replaces),
    )
    for outcome in outcomes:
        _settle(store, job, outcome, workspace, answered=outcome.files[0] in answered)


def _signature(file: Named, options: ReadOptions) -> str | None:
    with suppress(ReadError):
        return signature_of(Source(file.path, encoding=options.encoding), options)
    return None


def _alike(files: list[Named], options: ReadOptions) -> list[Named]:
    """The first file, which the user was asked about, and those with the same columns."""
    asked = _signature(files[0], options) if files else None
    return files[:1] + [file for file in files[1:] if asked and _signature(file, options) == asked]


def _settle(store: Store, job: jobs.Job, outcome: Outcome, workspace: Path, *, answered: bool) -> None:
    """Store one session of a job, or note why not. Its id follows from the job, so a retry adds no twin."""
    result = outcome.result
    jobs.get(store, job.id)
    if isinstance(result, ReadError):
        _refuse(store, job, outcome, result)
        return
    session_id = job.replaces or hashlib.sha256(f"{job.id}/{outcome.files[0].path.name}".encode()).hexdigest()[:16]
    found = result if job.rereads else twin_or_new(store, result, outcome.files, outcome.options, but=session_id)
    twin = None if isinstance(found, Recording) else found.id
    if isinstance(found, Recording):
        add_session(
            store,
            found,
            workspace,
            name=name_for(outcome.files, passes=len(found.passes)),
            session_id=session_id,
            originals=outcome.files,
            options=outcome.options,
            must_exist=bool(job.replaces),
            before_commit=partial(jobs.get, store, job.id),
        )
        audit.record(store, job.user, "read again" if job.replaces else "import", f"session {session_id}")
    if job.visit:
        pooling.finish(store, job, session_id)
    if job.patient_id:
        assign_if_free(store, twin or session_id, job.patient_id)
    named = bool(job.profile and answered)
    unfamiliar = not (result.how_read.known or named or twin or job.rereads)
    signatures = signatures_among(outcome.files, outcome.options) if unfamiliar else []
    if named and (signature := _signature(outcome.files[0], outcome.options)):
        profiles.save(store, signature, job.profile, profiles.for_device(outcome.options))
    with jobs.editing(store, job.id) as current:
        current.unconfirmed |= {session_id: signatures[0]} if signatures else {}
        current.sessions = list(dict.fromkeys([*current.sessions, twin or session_id]))
        current.duplicates += [twin] if twin else []
        for file in outcome.files:
            del current.files[file.path.name]
    for file in outcome.files:
        remove(file.path)


def _refuse(store: Store, job: jobs.Job, outcome: Outcome, error: ReadError) -> None:
    """Files that no correction can help are gone before the failure can be seen."""
    with jobs.editing(store, job.id) as current:
        if isinstance(error, NeedsAnswerError) and not job.rereads:
            current.questions[outcome.files[0].path.name] = error.question.option
            return
        current.errors.append(str(error))
        if job.rereads or not (job.options or isinstance(error, UnclearColumnsError) or " --" in str(error)):
            for file in outcome.files:
                remove(file.path)
                del current.files[file.path.name]


if __name__ == "__main__":
    atexit.register(gc.freeze)  # or leaving takes half a second, in which the next import cannot start
    _work_as_process(Path(sys.argv[1]))

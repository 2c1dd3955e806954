"""A stream becomes a session by the very path that an uploaded file takes, or waits as a failed import."""

from __future__ import annotations

import sqlite3
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from footfall.errors import FootfallError, NeedsAnswerError, NotFoundError, ReadError
from footfall.formats.batch import Named, read_all
from footfall.formats.containers.source import Source
from footfall.formats.options import ReadOptions
from footfall.formats.registry import signature_of
from footfall.store.data_folder.disk import remove
from footfall.store.data_folder.folder import Store
from footfall.store.data_folder.health import is_damage
from footfall.store.importing import jobs
from footfall.store.importing.intake import add_session
from footfall.store.records import audit, profiles, sessions
from footfall.store.streaming import line_streams, streams
from footfall.store.streaming.streams import _drop_if_complete, _is_wanted

_DAMAGED = "The stream's file on the server is damaged; `footfall check --repair` sets it aside."


def import_stream(store: Store, job: jobs.Job, workspace: Path) -> None:
    assert job.stream is not None
    stream = streams.get(store, job.stream)
    if _is_wanted(store, stream.id):
        try:
            _save_new_rows(store, job, stream, workspace)
        except sqlite3.DatabaseError as error:
            if is_damage(error):
                raise FootfallError(_DAMAGED) from error
            raise
    _close(store, job, [stream.id] if sessions.find(store, stream.id) else [])


def _close(store: Store, job: jobs.Job, made: list[str]) -> None:
    with jobs.editing(store, job.id) as current:
        remove(jobs.folder_of(store, job.id) / "0")
        current.files, current.sessions = {}, made


def _save_new_rows(store: Store, job: jobs.Job, stream: streams.Stream, workspace: Path) -> None:
    if batches := streams.unsaved_batches(store, stream.id):
        _save(store, job, stream, workspace)
        streams.mark_saved(store, stream.id, batches)
        audit.record(store, job.user, "import", f"session {stream.id}")
    with store.lock("streams"):
        _drop_if_complete(store, streams.get(store, stream.id))


def _save(store: Store, job: jobs.Job, stream: streams.Stream, workspace: Path) -> None:
    def still_wanted() -> None:
        if not _is_wanted(store, stream.id):
            raise NotFoundError("The session was deleted while its stream was being saved.")

    is_printed = line_streams.holds_lines(store, stream.id)
    name = "stream.tsv" if is_printed else "stream.csv"
    file = Named(workspace / name, name)
    options = _write_rows(store, job, stream.id, file.path)
    known = partial(profiles.find, store) if is_printed else None
    (outcome,) = read_all([file], options, workspace, profiles=known, together=True)
    if isinstance(outcome.result, NeedsAnswerError):
        with jobs.editing(store, job.id) as current:
            current.questions = {"0": outcome.result.question.option}
    if isinstance(outcome.result, ReadError):
        raise ReadError(str(outcome.result).removeprefix(f"{file.name}: "))
    began = datetime.fromtimestamp(max(stream.seen - outcome.result.duration_s, 0))
    add_session(
        store,
        replace(outcome.result, started=outcome.result.started or began),
        workspace,
        name=stream.name,
        session_id=stream.id,
        originals=[file],
        options=outcome.options,
        before_commit=still_wanted,
        keep_settings=True,
    )
    signature = signature_of(Source(file.path), outcome.options) if is_printed else None
    if signature and job.profile:
        profiles.save(store, signature, job.profile, outcome.options)
    elif signature and not outcome.result.how_read.known:
        with jobs.editing(store, job.id) as current:
            current.unconfirmed = {stream.id: signature}


def _write_rows(store: Store, job: jobs.Job, stream_id: str, target: Path) -> ReadOptions:
    """Returns the options to read them with: the user's answer, over earlier corrections, over the stream's own."""
    before = sessions.find(store, stream_id)
    given = ReadOptions.from_dict(job.options).over(before.read_options if before else ReadOptions())
    if line_streams.holds_lines(store, stream_id):
        return line_streams.write_table(store, stream_id, target, given)
    return given.over(streams.write_csv(store, stream_id, target))


def hold_failed_stream(store: Store, job: jobs.Job, problem: str) -> None:
    """Leave the job asking, with the rows as its file for the user to look at, if they can be written."""
    assert job.stream is not None
    wanted, path = _is_wanted(store, job.stream), jobs.folder_of(store, job.id) / "0"
    if wanted:
        try:
            _write_rows(store, job, job.stream, path)
        except (OSError, sqlite3.DatabaseError, FootfallError):
            remove(path)
    name = "Live stream"
    with suppress(NotFoundError):
        name = streams.get(store, job.stream).name or name
    with jobs.editing(store, job.id) as current:
        current.files = {"0": {"name": name, "size": path.stat().st_size if path.exists() else 0}} if wanted else {}
        current.errors, current.state = [problem], "asking" if wanted else "done"
